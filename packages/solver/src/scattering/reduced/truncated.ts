import { largest } from "@kantor/base";
import { convergeSequence, type Complex, type Pass, type PassEstimate } from "@kantor/numerics";
import type { Range } from "../../problem/domain.ts";
import { AdaptiveReduction } from "../../reduction/table/reduction.ts";
import type { ScatteringResult } from "../types.ts";
import { shareOf, solveOnRange, type RangeSolution, type TailedRange } from "./on-range.ts";
import { fastPointsOf } from "./orientation.ts";
import { SHARES, type ReducedScattering } from "./plan.ts";
import { readTails } from "./tails.ts";

/** One energy in a given number of channels. */
export interface TruncatedScattering extends RangeSolution {
  /** The errors of putting series in the place of the curves beyond the range, and why they are no lower. */
  readonly tailErrors: number[];
  readonly tailObstacle: string;
}

/** All energies on one range. Their values follow one another. */
interface RangePass extends Pass {
  readonly solutions: RangeSolution[];
  readonly narrower?: RangeSolution[];
}

const MOST_WIDENINGS = 11;
/** The factors by which an end moves out: one with open channels, and one inside a wall, where waves decay. */
const [RADIATING_GROWTH, WALL_GROWTH] = [1.6, 1.1];
/** Only an error as small as this can be the noise of the fitted tails. A larger one that stalls will fall again. */
const MOST_NOISE = 1e-7;
const POOR_TAILS =
  "The tolerance was not reached: the tails of the curves could not be read more accurately. Loosen it.";

/** A finite real number for each amplitude. */
export const valuesOf = ({ result }: RangeSolution): number[] =>
  result.scatteringLength === undefined ? result.probabilities.flat() : [Math.atan(result.scatteringLength)];

/** How far the entries of S have moved between two results, as errors of the first. */
export function changeOfS({ solved, result }: RangeSolution, other: ScatteringResult): number[] {
  if (result.waves.length !== other.waves.length) return solved.errors.map(() => Infinity);
  if (result.scatteringLength !== undefined) {
    const gain = solved.finish([1e-30]).scatteringLengthError! / 1e-30;
    return [Math.abs(result.scatteringLength - other.scatteringLength!) / gain];
  }
  const apart = (own: Complex[][] = [], theirs: Complex[][] = []): number[] => {
    const flat = theirs.flat();
    return own.flat().map(([re, im], k) => Math.hypot(re - flat[k][0], im - flat[k][1]));
  };
  const partial = apart(result.partialWaveS, other.partialWaveS);
  return apart(result.S, other.S).map((change, k) => Math.max(change, partial[k] ?? 0));
}

/** Extends the table to a range, and reads the tails beyond it. */
function withTails(
  problem: ReducedScattering,
  reduction: AdaptiveReduction,
  range: Range,
  before?: TailedRange,
): TailedRange {
  const { split, open, tolerance, radiating } = problem;
  const edge = range.find((_, side) => radiating[side])!;
  reduction.extend(range);
  const samples = before?.tails.find(Boolean)?.samples ?? fastPointsOf(reduction, split.slice.axis, edge);
  const accuracy = (tolerance * problem.speed(Math.abs(edge))) / (3000 * Math.abs(edge));
  const options = { accuracy, open, kept: Math.min(reduction.channels, open + 30), samples };
  const tails = range.map((z, side) => (radiating[side] ? readTails(split, reduction, z, options) : undefined));
  return { range, tails };
}

/** The error on a range is the change from the last one. */
function estimate(tolerance: number, pass: RangePass, changes: readonly (readonly number[])[]): PassEstimate {
  const allowed = pass.solutions.flatMap(({ solved }) => solved.allowed);
  const [share, , earlier = Infinity] = changes.map((change) => largest(change.map((error, k) => error / allowed[k])));
  const isNoise = share > earlier / 2 && share * tolerance < MOST_NOISE;
  return {
    errors: changes[0] ?? allowed.map(() => Infinity),
    allowed: allowed.map((error) => SHARES.tails * error),
    obstacle: isNoise || changes.length === MOST_WIDENINGS ? POOR_TAILS : undefined,
  };
}

/** Widens the range until that changes nothing. */
function convergeRange(problem: ReducedScattering, reduction: AdaptiveReduction): TruncatedScattering[] {
  const { split, tolerance, radiating, growing } = problem;
  const widened = (z: number, side: number): number =>
    Number.isFinite(split.slice.range[side]) ? z : (radiating[side] ? RADIATING_GROWTH : WALL_GROWTH) * z;
  const solve = (previous?: RangePass): RangePass => {
    const last = previous?.solutions[0];
    const range: Range = last ? [widened(last.range[0], 0), widened(last.range[1], 1)] : problem.range;
    const solutions = solveOnRange(problem, reduction, withTails(problem, reduction, range, last));
    return { values: solutions.flatMap(valuesOf), solutions, narrower: previous?.solutions };
  };
  const { best, errors, reason } = convergeSequence<RangePass>({
    tolerance: SHARES.tails * tolerance,
    patience: MOST_WIDENINGS,
    step: () => ({ solve }),
    change: (pass, other) => pass.solutions.flatMap((own, k) => changeOfS(own, other.solutions[k].result)),
    estimate: ([latest], changes) => estimate(tolerance, latest, changes),
  });
  const changes = best.solutions.map((own) => errors.splice(0, own.errors.length));
  const share = largest(best.solutions.map(({ solved }, k) => shareOf(changes[k], solved)));
  // The narrower range is the cheaper one to go on with, if it is good enough with twice the error.
  const [solutions, factor] = growing && share <= SHARES.tails / 4 ? [best.narrower!, 2] : [best.solutions, 1];
  return solutions.map((own, k) => ({
    ...own,
    tailErrors: changes[k].map((change) => factor * change),
    tailObstacle: reason ?? POOR_TAILS,
  }));
}

/**
 * Solves in a given number of channels. Further channels are empty where the range ends, so results with `fewer` hand
 * on their tails and the errors of those.
 */
export function solveTruncated(
  problem: ReducedScattering,
  channels: number,

  fewer?: readonly TruncatedScattering[],
): TruncatedScattering[] {
  const { split, tolerance, memory, open, growing } = problem;
  const { range } = fewer?.[0] ?? problem;
  const first = { channels, memory, range, active: open, tolerance: Math.max(tolerance / 1000, 1e-9) };
  const variant = { orMore: growing, planned: Math.max(tolerance / 100, 1e-11) };
  const reduction = new AdaptiveReduction(split, first, variant);
  if (!fewer) return convergeRange(problem, reduction);
  return solveOnRange(problem, reduction, fewer[0]).map((own, k) => ({ ...fewer[k], ...own }));
}
