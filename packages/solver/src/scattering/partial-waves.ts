import { InputError, sum } from "@kantor/base";
import { complexMatrix, entryOf, solveDense, symmetricEigen, tabulate, type ComplexMatrix } from "@kantor/linalg";
import { modulus, plus } from "@kantor/numerics";
import { between, dominant } from "./channels.ts";
import type { PartialWaves } from "./types.ts";

/** Half the angle of a complex number, in (-π/2, π/2]. What is within the error of -π/2 counts as π/2. */
function halfAngle(re: number, im: number, error: number): number {
  const phase = Math.atan2(im, re) / 2;
  return phase <= Math.min(error, 1e-6) - Math.PI / 2 ? Math.PI / 2 : phase + 0;
}

/** K = i (1 - U) / (1 + U). At a pole, U is turned by a rounding error. */
export function reactionMatrix(U: ComplexMatrix, nudge = 0): ComplexMatrix {
  const n = U.rows;
  const above = complexMatrix(n, n, (i, j) => [U.im[i * n + j], Number(i === j) - U.re[i * n + j]]);
  const below = complexMatrix(n, n, (i, j) => plus(entryOf(U, i, j), i === j ? [1, nudge] : [0, 0]));
  try {
    return solveDense(below, above);
  } catch (error) {
    if (nudge > 0 || !(error instanceof InputError)) throw error;
    return reactionMatrix(U, Number.EPSILON);
  }
}

/** The real and imaginary parts of a symmetric unitary matrix commute, so any mixture of them has its eigenvectors. */
function eigenphases({ rows: n, re, im }: ComplexMatrix, error: number): number[] {
  const tried = [1.2345, 2.1, 0.4].map((angle) => {
    const mixture = re.map((value, k) => Math.cos(angle) * value + Math.sin(angle) * im[k]);
    const { vectors } = symmetricEigen(n, mixture);
    const [real, imaginary] = [between(vectors, n, re), between(vectors, n, im)];
    const rest = real.reduce((sum, value, k) => (k % (n + 1) ? sum + Math.hypot(value, imaginary[k]) : sum), 0);
    return { vectors, real, imaginary, rest };
  });
  const { vectors, real, imaginary } = tried.reduce((best, next) => (next.rest < best.rest ? next : best));
  return Array.from({ length: n }, (_, k) => ({
    channel: dominant(vectors.subarray(k * n, (k + 1) * n)),
    phase: halfAngle(real[k * (n + 1)], imaginary[k * (n + 1)], error),
  }))
    .sort((a, b) => a.channel - b.channel || a.phase - b.phase)
    .map(({ phase }) => phase);
}

/** Phase shifts and K from U, where the waves are (G - i F) - U (G + i F). `errors` belong to the entries of U. */
export function partialWaves(U: ComplexMatrix, errors: readonly number[], complex: boolean): PartialWaves {
  const n = U.rows;
  const norm = (entry: (i: number, j: number) => number): number => Math.max(...tabulate(n, n, entry).map(sum));
  const error = norm((i, j) => Math.max(errors[i * n + j], errors[j * n + i]));
  const K = reactionMatrix(U);
  // δK = -i (1 - i K) δU (1 - i K) / 2, and the same again for the change of K.
  const size = 1 + norm((i, j) => Math.max(modulus(entryOf(K, i, j)), modulus(entryOf(K, j, i))));
  const diagonal = Array.from({ length: n }, (_, c) => entryOf(U, c, c));
  const phaseShiftErrors = diagonal.map((entry, c) =>
    complex ? Math.min(Math.PI / 2, errors[c * n + c] / modulus(entry)) : 0.52 * error,
  );
  return {
    phaseShifts: complex
      ? diagonal.map(([re, im], c) => halfAngle(re, im, phaseShiftErrors[c] / 2))
      : eigenphases(U, error / 2),
    phaseShiftErrors,
    K: tabulate(n, n, (i, j) => K.re[i * n + j]),
    imaginaryK: complex ? tabulate(n, n, (i, j) => K.im[i * n + j]) : undefined,
    KError: error * size < 1 ? (error * size ** 2) / (2 - error * size) : Number.MAX_VALUE,
    partialWaveS: tabulate(n, n, (i, j) => entryOf(U, i, j)),
  };
}
