import { analyse, type Analysis } from "../factor/analyse.ts";
import { factorize, type Factorization } from "../factor/factorize.ts";

/** Analyses up to this size are kept. A larger one would hold on to its workspace. */
const KEPT_SIZE = 400;
const kept = new Map<number, Analysis>();

/** A dense matrix is a sparse one with a single clique. */
function oneClique(size: number): Analysis {
  const analysis =
    kept.get(size) ?? analyse({ size, starts: Int32Array.of(0, size), indices: new Int32Array(size).map((_, i) => i) });
  if (size <= KEPT_SIZE) kept.set(size, analysis);
  return analysis;
}

/** LU factors, with pivoting, of a row-major n×n matrix, which is left as it is. For one solve of a real system `solveDense` is quicker. */
export function factorizeDense(n: number, real: Float64Array, imaginary?: Float64Array): Factorization {
  if (Math.min(real.length, imaginary?.length ?? Infinity) < n * n) {
    throw new RangeError(`The arrays are too short for a ${n}×${n} matrix.`);
  }
  return factorize(oneClique(n), {
    symmetry: "general",
    complex: imaginary !== undefined,
    fill(_, re, im) {
      re.set(real.subarray(0, n * n));
      if (imaginary) im!.set(imaginary.subarray(0, n * n));
    },
  });
}

/** Peak bytes of `factorizeDense`, with the caller's own copy of the matrix. */
export const denseBytes = (n: number, complex: boolean): number => (complex ? 16 : 8) * n * (4 * n + 200);
