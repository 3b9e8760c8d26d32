import { InputError, largest, limits, wholeNumber, type InputPath } from "@kantor/base";
import { convergeSequences, tailFactor, type Pass, type PassEstimate } from "@kantor/numerics";
import type { Task } from "../../problem/task.ts";
import { splitEquation } from "../../reduction/split.ts";
import type { Domain, Equation, Ranges } from "../../types.ts";
import { toResult } from "../amplitudes.ts";
import { spanOf } from "../line.ts";
import type { ScatteringResult } from "../types.ts";
import { shareOf } from "./on-range.ts";
import { planTable, type ReducedScattering } from "./plan.ts";
import { changeOfS, solveTruncated, valuesOf, type TruncatedScattering } from "./truncated.ts";

/** One energy. The values, and so the errors, are those of the entries of S and, last, of the transmission. */
interface ChannelPass extends Pass {
  readonly found: TruncatedScattering;
}

const MOST_CHANNELS = 170;
/** The changes fall as a power of the number of channels, which is not trusted to exceed the third. */
const LEAST_RATIO = 2 ** -3;
/** The ratio that is assumed when a change is within the other errors, and so says nothing of the rate. */
const NOISE_RATIO = 1 / 3;
/** Two results may agree by accident, so one doubling is not believed to gain more than this factor. */
const MOST_GAIN = 1000;
/** An error that stands for an unknown one, and whose square is still finite. */
const HUGE = 1e100;

const ownErrors = ({ errors, tailErrors }: TruncatedScattering): number[] =>
  errors.map((error, k) => Math.min(HUGE, error + tailErrors[k]));

const ownObstacle = (found: TruncatedScattering): string =>
  shareOf(found.tailErrors, found.solved) > shareOf(found.errors, found.solved) ? found.tailObstacle : found.obstacle;

/** The result with the errors of its truncated system. */
function truncatedResult(found: TruncatedScattering, errors = ownErrors(found)): ScatteringResult {
  const { solved, result, channels, range } = found;
  const converged = shareOf(errors, solved) <= 1;
  const reason = converged ? undefined : ownObstacle(found);
  return { ...toResult(solved, errors), converged, reason, waves: result.waves, channels, reducedRange: range };
}

/** Whether the rate shows that far more channels would be needed than can be had. Few channels do not show the rate. */
function isHopeless(channels: number, open: number, share: number, ratio: number): boolean {
  const needed = channels * share ** (-1 / Math.log2(Math.min(0.9, ratio)));
  return ratio > 1 / 4 && channels > 4 * open + 15 && needed > 10 * MOST_CHANNELS;
}

/** The errors for the whole problem, from the last three numbers of channels. */
function estimate(
  { tolerance, open }: ReducedScattering,
  [{ found, values }, last]: readonly ChannelPass[],
  [latest, before]: readonly (readonly number[])[],
): PassEstimate {
  if (!before) return { errors: values.map(() => Infinity) };
  const { solved, channels, result } = found;
  const withTransmission = (errors: number[]): number[] => [...errors, toResult(solved, errors).transmissionError ?? 0];
  const own = withTransmission(ownErrors(found));
  // The tolerance is absolute for the entries of S. It is relative only for the transmission, which has no phase.
  const allowed = [
    ...solved.allowed.map(() => solved.allowed[0]),
    Math.max(withTransmission([...solved.allowed]).at(-1)!, tolerance * (result.transmission ?? 0)),
  ];
  const shareIn = (errors: readonly number[]): number => largest(errors.map((error, k) => error / allowed[k] || 0));

  const isNoise = shareIn(latest) <= shareOf(found.errors, solved) + shareOf(last.found.errors, solved);
  const ratio = isNoise ? NOISE_RATIO : Math.max(LEAST_RATIO, shareIn(latest) / shareIn(before) || 0);
  const truncation = latest.map((change, k) => Math.max(change * tailFactor(ratio), (before[k] ?? 0) / MOST_GAIN));
  const [share, ownShare] = [shareIn(truncation), shareIn(own)];
  const isLast = share <= ownShare / 4 || 2 * channels > MOST_CHANNELS || isHopeless(channels, open, share, ratio);
  const tooFew = `The tolerance was not reached: ${channels} channels are too few, and enough would be too slow. Loosen it, or give "channels" to solve that truncated system.`;
  return {
    errors: own.map((error, k) => error + truncation[k]),
    allowed,
    obstacle: !isLast ? undefined : share > ownShare ? tooFew : ownObstacle(found),
  };
}

/** Doubles the channels for as long as some energy needs them. */
function convergeChannels(problem: ReducedScattering): ScatteringResult[] {
  const solve = (indices: readonly number[], previous: readonly (ChannelPass | undefined)[]): ChannelPass[] => {
    const fewer = previous[0] && previous.map((pass) => pass!.found);
    const energies = indices.map((index) => problem.energies[index]);
    const pending = { ...problem, energies, pathOf: (k: number) => problem.pathOf(indices[k]) };
    const solutions = solveTruncated(pending, fewer ? 2 * fewer[0].channels : 2 * problem.open + 4, fewer);
    return solutions.map((found) => ({ values: [...valuesOf(found), found.result.transmission ?? 0], found }));
  };
  return convergeSequences<ChannelPass>(problem.energies.length, {
    tolerance: problem.tolerance,
    step: () => ({ solve }),
    change: (pass, other) => [
      ...changeOfS(pass.found, other.found.result),
      Math.abs(pass.values.at(-1)! - other.values.at(-1)!),
    ],
    estimate: (passes, changes) => estimate(problem, passes, changes),
  }).map(({ best, errors, converged, reason }) => {
    const finite = errors.map((error) => Math.min(HUGE, error));
    const result = { ...truncatedResult(best.found, finite.slice(0, -1)), converged, reason };
    return result.transmissionError === undefined ? result : { ...result, transmissionError: finite.at(-1) };
  });
}

/** A problem in several coordinates, and how it is to be reduced. */
export interface Reducible {
  readonly domain: Domain;
  readonly equation: Equation;
  readonly along: string;
  readonly channels?: number;
}

/** Scattering along one coordinate, in the eigenfunctions of the others. NaN stands for the lowest threshold. */
export function solveByReduction(
  { tolerance, memory, linearSolver, element }: Task,
  { domain, equation, along, channels }: Reducible,
  energies: readonly number[],
  pathOf: (index: number) => InputPath,
): ScatteringResult[] {
  if (element) throw new InputError("A reduction chooses its own elements. Leave the element out.", ["element"]);
  const plan = planTable(splitEquation(domain as Ranges, equation, along), spanOf(energies), tolerance);
  const problem = { ...plan, energies, pathOf, tolerance, memory, linearSolver, growing: channels === undefined };
  if (channels === undefined) return convergeChannels(problem);
  const open = Math.min(plan.open, wholeNumber(channels, "The number of channels", 1, limits.channels, ["channels"]));
  const notes = open < plan.open ? [`At least ${plan.open} channels are open, but only ${channels} are kept.`] : [];
  return solveTruncated({ ...problem, open }, channels)
    .map((found) => truncatedResult(found))
    .map((result) => ({ ...result, notes: [...result.notes, ...notes] }));
}
