import { InputError, remember } from "@kantor/base";
import { checkArray } from "../dense/check.ts";
import { checkComplex, embedComplex, type ComplexMatrix } from "../dense/complex.ts";
import { checkSolution, gaussianElimination } from "../dense/gauss.ts";
import { analyse } from "../factor/analyse.ts";
import { factorize, type Factorization } from "../factor/factorize.ts";
import type { CliquePattern } from "../sparse/cliques.ts";
import { range } from "../sparse/lists.ts";

/** Up to this size the real system of twice the size is solved sooner than the complex one. */
const EMBEDDED_SIZE = 64;
/** Patterns up to this size are kept with their analyses. A larger one would hold on to its workspace. */
const KEPT_SIZE = 400;
const kept = new Map<number, CliquePattern>();

/** X with A X = B, for real row-major A (n×n) and B (n×columns). Throws an InputError if A is singular. */
export function solveDense(n: number, matrix: Float64Array, right: Float64Array, columns: number): Float64Array;
/** X with A X = B, for complex matrices. Throws an InputError if A is singular. */
export function solveDense(matrix: ComplexMatrix, right: ComplexMatrix): ComplexMatrix;
export function solveDense(
  ...system: Parameters<typeof gaussianElimination> | Parameters<typeof solveComplex>
): Float64Array | ComplexMatrix {
  return system.length === 2 ? solveComplex(...system) : gaussianElimination(...system);
}

function solveComplex(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  checkComplex("The matrix", a);
  checkComplex("The right-hand side", b);
  const { rows, columns } = b;
  if (a.rows !== rows || a.columns !== rows)
    throw new InputError(
      `The matrix is ${a.rows}×${a.columns}, but a right-hand side of ${rows} rows needs ${rows}×${rows}.`,
    );
  const length = rows * columns;
  let x: Float64Array = new Float64Array(2 * length);
  x.set(b.re.subarray(0, length));
  x.set(b.im.subarray(0, length), length);
  if (rows <= EMBEDDED_SIZE) x = gaussianElimination(2 * rows, embedComplex(a), x, columns);
  else {
    factorizeDense(rows, a.re, a.im).solve(x, columns, x.subarray(length));
    checkSolution(x);
  }
  return { rows, columns, re: x.subarray(0, length), im: x.subarray(length) };
}

/** LU factors of a row-major n×n matrix, which is left as it is, for right-hand sides that come one after another. */
export function factorizeDense(n: number, real: Float64Array, imaginary?: Float64Array): Factorization {
  checkArray("The matrix", real, n, n);
  if (imaginary) checkArray("The imaginary part", imaginary, n, n);
  // A dense matrix is a sparse one with a single clique.
  const oneClique = (): CliquePattern => ({ size: n, starts: Int32Array.of(0, n), indices: range(n) });
  return factorize(analyse(n <= KEPT_SIZE ? remember(kept, n, oneClique) : oneClique()), {
    symmetry: "general",
    complex: imaginary !== undefined,
    fill(_, re, im) {
      re.set(real.subarray(0, n * n));
      if (imaginary) im!.set(imaginary.subarray(0, n * n));
    },
  });
}

/** Peak bytes of a dense solve or factorisation of order n, with the caller's own copy of the matrix. */
export const denseBytes = (n: number, complex: boolean): number => (complex ? 16 : 8) * n * (4 * n + 200);
