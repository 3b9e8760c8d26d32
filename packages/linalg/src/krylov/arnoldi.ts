import { ConvergenceError } from "@kantor/base";
import { zeros, type Dense } from "../dense/small.ts";
import { SET, SUBTRACT } from "../kernels/workspace.ts";
import type { LinearMap } from "../operator/operator.ts";
import { combine, innerProducts } from "../tall/products.ts";
import { norm } from "./hessenberg.ts";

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
