import { Argument, limits, range, sum, wholeNumber } from "@kantor/base";
import { subsets } from "./arrays.ts";

/** In one dimension both are an interval. */
export type CellShape = "simplex" | "cube";

/**
 * The simplex has vertex 0 at the origin and vertex k + 1 at e_k; its facet f lies opposite vertex d - f.
 * The cube is [0, 1]^d, with bit k of a vertex's number as its coordinate k; its facet 2k + s is the side x_k = s.
 */
export interface ReferenceCell {
  readonly shape: CellShape;
  readonly dimension: number;
  readonly vertices: number[][];
  /** `entities[k][i]`: the ascending vertex numbers of entity i of dimension k. */
  readonly entities: number[][][];
}

/** What fixes a reference cell. */
export type CellKind = Pick<ReferenceCell, "shape" | "dimension">;

const known: Record<CellShape, ReferenceCell[]> = { simplex: [], cube: [] };

function simplex(dimension: number): ReferenceCell {
  const vertices = range(dimension + 1).map((v) => range(dimension).map((a) => Number(v === a + 1)));
  const entities = range(dimension + 1).map((k) => subsets(dimension + 1, k + 1));
  return { shape: "simplex", dimension, vertices, entities };
}

function cube(dimension: number): ReferenceCell {
  const numbers = range(2 ** dimension);
  const entities = range(dimension + 1).map((k) =>
    subsets(dimension, dimension - k).flatMap((fixed) => {
      const mask = sum(fixed.map((a) => 1 << a));
      return numbers.filter((v) => (v & mask) === v).map((origin) => numbers.filter((v) => (v & mask) === origin));
    }),
  );
  const vertices = numbers.map((v) => range(dimension).map((a) => (v >> a) & 1));
  return { shape: "cube", dimension, vertices, entities };
}

/** The one reference cell of this shape and dimension. The interval and the point count as cubes. */
export function referenceCell(shape: CellShape, dimension: number): ReferenceCell {
  new Argument(shape, ["cell"]).keyword(["simplex", "cube"]);
  wholeNumber(dimension, "The dimension", 0, limits.dimensions);
  if (shape === "cube" || dimension < 2) return (known.cube[dimension] ??= Object.freeze(cube(dimension)));
  return (known.simplex[dimension] ??= Object.freeze(simplex(dimension)));
}

/** The vertex lists of the cell's facets. */
export const facetsOf = (cell: ReferenceCell): number[][] => cell.entities[cell.dimension - 1];

/** The vertex at the end of an axis, seen from vertex 0. */
export const axisEnd = (cell: ReferenceCell, axis: number): number => (cell.shape === "cube" ? 1 << axis : axis + 1);

/** Maps `count` points of the k-dimensional reference cell onto an entity, whose lowest vertex is the origin. */
export function embedPoints(
  cell: ReferenceCell,
  k: number,
  index: number,
  points: ArrayLike<number>,
  count: number,
): Float64Array {
  const d = cell.dimension;
  const corners = cell.entities[k][index];
  const origin = cell.vertices[corners[0]];
  const embedded = new Float64Array(count * d);
  for (let q = 0; q < count; q++) embedded.set(origin, q * d);
  for (let m = 0; m < k; m++) {
    const end = cell.vertices[corners[axisEnd(cell, m)]];
    for (let q = 0; q < count; q++) {
      for (let a = 0; a < d; a++) embedded[q * d + a] += points[q * k + m] * (end[a] - origin[a]);
    }
  }
  return embedded;
}

/** The outward normal N, scaled so that n ds = |det J| J^-T N ds_ref, with ds_ref on the facet's own reference cell. */
export function facetNormal(cell: ReferenceCell, facet: number): number[] {
  const d = cell.dimension;
  if (cell.shape === "cube") return range(d).map((a) => (a === facet >> 1 ? 2 * (facet & 1) - 1 : 0));
  return range(d).map((a) => (facet === d ? 1 : a === d - 1 - facet ? -1 : 0));
}

export const centreOf = ({ shape, dimension }: ReferenceCell): number[] =>
  new Array<number>(dimension).fill(shape === "cube" ? 0.5 : 1 / (dimension + 1));

/** The barycentric or multilinear weight of each vertex at a reference point. */
function vertexWeights(cell: ReferenceCell, point: readonly number[]): number[] {
  if (cell.shape === "simplex") return [1 - sum(point), ...point];
  return cell.vertices.map((corner) =>
    corner.reduce((weight, side, a) => weight * (side ? point[a] : 1 - point[a]), 1),
  );
}

/** The reference point that `point` becomes when the cell's vertices move to the reference points `corners`. */
export function carryPoint(
  cell: ReferenceCell,
  point: readonly number[],
  corners: readonly (readonly number[])[],
): number[] {
  const weights = vertexWeights(cell, point);
  return point.map((_, a) => weights.reduce((x, weight, v) => x + weight * corners[v][a], 0));
}
