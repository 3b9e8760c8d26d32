import { totals, ZERO_ENERGY, type Quotients } from "@kantor/fem";
import type { Discrete } from "../equation/discretise.ts";
import { cutoffErrors, type CutoffError } from "./cutoff.ts";

/** The errors of the levels of one solve. */
export interface LevelErrors {
  readonly first: number;
  readonly values: number[];
  readonly leaks: readonly CutoffError[];
  /** What refinement can lower: the cells' shares and the leaks through cut-offs. */
  readonly estimated: number[];
  /** The factor by which the estimates of the solve before proved too low. */
  readonly doubt: number[];
  /** With that doubt and round-off. */
  readonly own: number[];
}

export const overLeaks = (leaks: readonly CutoffError[], key: "energy" | "spread", level: number): number =>
  leaks.reduce((sum, leak) => sum + leak[key][level], 0);

/** An estimate is raised by at most this factor for having proved too low. */
const MOST_DOUBT = 100;

export function levelErrors(discrete: Discrete, levels: Quotients, previous: LevelErrors | undefined): LevelErrors {
  const { values, noise, first } = levels;
  const leaks = cutoffErrors(discrete, levels.vectors, values);
  const estimated = totals(levels.local.errors, values.length).map((error, v) => error + overLeaks(leaks, "energy", v));
  const doubt = values.map((value, v) => {
    if (!previous) return 1;
    const before = first + v - previous.first;
    const factor = (Math.abs(value - previous.values[before]) - noise[v] - estimated[v]) / previous.own[before];
    return Math.min(MOST_DOUBT, Math.max(1, factor || 1));
  });
  // A level of exactly zero has no energy to scale its error, so it takes a share of the spread of all.
  const least = ZERO_ENERGY * (values.at(-1)! - values[0]);
  const own = estimated.map((error, v) => Math.max(least, error * doubt[v] + noise[v]));
  return { first, values, leaks, estimated, doubt, own };
}

/** A higher level with a larger error may in truth lie below a lower one. Only the first `count` levels are compared. */
export function orderedErrors({ values, own }: LevelErrors, count: number): number[] {
  const errors = own.slice();
  for (let v = count - 2; v >= 0; v--) errors[v] = Math.max(own[v], errors[v + 1] - (values[v + 1] - values[v]));
  return errors;
}
