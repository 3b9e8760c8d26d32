import { LimitError, type Accuracy } from "@kantor/base/public";
import { convergeSequence, type Pass } from "@kantor/numerics/public";
import { reducePhase } from "../../result.ts";
import type { PhaseResult } from "./types.ts";
import type { Estimate, Trial } from "./wave.ts";

/** k times the length of the potential that stands for the threshold: -tan δ / k is then the scattering length to round-off. */
export const THRESHOLD = 1e-15;

export interface PhaseTask extends Accuracy {
  readonly k: number;
  /** If given, the answer is the scattering length, and this is its floor. */
  readonly length?: number;
  /** The round-off of a phase of order 1. */
  readonly noise: number;
  readonly caution: number;
  trial(level: number): Trial | undefined;
}

/** Refines a method until its phase, or its scattering length, has the tolerance. */
export function refinePhase({ k, length, noise, trial, ...settings }: PhaseTask): PhaseResult {
  if (!trial(2)) {
    throw new LimitError(
      "The waves oscillate too often across the potential for this method. " +
        'Loosen the tolerance, try another method, or use "problem: scattering" (solveScattering).',
    );
  }
  const skipped = new Set<string>();
  let failures = 0;
  const { best, errors, reason, ...verdict } = convergeSequence({
    ...settings,
    floor: length ?? 1,
    period: () => (length ? undefined : Math.PI),
    step(level) {
      const own = failures < 3 ? trial(level) : undefined;
      const solve = (): Pass & Pick<Estimate, "note" | "failure"> => {
        const { phase, error = 0, note, failure } = own!.estimate();
        if (Number.isNaN(phase) && note) skipped.add(note);
        if (failure) failures++;
        const value = length ? -Math.tan(phase) / k : phase;
        const roundOff = noise * (length ? Math.abs(value) * (1 + Math.abs(value / length)) : 1);
        return { values: [value], errors: [error / (length ? k : 1) + roundOff], note, failure };
      };
      return own && { ...own, solve };
    },
  });
  return {
    ...(length
      ? { phaseShift: 0, error: 0, scatteringLength: best.values[0], scatteringLengthError: errors[0] }
      : { phaseShift: reducePhase(best.values[0]) + 0, error: Math.min(errors[0], Math.PI / 2) }),
    ...verdict,
    ...(reason && { reason: best.failure ?? reason }),
    notes: [...skipped, ...(best.note ? [best.note] : [])],
  };
}
