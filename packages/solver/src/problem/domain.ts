import { InputError, limits, wholeNumber } from "@kantor/base";
import type { ElementFamily } from "@kantor/element";
import type { Point } from "@kantor/fem";
import { mapPoints, type Mesh } from "@kantor/mesh";
import { placeInside, smallestCell } from "../plan/axis.ts";
import type { Domain, FunctionSpace, Ranges } from "../types.ts";

export type Range = readonly [number, number];

/** A domain taken apart: either `ranges` or `mesh` is there. */
export interface Region {
  readonly axes: readonly string[];
  readonly inside: Point;
  readonly ranges?: readonly Range[];
  readonly mesh?: Mesh;
  readonly element?: ElementFamily;
  readonly degrees?: ArrayLike<number>;
}

const isMesh = (given: unknown): given is Mesh => (given as Mesh | undefined)?.cells instanceof Int32Array;

export function checkFamily(element: ElementFamily): void {
  if (typeof element?.on !== "function") {
    throw new InputError(
      "The element must be a family, such as lagrange({ degree: 4 }) or elementFamily(yourElement).",
      ["element"],
    );
  }
}

/** The functions on a mesh that an element spans. With `degrees`, each cell has a degree of its own. */
export function functionSpace(
  mesh: Mesh,
  element: ElementFamily,
  { degrees }: { degrees?: ArrayLike<number> } = {},
): FunctionSpace {
  if (!isMesh(mesh))
    throw new InputError("A function space needs a mesh, such as box({ from, to, cells }) gives.", ["domain"]);
  checkFamily(element);
  if (degrees && degrees.length !== mesh.cellCount) {
    throw new InputError(`There are ${degrees.length} degrees for ${mesh.cellCount} cells. Give one for each cell.`, [
      "degrees",
    ]);
  }
  const checked =
    degrees &&
    Array.from(degrees, (degree, cell) =>
      wholeNumber(degree, `The degree of cell ${cell}`, 1, limits.degree, ["degrees", cell]),
    );
  return Object.freeze({ mesh, element, degrees: checked });
}

function readRanges(given: Ranges): Region {
  const axes = typeof given === "object" && given !== null && !Array.isArray(given) ? Object.keys(given) : [];
  if (axes.length === 0 || axes.length > limits.dimensions) {
    throw new InputError(
      `The domain must be a mesh, a function space, or 1 to ${limits.dimensions} ranges such as { x: [0, Infinity] }.`,
      ["domain"],
    );
  }
  const ranges = axes.map((axis): Range => {
    const range = given[axis];
    const valid = Array.isArray(range) && range.length === 2 && range.every((end) => typeof end === "number");
    if (!valid || !(range[0] < range[1])) {
      throw new InputError(`The range of ${axis} is [${String(range)}], but it must be [from, to] with from < to.`, [
        "domain",
        axis,
      ]);
    }
    if (
      range[1] - range[0] < 100 * smallestCell(range[0]) ||
      range.some((end) => Number.isFinite(end) && Math.abs(end) > 1e100)
    ) {
      throw new InputError(
        `The range of ${axis}, [${range.join(", ")}], is beyond double precision. Shift or rescale ${axis}.`,
        ["domain", axis],
      );
    }
    return [range[0], range[1]];
  });
  return { axes, ranges, inside: ranges.map(placeInside) };
}

export function readDomain(domain: Domain): Region {
  const given = domain as FunctionSpace;
  const space = isMesh(given?.mesh) ? functionSpace(given.mesh, given.element, given) : undefined;
  const mesh = space?.mesh ?? domain;
  if (!isMesh(mesh)) return readRanges(domain as Ranges);
  const inside = new Float64Array(mesh.dimension);
  mapPoints(
    mesh,
    0,
    inside.map((_, a) => 0.4142 / (mesh.dimension + a)),
    1,
    inside,
  );
  return { ...space, mesh, axes: mesh.axes, inside: [...inside] };
}
