// Whether the range of the table holds all levels of a window, and how far it must be extended if not.
import { brief } from "@kantor/base";
import type { Range } from "../../problem/domain.ts";
import type { EigenResult } from "../../types.ts";
import type { AdaptiveReduction } from "../table/reduction.ts";
import { Cutoff, drifts, infiniteEnds, mostLevels } from "./cutoff.ts";
import type { ReducedEigenproblem } from "./problem.ts";

/** What the cut-offs do to the levels that were found. */
export interface RangeCheck {
  readonly errors: number[];
  /** The range to go on with, if this one is too short. */
  readonly wider?: Range;
  /** The continuum kept the window from being filled. */
  readonly isShort: boolean;
  /** Why levels are missing, or may be. */
  readonly missing?: string;
  /** The start of the continuum, where the limit of the lowest curve is that. */
  readonly threshold?: number;
}

/** Energies that agree to this relative accuracy count as the threshold itself. */
const AT_THRESHOLD = 1e-9;
/** A level that would have decayed by fewer e-folds at a cut-off may have been pushed out of the window. */
const LEAST_DEPTH = 3;

function shortfall(problem: ReducedEigenproblem, found: number, sure: boolean, range: Range): string | undefined {
  const { count, below, near } = problem.window;
  const { threshold } = problem.asymptotics;
  const where = `the continuum, which begins at ${brief(threshold)}`;
  const unsure = `A level too weakly bound to fit in [${range.map(brief).join(", ")}] cannot be ruled out.`;
  if (found < (count ?? 0)) {
    const some = `Only ${found} of the ${count} levels asked for ${found === 1 ? "lies" : "lie"}`;
    const fault = `${found === 0 ? "No bound level lies" : some} below ${where}.`;
    return sure ? fault : `${fault} ${unsure}`;
  }
  const edge = below ?? near!;
  if (edge > threshold + AT_THRESHOLD * Math.abs(edge))
    return `The value ${brief(edge)} lies in ${where}. Only bound levels are listed.`;
  return sure ? undefined : `The levels reach up to ${where}. ${unsure} Ask for those below a lower value.`;
}

/** `allowed` holds the error that each level may have. */
export function checkRangeOf(
  problem: ReducedEigenproblem,
  reduction: AdaptiveReduction,
  { values, states, indices }: EigenResult,
  allowed: number[],
): RangeCheck {
  const { split, window, asymptotics, tolerance } = problem;

  const { threshold } = asymptotics;
  const cuts = infiniteEnds(split).map((end) => new Cutoff(split, asymptotics, reduction, end));
  const top = window.near === undefined ? values.at(-1)! : Math.max(values.at(-1)!, 2 * window.near - values[0]);
  const reachesContinuum = (window.below ?? top) >= threshold - AT_THRESHOLD * Math.abs(threshold);
  const isShort = cuts.length > 0 && (values.length < (window.count ?? 0) || reachesContinuum);
  const sure = !isShort || (cuts.every((cut) => cut.isFlat) && mostLevels(problem, reduction) <= (indices.at(-1) ?? 0));
  const edge = isShort ? (values.at(-1) ?? -Infinity) : (window.below ?? top);
  /** How far a cut should move for the levels found, and for any up to `edge` that it may hide; 0 if it may stay. */
  const neededMove = (cut: Cutoff): number => {
    const moves = values.map((value, v) => {
      const share = cut.error(states[v], value) / (0.1 * allowed[v]);
      return share > 1 ? (cut.decayLength(value) * Math.log(100 * share)) / 2 : 0;
    });
    const missing = edge > (values.at(-1) ?? -Infinity) ? Math.log(1 / tolerance) / 2 - cut.depth(edge) : 0;
    return Math.max(0, ...moves, cut.hidesWell(edge) ? Infinity : 0, cut.isFar ? 0 : missing * cut.decayLength(edge));
  };
  const wider = cuts.reduce<Range | undefined>((range, cut) => {
    const move = sure || cut.isFar ? neededMove(cut) : Infinity;
    return move > 0 ? cut.moved(range ?? reduction.range, move) : range;
  }, undefined);

  const hidden =
    !isShort && window.below !== undefined && cuts.some((cut) => cut.isFar && cut.depth(edge) < LEAST_DEPTH);
  const missing = isShort || hidden ? shortfall(problem, values.length, sure && !hidden, reduction.range) : undefined;
  const slanted = Number.isFinite(threshold) && drifts(split, reduction);
  const slant = `The lowest fast state keeps moving with ${split.along}, so levels could be sought only below ${brief(threshold)}, short of the continuum. Use coordinates that follow it.`;
  return {
    errors: values.map((value, v) => cuts.reduce((sum, cut) => sum + cut.error(states[v], value), 0)),
    wider,
    isShort,
    missing: missing && slanted ? slant : missing,
    threshold: Number.isFinite(threshold) && !slanted ? threshold : undefined,
  };
}
