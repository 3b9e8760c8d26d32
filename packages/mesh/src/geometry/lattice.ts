import { range, sum } from "@kantor/base";
import { cached, tuples } from "../arrays.ts";
import type { CellKind, ReferenceCell } from "../reference.ts";

/** The equally spaced nodes of one degree on a reference cell, axis 0 running fastest. */
export interface Lattice {
  readonly cell: ReferenceCell;
  readonly degree: number;
  /** Each node's coordinates times the degree. */
  readonly indices: number[][];
  readonly nodes: number[][];
  /** The nodes, one after another. */
  readonly points: Float64Array;
}

const lattices = cached((_: ReferenceCell): Lattice[] => []);

function simplexIndices(dimension: number, degree: number): number[][] {
  if (dimension === 0) return [[]];
  return range(degree + 1).flatMap((last) =>
    simplexIndices(dimension - 1, degree - last).map((rest) => [...rest, last]),
  );
}

/** The number of nodes, and so of the polynomials of that degree: along each axis on a cube, in total on a simplex. */
export function latticeSize({ shape, dimension }: CellKind, degree: number): number {
  if (shape === "cube") return (degree + 1) ** dimension;
  return range(dimension).reduce((n, k) => (n * (degree + k + 1)) / (k + 1), 1);
}

function makeLattice(cell: ReferenceCell, degree: number): Lattice {
  const d = cell.dimension;
  const indices = cell.shape === "cube" ? tuples(new Array<number>(d).fill(degree + 1)) : simplexIndices(d, degree);
  const nodes = indices.map((index) => index.map((i) => i / degree));
  return { cell, degree, indices, nodes, points: Float64Array.from(nodes.flat()) };
}

export function lattice(cell: ReferenceCell, degree: number): Lattice {
  return (lattices(cell)[degree] ??= makeLattice(cell, degree));
}

/** For each node, which factor it takes from each coordinate; a simplex has 1 - sum(xi) as a further coordinate. */
const factorTables = cached(({ cell, degree, indices }: Lattice) => {
  const width = cell.dimension + Number(cell.shape === "simplex");
  const choose = (index: number[]): number[] =>
    [...index, degree - sum(index)].slice(0, width).map((i, a) => a * (degree + 1) + i);
  const [values, slopes] = [0, 1].map(() => new Float64Array(width * (degree + 1)));
  return { width, choices: Int32Array.from(indices.flatMap(choose)), values, slopes, partial: new Float64Array(width) };
});

/**
 * Adds the interpolant of vectors given at the nodes, at reference point q, to `points` and its gradient to `jacobians`.
 * Each basis function is a product of factors (p t - m) / (i - m): over m < i for the barycentric coordinates t of a
 * simplex, and over m != i for the coordinates of a cube.
 */
export function addInterpolant(
  nodes: Lattice,
  vectors: Float64Array,
  reference: ArrayLike<number>,
  q: number,
  points: Float64Array,
  jacobians?: Float64Array,
): void {
  const { width, choices, values, slopes, partial } = factorTables(nodes);
  const p = nodes.degree;
  const d = nodes.cell.dimension;
  for (let a = 0, rest = 1; a < width; a++) {
    const t = a < d ? reference[q * d + a] : rest;
    rest -= t;
    for (let i = 0; i <= p; i++) {
      let value = 1;
      let slope = 0;
      for (let m = 0; m <= (width > d ? i : p); m++) {
        if (m === i) continue;
        slope = (slope * (p * t - m) + value * p) / (i - m);
        value *= (p * t - m) / (i - m);
      }
      values[a * (p + 1) + i] = value;
      slopes[a * (p + 1) + i] = slope;
    }
  }
  for (let n = 0; n < nodes.indices.length; n++) {
    let value = 1;
    for (let a = 0; a < width; a++) {
      partial[a] = value;
      value *= values[choices[n * width + a]];
    }
    for (let i = 0; i < d; i++) points[q * d + i] += value * vectors[n * d + i];
    if (!jacobians) continue;
    for (let a = width - 1, later = 1; a >= 0; a--) {
      partial[a] *= later * slopes[choices[n * width + a]];
      later *= values[choices[n * width + a]];
    }
    for (let j = 0; j < d; j++) {
      const slope = width > d ? partial[j] - partial[d] : partial[j];
      for (let i = 0; i < d; i++) jacobians[(q * d + i) * d + j] += slope * vectors[n * d + i];
    }
  }
}
