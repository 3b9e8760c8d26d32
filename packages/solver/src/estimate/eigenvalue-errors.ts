import { totals, ZERO_ENERGY, type Quotients } from "@kantor/fem";
import type { Discrete } from "../equation/discretise.ts";
import { cutoffErrors, type CutoffError } from "./cutoff.ts";

/** The errors of the eigenvalues of one solve. */
export interface EigenvalueErrors {
  readonly first: number;
  readonly values: number[];
  readonly cutoffs: readonly CutoffError[];
  /** What refinement can lower: the errors of the cells and of the cut-offs. */
  readonly estimated: number[];
  /** The factor by which the estimates of the solve before proved too low. */
  readonly underestimate: number[];
  /** With that factor and round-off. */
  readonly own: number[];
}

export const sumOverCutoffs = (cutoffs: readonly CutoffError[], key: "energy" | "spread", level: number): number =>
  cutoffs.reduce((sum, cutoff) => sum + cutoff[key][level], 0);

/** An estimate is raised by at most this factor for having proved too low. */
const MOST_UNDERESTIMATE = 100;

export function eigenvalueErrors(
  discrete: Discrete,
  levels: Quotients,
  previous: EigenvalueErrors | undefined,
): EigenvalueErrors {
  const { values, noise, first } = levels;
  const cutoffs = cutoffErrors(discrete, levels.vectors, values);
  const estimated = totals(levels.local.errors, values.length).map(
    (error, v) => error + sumOverCutoffs(cutoffs, "energy", v),
  );
  const underestimate = values.map((value, v) => {
    if (!previous) return 1;
    const before = first + v - previous.first;
    const factor = (Math.abs(value - previous.values[before]) - noise[v] - estimated[v]) / previous.own[before];
    return Math.min(MOST_UNDERESTIMATE, Math.max(1, factor || 1));
  });
  // An eigenvalue of exactly zero has no energy to scale its error, so it takes a share of the spread of all.
  const least = ZERO_ENERGY * (values.at(-1)! - values[0]);
  const own = estimated.map((error, v) => Math.max(least, error * underestimate[v] + noise[v]));
  return { first, values, cutoffs, estimated, underestimate, own };
}

/** A higher eigenvalue with a larger error may in truth lie below a lower one. Only the first `count` are compared. */
export function orderedErrors({ values, own }: EigenvalueErrors, count: number): number[] {
  const errors = own.slice();
  for (let v = count - 2; v >= 0; v--) errors[v] = Math.max(own[v], errors[v + 1] - (values[v + 1] - values[v]));
  return errors;
}
