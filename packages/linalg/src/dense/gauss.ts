import { InputError } from "@kantor/base";
import { scratchWorkspace } from "../kernels/workspace.ts";
import { checkArray } from "./check.ts";
import { copyBlock } from "./multiply.ts";

const bits = new DataView(new ArrayBuffer(8));

/** The number with its fraction bits cleared, by which scaling is exact. */
function powerOfTwoNear(x: number): number {
  bits.setFloat64(0, x);
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/**
 * X with A X = B, for row-major A (n×n) and B (n×columns), by Gaussian elimination with scaled partial pivoting.
 * Throws an InputError if A is singular.
 */
export function gaussianElimination(
  n: number,
  matrix: Float64Array,
  right: Float64Array,
  columns: number,
): Float64Array {
  checkArray("The matrix", matrix, n, n);
  checkArray("The right-hand side", right, n, columns);
  const stride = n + columns;
  const { kernels, doubles } = scratchWorkspace(8 * n * stride);
  for (let i = 0; i < n; i++) {
    let size = 0;
    for (let j = 0; j < n; j++) size += Math.abs(matrix[i * n + j]);
    if (!Number.isFinite(size))
      throw new InputError(`Row ${i} of the matrix has an entry that is not a finite number.`);
    const scale = size > 1e-300 ? powerOfTwoNear(1 / size) : 1;
    for (let j = 0; j < n; j++) doubles[i * stride + j] = scale * matrix[i * n + j];
    for (let j = 0; j < columns; j++) doubles[i * stride + n + j] = scale * right[i * columns + j];
  }
  const failed = kernels.gauss(n, stride, 0);
  if (failed >= 0) throw new InputError(`The matrix is singular: column ${failed} depends on those before it.`);
  const solution = new Float64Array(n * columns);
  copyBlock(n, columns, doubles, n, stride, solution, 0, columns);
  return checkSolution(solution);
}

export function checkSolution(solution: Float64Array): Float64Array {
  for (let i = 0; i < solution.length; i++) {
    if (!Number.isFinite(solution[i]))
      throw new InputError(
        "The solution is not finite. Check the right-hand side, and whether the matrix is singular.",
      );
  }
  return solution;
}
