import { Argument } from "@kantor/base";
import type { Equation, Ranges } from "../../types.ts";
import { REDUCE_KEYS } from "../table/reduction.ts";
import type { AdiabaticBounds, ReducedEigenOptions, ReducedEigenResult } from "../types.ts";
import { convergeChannels } from "./channels.ts";
import { readProblem } from "./problem.ts";
import { truncatedLevels, type TruncatedLevels } from "./truncated.ts";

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
