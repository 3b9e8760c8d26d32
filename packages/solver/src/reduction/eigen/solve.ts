import { Argument, LimitError } from "@kantor/base";
import { convergeSequence, tailBound, type Pass, type PassEstimate } from "@kantor/numerics";
import type { Equation, Ranges } from "../../types.ts";
import { REDUCE_KEYS } from "../table/reduction.ts";
import type { AdiabaticBounds, ReducedEigenOptions, ReducedEigenResult } from "../types.ts";
import { readProblem, type ReducedEigenproblem } from "./problem.ts";
import { truncatedLevels, type TruncatedLevels } from "./truncated.ts";

type ChannelPass = Pass & { readonly levels: TruncatedLevels };

/** Doubling from 2 reaches 128, and a few more are taken where that keeps an eigenspace whole. */
const MOST_CHANNELS = 153;
/** The levels fall as a power of the number of channels, which is not trusted to exceed the fourth. */
const LEAST_RATIO = 2 ** -4;

/** The change of each level, which is known by its index. */
const changeOf = ({ values, indices }: TruncatedLevels, other: TruncatedLevels): number[] =>
  values.map((value, v) => Math.abs(value - (other.values[other.indices.indexOf(indices[v])] ?? Infinity)));

/** The errors for the whole problem, from the last three numbers of channels. */
function estimate(problem: ReducedEigenproblem, passes: readonly ChannelPass[]): PassEstimate {
  const { window, asymptotics, tolerance } = problem;
  const [now, last, earlier] = passes.map(({ levels }) => levels);
  const { values, indices, errors: own, reduction, lineStates } = now;
  if (now.wider) return { errors: own, incomplete: "The table is too short", obstacle: now.reason };
  if (!earlier) return { errors: values.map(() => Infinity), incomplete: "The error needs three numbers of channels" };
  const [latest, before] = [changeOf(now, last), changeOf(last, earlier)];
  const truncation = values.map((value, v) => {
    const previous = before[last.indices.indexOf(indices[v])] ?? Infinity;
    const tail = tailBound(latest[v], previous, { noise: own[v], leastRatio: LEAST_RATIO });
    return tail < Infinity ? Math.max(tail, reduction.omitted(lineStates[v], value)) : tail;
  });
  const errors = own.map((error, v) => error + truncation[v]);
  // A channel that was left out and is open somewhere could hold levels of its own.
  const edge = Math.min(asymptotics.threshold, now.isShort ? Infinity : (window.below ?? -Infinity));
  if (last.values.length !== values.length || !(reduction.floorOfOmitted > edge))
    return { errors, incomplete: `The channels beyond the first ${now.channels} may hold further levels` };
  return {
    errors,
    allowed: now.scales.map((scale) => tolerance * scale),
    obstacle: truncation.every((error, v) => error <= own[v]) ? now.reason : undefined,
  };
}

/** Doubles the number of channels until the tolerance holds for the whole problem. */
function convergeChannels(problem: ReducedEigenproblem): TruncatedLevels {
  const inner = { ...problem, tolerance: problem.tolerance / 2 };
  const solve = (fewer?: ChannelPass): ChannelPass => {
    const channels = 2 * (fewer?.levels.channels ?? 1);
    const tooSlow = `${channels} channels would be too slow. Loosen the tolerance, or solve the problem directly.`;
    if (channels > MOST_CHANNELS) throw new LimitError(tooSlow);
    const range = fewer?.levels.reduction.range ?? problem.asymptotics.range;
    const levels = truncatedLevels(inner, channels, range, { orMore: true });
    return { values: levels.values, levels };
  };
  const { best, errors, reason } = convergeSequence<ChannelPass>({
    tolerance: problem.tolerance,
    step: () => ({ solve }),
    change: (pass, other) => changeOf(pass.levels, other.levels),
    estimate: (passes) => estimate(problem, passes),
  });
  const reasons = [...new Set([best.levels.missing, reason])].filter(Boolean).join(" ");
  const finite = errors.map((error) => Math.min(Number.MAX_VALUE, error));
  return { ...best.levels, errors: finite, converged: !reasons, reason: reasons || undefined };
}

function toResult(levels: TruncatedLevels): ReducedEigenResult {
  const { converged, reason, values, errors, errorsCover, indices, states, threshold, unknowns, notes } = levels;
  const { channels, reduction, lineStates } = levels;
  const result = { converged, reason, values, errors, errorsCover, indices, states, threshold, unknowns, notes };
  return { ...result, channels, reduction, lineStates };
}

/**
 * The levels of L u = E u by Kantorovich's method. With `channels` the values and errors are those of the truncated
 * system, whose levels are upper bounds; without, those of the whole problem.
 */
export function solveReduced(domain: Ranges, equation: Equation, options: ReducedEigenOptions): ReducedEigenResult {
  new Argument(options).allow([...REDUCE_KEYS, "count", "below", "near", "threshold", "range"]);
  const problem = readProblem(domain, equation, options);
  if (options.channels === undefined) return toResult(convergeChannels(problem));
  const levels = truncatedLevels(problem, options.channels, problem.asymptotics.range);
  const edge = problem.window.below ?? levels.values.at(-1) ?? -Infinity;
  if (levels.reduction.floorOfOmitted > edge) return toResult(levels);
  const note = `The curve of channel ${levels.channels + 1} dips below these levels, so the whole problem may have more among them.`;
  return { ...toResult(levels), notes: [...levels.notes, note] };
}

/** Bounds on the lowest level from one channel: without its H (Born-Oppenheimer), and with it (Born-Huang). */
export function adiabaticBounds(
  domain: Ranges,
  equation: Equation,
  options: Omit<ReducedEigenOptions, "channels" | "count" | "below" | "near">,
): AdiabaticBounds {
  new Argument(options).allow([...REDUCE_KEYS.filter((key) => key !== "channels"), "threshold", "range"]);
  const problem = readProblem(domain, equation, { ...options, count: 1 });
  const lower = truncatedLevels(problem, 1, problem.asymptotics.range, { uncoupled: true });
  return { lower: toResult(lower), upper: toResult(truncatedLevels(problem, 1, problem.asymptotics.range)) };
}
