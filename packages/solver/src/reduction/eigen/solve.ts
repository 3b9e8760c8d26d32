import { Argument, InputError, LimitError } from "@kantor/base";
import { readWindow } from "../../problem/eigen.ts";
import { readTask } from "../../problem/task.ts";
import type { Equation, Ranges } from "../../types.ts";
import { splitEquation } from "../split.ts";
import { checkRange, REDUCE_KEYS } from "../table/reduction.ts";
import type { AdiabaticBounds, ReducedEigenOptions, ReducedEigenResult } from "../types.ts";
import { findAsymptotics } from "./asymptotics.ts";
import { truncatedLevels, type ReducedEigenproblem, type TruncatedLevels } from "./truncated.ts";

const MOST_CHANNELS = 128;

function readSearch(domain: Ranges, equation: Equation, options: ReducedEigenOptions): ReducedEigenproblem {
  const { along, memory, fastGrid, threshold } = options;
  const { tolerance } = readTask("eigen", domain, equation, { tolerance: options.tolerance, memory }, []);
  const [window, split] = [readWindow(options), splitEquation(domain, equation, along)];
  if (threshold !== undefined && !(typeof threshold === "number" && threshold > -Infinity))
    throw new InputError(`The threshold is ${String(threshold)}, but it must be a number.`, ["threshold"]);
  if (options.range !== undefined) checkRange(options.range, split);
  return { split, window, tolerance, memory, fastGrid, asymptotics: findAsymptotics(split, tolerance, options) };
}

function toResult(levels: TruncatedLevels): ReducedEigenResult {
  const { converged, reason, values, errors, errorsCover, indices, states, threshold, unknowns, notes } = levels;
  const { channels, reduction, lineStates } = levels;
  const result = { converged, reason, values, errors, errorsCover, indices, states, threshold, unknowns, notes };
  return { ...result, channels, reduction, lineStates };
}

/** What further channels would lower each level by, from its last three values as their number doubled. */
function truncationErrors([now, last, earlier]: readonly (TruncatedLevels | undefined)[]): number[] {
  return now!.values.map((value, v) => {
    const at = (other?: TruncatedLevels): number => other?.values[other.indices.indexOf(now!.indices[v])] ?? Infinity;
    const [step, before] = [Math.abs(at(last) - value), Math.abs(at(earlier) - at(last))];
    if (!Number.isFinite(step + before)) return Infinity;
    // The steps fall as a power of the number of channels, which is not trusted to exceed the fourth.
    const ratio = Math.max(1 / 16, step <= now!.errors[v] ? 0 : Math.min(0.9, step / before));
    return Math.max((2 * step * ratio) / (1 - ratio), now!.reduction.omitted(now!.lineStates[v], value));
  });
}

/** Doubles the number of channels until the tolerance holds for the whole problem. */
function convergedLevels(search: ReducedEigenproblem): ReducedEigenResult {
  const inner = { ...search, tolerance: search.tolerance / 2 };
  const history: TruncatedLevels[] = [];
  let [best, cause]: [ReducedEigenResult | undefined, string] = [undefined, "More would be too slow."];
  for (let channels = 2; channels <= 1.2 * MOST_CHANNELS; channels = 2 * history[0].channels) {
    try {
      const range = history[0]?.reduction.range ?? search.asymptotics.range;
      history.unshift(truncatedLevels(inner, channels, range, { orMore: true }));
    } catch (error) {
      if (!best || !(error instanceof LimitError)) throw error;
      cause = error.message;
      break;
    }
    const [now, last, earlier] = history.splice(0, 4, ...history.slice(0, 3));
    const truncation = truncationErrors(history);
    const errors = now.errors.map((error, v) => Math.min(Number.MAX_VALUE, error + truncation[v]));
    best = { ...toResult(now), errors };
    // A channel that was left out and is open somewhere could hold levels of its own.
    const edge = Math.min(search.asymptotics.threshold, now.isShort ? Infinity : (search.window.below ?? -Infinity));
    const complete = earlier && last.values.length === now.values.length && now.reduction.floorOfOmitted > edge;
    if (!complete) continue;
    if (errors.every((error, v) => error <= search.tolerance * now.scales[v]))
      return now.isShort ? best : { ...best, converged: true, reason: undefined };
    if (!now.converged && truncation.every((error, v) => error <= now.errors[v])) return best;
  }
  const reason = `The tolerance was not reached with ${best!.channels} channels. ${cause} Loosen it, or solve the problem directly.`;
  return { ...best!, converged: false, reason };
}

/**
 * The levels of L u = E u by Kantorovich's method. With `channels` the values and errors are those of the truncated
 * system, whose levels are upper bounds; without, those of the whole problem.
 */
export function solveReduced(domain: Ranges, equation: Equation, options: ReducedEigenOptions): ReducedEigenResult {
  new Argument(options).allow([...REDUCE_KEYS, "count", "below", "near", "threshold", "range"]);
  const search = readSearch(domain, equation, options);
  if (options.channels === undefined) return convergedLevels(search);
  const levels = truncatedLevels(search, options.channels, search.asymptotics.range);
  const edge = search.window.below ?? levels.values.at(-1) ?? -Infinity;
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
  const search = readSearch(domain, equation, { ...options, count: 1 });
  const lower = truncatedLevels(search, 1, search.asymptotics.range, { uncoupled: true });
  return { lower: toResult(lower), upper: toResult(truncatedLevels(search, 1, search.asymptotics.range)) };
}
