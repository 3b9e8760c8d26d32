import { ConvergenceError, dot } from "@kantor/base";
import type { Complex, HessenbergColumns } from "@kantor/numerics";
import { zeros, type Dense } from "../dense/small.ts";
import { SET, SUBTRACT } from "../kernels/workspace.ts";
import type { LinearMap } from "../operator/operator.ts";
import { combine, innerProducts } from "../tall/products.ts";

const asColumn = (data: Float64Array, complex: boolean): Dense => ({
  rows: data.length / (complex ? 2 : 1),
  columns: 1,
  complex,
  data,
});

/** The sum of the vectors times coefficients. These are laid out as complex numbers even if the vectors are real. */
export function combination(basis: Float64Array[], coefficients: Float64Array, complex = true): Float64Array {
  const sum = zeros(basis[0].length / (complex ? 2 : 1), 1, complex);
  combine(basis, asColumn(complex ? coefficients : coefficients.subarray(0, basis.length), complex), sum, SET);
  return sum.data;
}

/**
 * Makes x a unit vector orthogonal to an orthonormal basis, by two passes of Gram and Schmidt.
 * Returns, as complex numbers, its former coordinates along the basis from `first` on, and last along the new x.
 */
export function orthonormalise(basis: Float64Array[], x: Float64Array, first = 0, complex = true): Float64Array {
  const count = basis.length - first;
  const coordinates = new Float64Array(2 * (count + 1));
  for (let pass = 0; pass < 2; pass++) {
    const products = innerProducts(basis, asColumn(x, complex));
    combine(basis, products, asColumn(x, complex), SUBTRACT);
    for (let i = 0; i < count; i++) {
      coordinates[i] += products.data[first + i];
      if (complex) coordinates[count + 1 + i] += products.data[basis.length + first + i];
    }
  }
  const length = (coordinates[count] = norm(x));
  if (!Number.isFinite(length)) throw new ConvergenceError("A Krylov iteration overflowed.");
  for (let i = 0; length > 0 && i < x.length; i++) x[i] /= length;
  return coordinates;
}

/** The process of Arnoldi (1951) for a map with the span of the orthonormal vectors `locked` projected out. It overwrites `start`. */
export class Arnoldi {
  /** Of the Hessenberg matrix. */
  readonly columns: Float64Array[] = [];
  /** The length of the start. */
  readonly length: number;
  /** The space is invariant, so no further step can be taken. */
  closed: boolean;
  private readonly map: LinearMap;
  private readonly complex: boolean;
  private readonly basis: Float64Array[];
  private readonly first: number;
  private next: Float64Array;

  constructor(map: LinearMap, start: Float64Array, complex: boolean, locked: readonly Float64Array[] = []) {
    [this.map, this.complex, this.next] = [map, complex, start];
    this.basis = [...locked];
    this.first = locked.length;
    this.length = orthonormalise(this.basis, start, this.first, complex)[0];
    this.closed = this.length === 0;
  }

  /** Applies the map once, and returns the new column. */
  step(): Float64Array {
    const { basis, columns, complex } = this;
    basis.push(this.next);
    this.next = this.map(this.next);
    const column = orthonormalise(basis, this.next, this.first, complex);
    columns.push(column);
    this.closed =
      basis.length === this.next.length / (complex ? 2 : 1) || column[columns.length] <= 1e-15 * norm(column);
    return column;
  }

  /** The vector with these coordinates, one for each step. */
  vector(coordinates: Float64Array): Float64Array {
    return combination(this.basis.slice(this.first), coordinates, this.complex);
  }
}

/** Adds x[j] times column j of H - value, down to row j, to `sums`. */
export function addColumn(
  sums: Float64Array,
  columns: HessenbergColumns,
  j: number,
  x: Float64Array,
  value: Complex,
): void {
  const [n, column] = [x.length / 2, columns[j]];
  const [re, im, half] = [x[j], x[n + j], column.length / 2];
  for (let i = 0; i <= j; i++) {
    sums[i] += column[i] * re - column[half + i] * im;
    sums[n + i] += column[i] * im + column[half + i] * re;
  }
  sums[j] -= value[0] * re - value[1] * im;
  sums[n + j] -= value[0] * im + value[1] * re;
}

export const norm = (x: Float64Array): number => Math.sqrt(dot(x, x));

/**
 * The unit eigenvector for `value` by the recurrence of Hyman (1957), for a matrix whose subdiagonal is real and positive.
 * `residual` is that of the Ritz vector: it comes from the row below the square part.
 */
export function hessenbergVector(
  columns: HessenbergColumns,
  value: Complex,
): { vector: Float64Array; residual: number } {
  const n = columns.length;
  const [x, sums] = [new Float64Array(2 * n), new Float64Array(2 * n)];
  x[n - 1] = 1;
  for (let j = n - 1; j > 0; j--) {
    addColumn(sums, columns, j, x, value);
    x[j - 1] = -sums[j] / columns[j - 1][j];
    x[n + j - 1] = -sums[n + j] / columns[j - 1][j];
    if (Math.abs(x[j - 1]) + Math.abs(x[n + j - 1]) > 1e50) {
      for (const list of [x, sums]) list.forEach((entry, i) => (list[i] = 1e-50 * entry));
    }
  }
  const length = norm(x);
  return { vector: x.map((entry) => entry / length), residual: (columns[n - 1][n] * x[n - 1]) / length };
}
