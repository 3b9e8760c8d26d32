import type { RitzPair } from "./lanczos.ts";
import { CLEARANCE } from "./shifts.ts";
import { ascending, type Interval, type Slice, type SpectrumSlices } from "./slices.ts";
import type { SpectralWindow } from "./window.ts";

/** A Ritz pair of T, read as an eigenpair of the pencil. */
export interface Candidate extends RitzPair {
  value: number;
  /** From the shift. */
  distance: number;
  /** The largest |θ| over its own. Round-off in T grows by this factor. */
  amplification: number;
  accurate: boolean;
  locked?: boolean;
}

/** What stays fixed during the run at one shift. */
export interface RitzCriteria {
  shift: number;
  width: number;
  /** Largest residual relative to θ. */
  accuracy: number;
  /** Farther from the shift, a Ritz value may be an eigenvalue that is found already. */
  reach: number;
  /** Eigenvalues in here are kept even if the window does not seem to need them. */
  keep: Interval;
  /** The slices that touch the shift. */
  adjacent: Slice[];
}

/** The Ritz pairs by their use, those nearest to the shift first. */
export interface RitzClasses {
  all: Candidate[];
  /** Those that stand above round-off. */
  estimates: Candidate[];
  /** Those that are needed, and are or are not yet accurate. */
  converged: Candidate[];
  pending: Candidate[];
  /** Converged ones with as many copies as the block is wide: there may be more. */
  multiple: Candidate[];
  finished: boolean;
}

/** With more amplification than these, a pair is left to another shift, and is not even an estimate. */
const [MOST_FOR_LOCKING, MOST_FOR_ESTIMATE] = [1e4, 1e12];
/** The least relative residual that double precision can show. */
const LEAST_RESIDUAL = 1e-15;
/** Ritz values that agree to this share of their distance from the shift count as copies of one. */
const COPIES = 1e-6;

export function classifyRitzPairs(
  pairs: RitzPair[],
  spectrum: SpectrumSlices,
  window: SpectralWindow,
  criteria: RitzCriteria,
): RitzClasses {
  const { shift, width, accuracy, reach, keep, adjacent } = criteria;
  const dominant = Math.max(-pairs[0].theta, pairs.at(-1)!.theta);
  const all = pairs.map(({ theta, residual, place }): Candidate => {
    const value = shift + 1 / theta;
    const distance = Math.abs(1 / theta);
    // An eigenvalue much nearer to zero than to the shift needs a smaller residual for the same digits.
    const accurate =
      residual * distance <= Math.max(LEAST_RESIDUAL, accuracy * Math.min(1, Math.abs(value) / distance));
    return { theta, residual, place, value, distance, amplification: dominant * distance, accurate };
  });
  all.sort((a, b) => a.distance - b.distance);
  const estimates = all.filter(({ amplification, distance }) => amplification < MOST_FOR_ESTIMATE && distance < reach);
  const known = spectrum.values.concat(estimates.map(({ value }) => value)).sort(ascending);
  const needed = window.likelyInterval(known, spectrum.counts);
  const within = ({ value, distance, amplification }: Candidate, low: number, high: number): boolean =>
    amplification < MOST_FOR_LOCKING && Math.max(low - value, value - high) <= 2 * CLEARANCE * distance;
  const low = Math.min(needed.low, shift, keep.low);
  const high = Math.max(needed.high, shift, keep.high);
  const converged = estimates.filter((pair) => pair.accurate && within(pair, low, high));
  const pending = estimates.filter((pair) => !pair.accurate && within(pair, needed.low, needed.high));
  const between = (from: number, to: number): number =>
    converged.filter(({ value }) => value >= from && value <= to).length;
  const multiple = converged.filter(
    ({ value, distance }) => width > 1 && between(value - COPIES * distance, value + COPIES * distance) >= width,
  );
  const lacking = adjacent.some(
    ({ from, to, missing }) => from.shift >= low && to.shift <= high && missing > between(from.shift, to.shift),
  );
  const finished = converged.length > 0 && pending.length === 0 && (!lacking || multiple.length > 0);
  return { all, estimates, converged, pending, multiple, finished };
}
