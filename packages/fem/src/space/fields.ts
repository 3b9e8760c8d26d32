// Reads the definition of a field, and builds the degrees of freedom of each of its components.
import { Argument, InputError, LimitError, limits, range, wholeNumber, type InputPath } from "@kantor/base";
import type { ElementFamily } from "@kantor/element";
import type { Mesh } from "@kantor/mesh";
import { toFields, type CoefficientField } from "../coefficient/field.ts";
import { settingOf } from "../coefficient/setting.ts";
import type { Coefficient } from "../coefficient/types.ts";
import type { EssentialCondition } from "../dofs/constraints.ts";
import { buildDofMap, type DofMap } from "../dofs/dof-map.ts";
import { sideFacets, WHOLE_BOUNDARY } from "./parts.ts";
import type { FieldDefinition } from "./types.ts";

/** A scalar component, with the condition on each of its fixed facets. */
export interface Component {
  readonly dofs: DofMap;
  readonly fixed: ReadonlyMap<number, EssentialCondition>;
}

export interface Field {
  readonly name: string;
  readonly shape: readonly number[];
  readonly components: readonly Component[];
}

const FREE: EssentialCondition = { fixedOrders: 0, value: [] };

export function checkFamily(element: ElementFamily, path: InputPath = ["element"]): void {
  if (typeof element?.on === "function") return;
  const message = "The element must be a family, such as lagrange({ degree: 4 }) or elementFamily(yourElement).";
  throw new InputError(message, path);
}

export function checkDegrees(mesh: Mesh, degrees: ArrayLike<number>, path: InputPath = ["degrees"]): number[] {
  if (degrees.length !== mesh.cellCount)
    throw new InputError(
      `There are ${degrees.length} degrees for ${mesh.cellCount} cells. Give one for each cell.`,
      path,
    );
  return Array.from(degrees, (degree, cell) =>
    wholeNumber(degree, `The degree of cell ${cell}`, 1, limits.degree, [...path, cell]),
  );
}

/** One entry of a coefficient that is a list. */
function entryOf(field: CoefficientField, entry: number): CoefficientField {
  const evaluate = (points: Float64Array, count: number, target: Float64Array): void => {
    const all = new Float64Array(count * field.size);
    field.source.evaluate(points, count, all);
    for (let q = 0; q < count; q++) target[q] = all[q * field.size + entry];
  };
  return { ...field, shape: [], size: 1, source: { shape: [], constant: field.source.constant, evaluate } };
}

/** For each component its condition on one side, if it has one. */
function readFixed(given: Argument, mesh: Mesh, count: number, complex: boolean): (EssentialCondition | undefined)[] {
  const { value, path } = given;
  if (value === "clamped") return range(count).map(() => ({ fixedOrders: 2, value: [] }));
  if (Array.isArray(value)) {
    const entries = given.list(`one value, or a list of ${count}`, count);
    return entries.map((entry) => (entry.value === null ? undefined : readFixed(entry, mesh, 1, complex)[0]));
  }
  if (typeof value === "string") given.expected('a number, a function or "clamped"');
  const parts = toFields(value as Coefficient, "fixed value", path, settingOf(mesh));
  if (parts.some(({ shape }) => shape.length > 0 && String(shape) !== String([count])))
    given.fail(`${given.name} must give one number${count > 1 ? `, or a list of ${count}` : ""}.`);
  if (!complex && parts.some(({ imaginary }) => imaginary))
    given.fail(`${given.name} is complex. Give the space the option complex: true.`);
  return range(count).map((c) => ({
    fixedOrders: 1,
    value: value === 0 ? [] : parts.map((part) => (part.size > 1 ? entryOf(part, c) : part)),
  }));
}

export function readField(mesh: Mesh, name: string, given: Argument, complex: boolean): Field {
  const definition = given.allow(["element", "components", "degrees", "fixed"]).value as FieldDefinition;
  const { element } = definition;
  checkFamily(element, given.at("element").path);
  const degrees = definition.degrees && checkDegrees(mesh, definition.degrees, given.at("degrees").path);
  const count = given.optional("components")?.whole(1, limits.channels);
  const lowest = element.on(
    mesh.cell,
    degrees?.reduce((a, b) => Math.min(a, b)),
  );
  // About this many cells meet at a vertex, and so share a degree of freedom at most.
  const shared = mesh.cell.shape === "cube" ? 2 ** mesh.dimension : 4 ** mesh.dimension;
  if ((mesh.cellCount * lowest.size * (count ?? 1)) / shared > limits.unknowns) {
    throw new LimitError(
      `The field "${name}" has more than ${limits.unknowns} degrees of freedom, which is the limit. Use fewer cells or a lower degree.`,
    );
  }

  const fixed = range(count ?? 1).map(() => new Map<number, EssentialCondition>());
  const sides = given.optional("fixed");
  if (sides && (typeof sides.value !== "object" || !sides.value || Array.isArray(sides.value)))
    sides.expected("values by the name of a side, such as { boundary: 0 }");
  const isRest = (side: string): number => Number(side === WHOLE_BOUNDARY);
  for (const side of Object.keys(sides?.value ?? {}).sort((a, b) => isRest(a) - isRest(b))) {
    const own = sides!.at(side);
    const facets = sideFacets(mesh, side, own.path);
    if (own.value === "clamped" && lowest.continuity < 1)
      own.fail('"clamped" needs an element with a continuous gradient, such as Hermite or Argyris.');
    readFixed(own, mesh, fixed.length, complex).forEach((condition, c) => {
      // A component that a named side leaves free is not fixed by the condition on the rest either.
      for (const code of facets) if (!fixed[c].has(code)) fixed[c].set(code, condition ?? FREE);
    });
  }
  const options = { degrees, channels: 1, parts: complex ? 2 : 1, rough: [] };
  const components = fixed.map((conditions) => ({
    dofs: buildDofMap(mesh, element, { ...options, conditions }),
    fixed: conditions,
  }));
  return { name, shape: count === undefined ? [] : [count], components };
}
