import { ConvergenceError, InputError, range } from "@kantor/base";
import { scratchWorkspace } from "../kernels/workspace.ts";
import { checkArray } from "./check.ts";
import { copyBlock } from "./multiply.ts";

/** All eigenpairs of a dense symmetric matrix. */
export interface DenseEigen {
  /** Ascending. */
  values: Float64Array;
  /** One unit eigenvector per row; empty if none were asked for. */
  vectors: Float64Array;
}

/** Eigenvalues and eigenvectors of a symmetric row-major matrix, of which the upper triangle is read. */
export function symmetricEigen(n: number, matrix: Float64Array, options?: { vectors?: boolean }): DenseEigen {
  return eigenWithTails(n, matrix, options?.vectors === false ? 0 : n);
}

/** Like `symmetricEigen`, but with only the last `columns` components of each vector, which costs far less. */
export function eigenWithTails(n: number, matrix: Float64Array, columns: number): DenseEigen {
  checkArray("The matrix", matrix, n, n);
  let largest = 0;
  for (let i = 0; i < n; i++) for (let j = i; j < n; j++) largest = Math.max(largest, Math.abs(matrix[i * n + j]));
  if (!Number.isFinite(largest)) throw new InputError("The matrix has an entry that is not a finite number.");
  const scale = largest > 1e-300 ? 2 ** Math.floor(Math.log2(largest)) : 1e-300;
  const d = n * n;
  const spare = d + n;
  const z = spare + 2 * n;
  const { kernels, doubles } = scratchWorkspace(8 * (z + n * columns));
  for (let i = 0; i < n; i++) for (let j = i; j < n; j++) doubles[i * n + j] = matrix[i * n + j] / scale;
  if (!kernels.diagonalise(n, 0, 8 * d, 8 * z, columns, 8 * spare)) {
    throw new ConvergenceError(`The eigenvalues of a dense ${n}×${n} matrix did not converge.`);
  }
  const order = range(n).sort((i, j) => doubles[d + i] - doubles[d + j]);
  const values = new Float64Array(n);
  const vectors = new Float64Array(n * columns);
  for (let i = 0; i < n; i++) {
    values[i] = scale * doubles[d + order[i]];
    copyBlock(1, columns, doubles, z + order[i] * columns, columns, vectors, i * columns, columns);
  }
  return { values, vectors };
}
