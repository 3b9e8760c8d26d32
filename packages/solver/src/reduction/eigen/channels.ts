import { LimitError } from "@kantor/base";
import { convergeSequence, tailBound, type Pass, type PassEstimate } from "@kantor/numerics";
import type { ReducedEigenproblem } from "./problem.ts";
import { truncatedLevels, type TruncatedLevels } from "./truncated.ts";

interface ChannelPass extends Pass {
  readonly levels: TruncatedLevels;
}

/** Doubling from 2 reaches 128, and a few more are taken where that keeps an eigenspace whole. */
const MOST_CHANNELS = 153;
/** The levels fall as a power of the number of channels, which is not trusted to exceed the fourth. */
const LEAST_RATIO = 2 ** -4;

/** The change of each level, which is known by its index. */
const changeOf = ({ values, indices }: TruncatedLevels, other: TruncatedLevels): number[] =>
  values.map((value, v) => Math.abs(value - (other.values[other.indices.indexOf(indices[v])] ?? Infinity)));

/** The errors for the whole problem, from the last three numbers of channels. */
function estimate(
  { window, asymptotics, tolerance }: ReducedEigenproblem,
  [now, last, earlier]: readonly TruncatedLevels[],
): PassEstimate {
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
export function convergeChannels(problem: ReducedEigenproblem): TruncatedLevels {
  const inner = { ...problem, tolerance: problem.tolerance / 2 };
  const solve = (fewer?: ChannelPass): ChannelPass => {
    const channels = 2 * (fewer?.levels.channels ?? 1);
    if (channels > MOST_CHANNELS)
      throw new LimitError(
        `${channels} channels would be too slow. Loosen the tolerance, or solve the problem directly.`,
      );
    const range = fewer?.levels.reduction.range ?? problem.asymptotics.range;
    const levels = truncatedLevels(inner, channels, range, { orMore: true });
    return { values: levels.values, levels };
  };
  const { best, errors, reason } = convergeSequence<ChannelPass>({
    tolerance: problem.tolerance,
    step: () => ({ solve }),
    change: (pass, other) => changeOf(pass.levels, other.levels),
    estimate: (passes) =>
      estimate(
        problem,
        passes.map(({ levels }) => levels),
      ),
  });
  const reasons = [...new Set([best.levels.missing, reason])].filter(Boolean);
  return {
    ...best.levels,
    errors: errors.map((error) => Math.min(Number.MAX_VALUE, error)),
    converged: reasons.length === 0,
    reason: reasons.join(" ") || undefined,
  };
}
