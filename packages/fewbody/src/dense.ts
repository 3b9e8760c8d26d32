// Dense real matrices, stored row by row, and vectors.
import { dot } from "@kantor/base/public";
import { multiply, type MultiplyOptions } from "@kantor/linalg/public";

export function matrixOf(rows: number, columns: number, entry: (row: number, column: number) => number): Float64Array {
  const matrix = new Float64Array(rows * columns);
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix[at++] = entry(i, j);
  return matrix;
}

export const identity = (n: number): Float64Array => matrixOf(n, n, (i, j) => Number(i === j));

export function transposed(matrix: Float64Array, rows: number): Float64Array {
  const columns = matrix.length / rows;
  const result = new Float64Array(matrix.length);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result[j * rows + i] = matrix[i * columns + j];
  return result;
}

/** A (m×k) · B (k×n), in a new array. */
export function product(
  m: number,
  n: number,
  k: number,
  a: Float64Array,
  b: Float64Array,
  options?: MultiplyOptions,
): Float64Array {
  const c = new Float64Array(m * n * (options?.batches ?? 1));
  multiply(m, n, k, a, b, c, options);
  return c;
}

export const norm = (vector: ArrayLike<number>): number => Math.sqrt(dot(vector, vector));

/** Gram-Schmidt, twice over, in place. The `basis` is orthonormal. */
export function orthonormaliseAgainst(basis: readonly Float64Array[], vector: Float64Array): void {
  for (let pass = 0; pass < 2; pass++) {
    for (const other of basis) {
      const share = dot(other, vector);
      for (let i = 0; i < vector.length; i++) vector[i] -= share * other[i];
    }
  }
  const length = norm(vector);
  for (let i = 0; i < vector.length; i++) vector[i] /= length;
}

/** Makes the vectors orthonormal in place, and keeps their span. */
export function orthonormalise(vectors: Float64Array[]): Float64Array[] {
  vectors.forEach((vector, k) => orthonormaliseAgainst(vectors.slice(0, k), vector));
  return vectors;
}
