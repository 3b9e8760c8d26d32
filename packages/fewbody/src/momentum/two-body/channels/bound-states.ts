import { checkAccuracy, LimitError, type AccuracyOptions, type Verdict } from "@kantor/base/public";
import { solveDense, symmetricEigen } from "@kantor/linalg/public";
import { convergeSequence, type Pass } from "@kantor/numerics/public";
import { identity } from "../../../dense.ts";
import { MOST_UNKNOWNS, waveMesh, type WaveMesh } from "../equation/mesh.ts";
import type { TwoBodySystem } from "../types.ts";
import { checkChannels, type Channels, type CoupledSystem } from "./system.ts";

/** The levels of a pair. */
export interface BoundStatesResult extends Verdict {
  /** Every level below the lowest threshold, ascending. */
  readonly values: number[];
  readonly errors: number[];
}

const MOST_LEVELS = 300;

/** The levels from the lowest threshold. The list is filled up with zeros, so a level that appears counts as a change. */
function levelsOn({ thresholds, kinetic, scales, matrix }: Channels, { points, weights, window }: WaveMesh): Pass {
  const [count, lowest] = [points.length, Math.min(...thresholds)];
  const n = count * thresholds.length;
  const roots = points.map((q, j) => q * Math.sqrt((2 / Math.PI) * weights[j] * window[j]));
  const H = matrix(points).map((value, at) => value * roots[Math.floor(at / n) % count] * roots[at % count]);
  for (let i = 0; i < n; i++)
    H[i * n + i] += points[i % count] ** 2 + (thresholds[Math.floor(i / count)] - lowest) / kinetic;
  // H holds the square of the cut-off. The eigenvalues of 1 / (H + shift) have the round-off of the levels instead.
  const shift = 2 * Math.max(0, -symmetricEigen(n, H, { vectors: false }).values[0]) + scales.length ** -2;
  for (let i = 0; i < n; i++) H[i * n + i] += shift;
  const inverse = solveDense(n, H, identity(n), n);
  const reciprocals = symmetricEigen(n, inverse, { vectors: false }).values.reverse();
  if (reciprocals[MOST_LEVELS] > 1 / shift) {
    const message = `There are more than ${MOST_LEVELS} levels. Use "problem: eigen" (solveEigen).`;
    throw new LimitError(message, ["potential"]);
  }
  const noise = kinetic * (shift + scales.depth ** 2) * (1e-13 + 10 * scales.noise);
  const values = Array.from({ length: MOST_LEVELS }, (_, i) =>
    reciprocals[i] > 1 / shift ? kinetic * (1 / reciprocals[i] - shift) : 0,
  );
  return { values, errors: values.map((value) => (value ? noise : 0)) };
}

/**
 * The bound states of the homogeneous Lippmann-Schwinger equation. The tolerance, 1e-6 by default, holds for their distance
 * from the lowest threshold, with a floor of 1 or of `kinetic` over the square of the range, whichever is smaller.
 */
export function solveBoundStates(
  system: TwoBodySystem | CoupledSystem,
  options: AccuracyOptions = {},
): BoundStatesResult {
  const accuracy = checkAccuracy(options, 1e-6);
  const channels = checkChannels(system);
  const { thresholds, kinetic, scales, notes } = channels;
  const { best, errors, steps, ...verdict } = convergeSequence({
    ...accuracy,
    caution: 0.5,
    floor: Math.min(1, kinetic / scales.length ** 2),
    step(level) {
      const mesh = waveMesh(scales, { poles: [0], graded: true }, level);
      const unknowns = mesh.points.length * thresholds.length;
      if (unknowns > MOST_UNKNOWNS) return undefined;
      return { unknowns, bytes: 56 * unknowns ** 2, solve: () => levelsOn(channels, mesh) };
    },
  });
  const levels = best.values.filter((value) => value < 0);
  const lowest = Math.min(...thresholds);
  if (levels.length > 0 && -levels.at(-1)! <= errors[levels.length - 1])
    notes.push("The last level is within its error of the threshold, so it may not be bound.");
  return {
    values: levels.map((value) => value + lowest),
    errors: levels.map((_, i) => errors[i] + Number.EPSILON * Math.abs(lowest)),
    ...verdict,
    notes,
  };
}
