import { expandDerivative, quadratureRule, type CellTransform, type Element } from "@kantor/element";
import { neighbours, type Mesh } from "@kantor/mesh";
import { facetsPerCell, mapRule } from "../quadrature/mapped-rule.ts";
import type { Conditions } from "./elimination.ts";
import type { Numbering } from "./numbering.ts";

/** The elements on a mesh, and how their reference bases come from the global degrees of freedom. */
export interface Unconstrained {
  readonly mesh: Mesh;
  readonly elements: readonly Element[];
  readonly transforms: readonly (CellTransform | undefined)[];
  readonly numbering: Numbering;
}

/** [point][basis function]: the derivative along each of the physical `directions` in turn, on an affine cell. */
export function tabulateAlong(
  mesh: Mesh,
  cell: number,
  element: Element,
  points: Float64Array,
  directions: readonly ArrayLike<number>[],
): Float64Array {
  if (directions.length === 0) return element.tabulate(points);
  const d = mesh.dimension;
  const { inverse } = mapRule(mesh, cell, { dimension: d, points: points.subarray(0, d), weights: Float64Array.of(1) });
  const reference = directions.map((direction) =>
    mesh.axes.map((_, r) => mesh.axes.reduce((sum, _, a) => sum + inverse[r * d + a] * direction[a], 0)),
  );
  const table = new Float64Array((points.length / d) * element.basisSize);
  for (const { orders, weight } of expandDerivative(reference, d)) {
    element.tabulate(points, orders).forEach((value, k) => (table[k] += weight * value));
  }
  return table;
}

/** A basis function below this share of the largest at the points vanishes there but for round-off. */
const NEGLIGIBLE_TRACE = 1e-11;

const sizes = new WeakMap<Element, Float64Array>();

/** The largest value of each reference basis function. */
function basisSizes(element: Element): Float64Array {
  let known = sizes.get(element);
  if (known) return known;
  const n = element.basisSize;
  known = new Float64Array(n).fill(element.nodes ? 1 : 0);
  if (element.factor && !element.nodes) {
    const line = basisSizes(element.factor);
    const product = (index: number, axes: number): number =>
      axes === 0 ? 1 : line[index % line.length] * product(Math.floor(index / line.length), axes - 1);
    known = known.map((_, index) => product(index, element.cell.dimension));
  } else if (!element.nodes) {
    const table = element.tabulate(quadratureRule(element.cell, 2 * element.degree + 2).points);
    for (let k = 0; k < table.length; k++) known[k % n] = Math.max(known[k % n], Math.abs(table[k]));
  }
  sizes.set(element, known);
  return known;
}

/** The rows that give the derivative along `directions` at reference points from the degrees of freedom there. */
export function traceRows(
  space: Unconstrained,
  cell: number,
  points: Float64Array,
  directions: ArrayLike<number>[] = [],
): Conditions {
  const element = space.elements[cell];
  const transform = space.transforms[cell];
  const { size, basisSize } = element;
  const table = tabulateAlong(space.mesh, cell, element, points, directions);
  const count = table.length / basisSize;
  const full = transform ? new Float64Array(count * size) : table;
  const scales = transform ? new Float64Array(size) : basisSizes(element);
  for (let i = 0; transform && i < basisSize; i++) {
    for (let k = transform.starts[i]; k < transform.starts[i + 1]; k++) {
      const [j, value] = [transform.columns[k], transform.values[k]];
      scales[j] += Math.abs(value) * basisSizes(element)[i];
      for (let q = 0; q < count; q++) full[q * size + j] += table[q * basisSize + i] * value;
    }
  }
  const reach = new Float64Array(size);
  full.forEach((value, k) => (reach[k % size] = Math.max(reach[k % size], Math.abs(value) / scales[k % size])));
  const largest = reach.reduce((a, b) => Math.max(a, b));
  const kept = [...reach.keys()].filter((j) => reach[j] > NEGLIGIBLE_TRACE * largest);
  return {
    columns: kept.map((j) => space.numbering.dofs[space.numbering.starts[cell] + j]),
    scales: kept.map((j) => scales[j]),
    matrix: new Float64Array(count * kept.length).map(
      (_, k) => full[Math.floor(k / kept.length) * size + kept[k % kept.length]],
    ),
  };
}

/** The facet on the other side of one, with the map from its vertices to that one's. */
export interface FacetPartner {
  readonly other: number;
  image(vertex: number): number;
}

/** The partner of each inner or periodic facet. */
export function facetPartners(mesh: Mesh): (code: number) => FacetPartner | undefined {
  const periodic = new Map<number, FacetPartner>();
  for (const { pairs, vertices } of mesh.periodic) {
    const images = [new Map<number, number>(), new Map<number, number>()];
    vertices.forEach((vertex, i) => images[i & 1].set(vertex, vertices[i ^ 1]));
    pairs.forEach((code, i) =>
      periodic.set(code, { other: pairs[i ^ 1], image: (vertex) => images[i & 1].get(vertex)! }),
    );
  }
  const across = neighbours(mesh);
  return (code) => (across[code] >= 0 ? { other: across[code], image: (vertex) => vertex } : periodic.get(code));
}

/** Reference points on the facet `from` as the cell behind the facet `to` sees them. `image` maps vertex numbers. */
export function acrossFacet(
  mesh: Mesh,
  from: number,
  to: number,
  points: Float64Array,
  image: (vertex: number) => number,
): Float64Array {
  const { dimension: d, cell: reference } = mesh;
  const perCell = facetsPerCell(mesh);
  const corners = reference.vertices.length;
  const [here, there] = [from, to].map((code) =>
    mesh.cells.subarray(Math.floor(code / perCell) * corners).subarray(0, corners),
  );
  const [origin, ...rest] = reference.entities[d - 1][from % perCell];
  const ends = reference.shape === "cube" ? rest.filter((v) => Number.isInteger(Math.log2(v ^ origin))) : rest;
  const seen = (v: number): readonly number[] => reference.vertices[there.indexOf(image(here[v]))];
  const result = points.map((_, k) => seen(origin)[k % d]);
  for (const end of ends) {
    const axis = reference.shape === "cube" ? Math.log2(end ^ origin) : end - 1;
    const edge = seen(end).map((x, a) => x - seen(origin)[a]);
    for (let k = 0; k < points.length; k++) result[k] += points[k - (k % d) + axis] * edge[k % d];
  }
  return result;
}

const closures = new WeakMap<Element, number[][]>();

/** The basis functions that belong to a facet or to its edges and vertices. */
export function facetFunctions(element: Element, facet: number): number[] {
  if (!closures.has(element)) closures.set(element, []);
  const { entities, dimension } = element.cell;
  const within = (vertices: readonly number[]): boolean =>
    vertices.every((v) => entities[dimension - 1][facet].includes(v));
  return (closures.get(element)![facet] ??= element.entityUnknowns.flatMap((lists, k) =>
    lists.flatMap((list, entity) => (within(entities[k][entity]) ? list : [])),
  ));
}
