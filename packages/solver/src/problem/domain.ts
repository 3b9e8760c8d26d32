import { InputError, limits } from "@kantor/base";
import type { ElementFamily } from "@kantor/element";
import { checkDegrees, checkFamily, isMesh, settingOf, type Point } from "@kantor/fem";
import type { Mesh } from "@kantor/mesh";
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

/** The functions on a mesh that an element spans. With `degrees`, each cell has a degree of its own. */
export function functionSpace(
  mesh: Mesh,
  element: ElementFamily,
  { degrees }: { degrees?: ArrayLike<number> } = {},
): FunctionSpace {
  if (!isMesh(mesh))
    throw new InputError("A function space needs a mesh, such as box({ from, to, cells }) gives.", ["domain"]);
  checkFamily(element);
  return Object.freeze({ mesh, element, degrees: degrees && checkDegrees(mesh, degrees) });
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
  if (isMesh(given?.mesh) && "fields" in given) {
    const mend = "Pass functionSpace(mesh, element), and state the conditions in the equation.";
    throw new InputError(`A space of kantor/fem is for assembling by hand. ${mend}`, ["domain"]);
  }
  const space = isMesh(given?.mesh) ? functionSpace(given.mesh, given.element, given) : undefined;
  const mesh = space?.mesh ?? domain;
  if (!isMesh(mesh)) return readRanges(domain as Ranges);
  return { ...space, mesh, ...settingOf(mesh) };
}
