import { InputError } from "@kantor/base";
import { solveDense } from "@kantor/linalg";

/** The inverse of a row-major matrix, or undefined if it is singular. */
export function denseInverse(n: number, matrix: Float64Array): Float64Array | undefined {
  const identity = new Float64Array(n * n);
  for (let i = 0; i < n; i++) identity[i * n + i] = 1;
  try {
    return solveDense(n, matrix, identity, n);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
