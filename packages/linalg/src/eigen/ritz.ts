import type { RitzPair } from "./lanczos.ts";
import { ascending, CLEARANCE, type Gap, type Ledger, type Span } from "./slices.ts";
import type { Goal } from "./window.ts";

export interface Candidate extends RitzPair {
  value: number;
  /** Distance from the shift. */
  away: number;
  /** The largest |θ| over its own. Round-off in T grows by this factor. */
  weakness: number;
  converged: boolean;
  locked?: boolean;
}

/** What stays fixed during the run at one shift. */
export interface Setting {
  shift: number;
  width: number;
  /** Largest residual relative to θ. */
  accuracy: number;
  /** Farther from the shift, a Ritz value may be a level that is found already. */
  reach: number;
  /** Levels in here are kept even if the goal does not seem to need them. */
  keep: Span;
  /** The gaps that touch the shift. */
  adjacent: Gap[];
}

/** The Ritz pairs by their use to the goal, strongest first. */
export interface Survey {
  all: Candidate[];
  /** Those that stand above round-off. */
  estimates: Candidate[];
  ready: Candidate[];
  pending: Candidate[];
  /** Ready ones with as many copies as the block is wide: there may be more. */
  crowded: Candidate[];
  finished: boolean;
}

/** Weaker pairs are left to another shift. */
const WEAKEST = 1e4;

export function survey(pairs: RitzPair[], ledger: Ledger, goal: Goal, setting: Setting): Survey {
  const { shift, width, accuracy, reach, keep, adjacent } = setting;
  const strongest = Math.max(-pairs[0].theta, pairs[pairs.length - 1].theta);
  const all = pairs.map(({ theta, residual, place }): Candidate => {
    const value = shift + 1 / theta;
    const away = Math.abs(1 / theta);
    // A level much nearer to zero than to the shift needs a smaller residual for the same digits.
    const converged = residual * away <= Math.max(1e-15, accuracy * Math.min(1, Math.abs(value) / away));
    return { theta, residual, place, value, away, weakness: strongest * away, converged };
  });
  const estimates = all.sort((a, b) => a.away - b.away).filter(({ weakness, away }) => weakness < 1e12 && away < reach);
  const span = goal.likelySpan(
    ledger.values.concat(estimates.map(({ value }) => value)).sort(ascending),
    ledger.probes,
  );
  const within = ({ value, away, weakness }: Candidate, low: number, high: number): boolean =>
    weakness < WEAKEST && Math.max(low - value, value - high) <= 2 * CLEARANCE * away;
  const low = Math.min(span.low, shift, keep.low);
  const high = Math.max(span.high, shift, keep.high);
  const ready = estimates.filter((pair) => pair.converged && within(pair, low, high));
  const pending = estimates.filter((pair) => !pair.converged && within(pair, span.low, span.high));
  const readyBetween = (from: number, to: number): number =>
    ready.filter(({ value }) => value >= from && value <= to).length;
  const crowded = ready.filter(
    ({ value, away }) => width > 1 && readyBetween(value - 1e-6 * away, value + 1e-6 * away) >= width,
  );
  const owed = adjacent.some(
    ({ from, to, missing }) => from.shift >= low && to.shift <= high && missing > readyBetween(from.shift, to.shift),
  );
  const finished = ready.length > 0 && pending.length === 0 && (!owed || crowded.length > 0);
  return { all, estimates, ready, pending, crowded, finished };
}
