import { brief } from "@kantor/base";
import type { Solution } from "@kantor/fem";
import type { Range } from "../../problem/domain.ts";
import { solveEigen } from "../../problem/eigen.ts";
import { inWindow, type Window } from "../../solve/levels.ts";
import type { EigenResult } from "../../types.ts";
import { onLine, type Split } from "../split.ts";
import type { ReductionVariant } from "../table/channels.ts";
import { AdaptiveReduction } from "../table/reduction.ts";
import type { ReducedEigenResult, ReduceOptions } from "../types.ts";
import type { Asymptotics } from "./asymptotics.ts";
import { cutoffsOf, drifts, mostLevels, type Cutoff } from "./cutoff.ts";

/** A request for levels, apart from the number of channels. */
export interface ReducedEigenproblem extends Pick<ReduceOptions, "memory" | "fastGrid"> {
  readonly split: Split;
  readonly window: Window;
  readonly asymptotics: Asymptotics;
  readonly tolerance: number;
}

/** The levels of a system with a given number of channels. */
export interface TruncatedLevels extends ReducedEigenResult {
  readonly reduction: AdaptiveReduction;
  /** What the tolerance is relative to, for each level. */
  readonly scales: number[];
  /** The continuum kept the window from being filled. */
  readonly isShort: boolean;
}

/** The accuracy of the table before any level is known. */
const FIRST_TABLE = 1e-4;

/** max(|E|, floor), with the floor as for any level: its kinetic energy or half the spacing, and 1 at most. */
function scalesOf({ stiffness }: Split, values: readonly number[], states: readonly Solution[]): number[] {
  const spacing = values.length > 1 ? (values.at(-1)! - values[0]) / (values.length - 1) : 0;
  const kinetic = (state: Solution): number =>
    state.integrate(({ point, gradient }) => onLine(stiffness, point)[0] * gradient.reduce((s, [x]) => s + x * x, 0));
  return values.map((value, v) =>
    Math.abs(value) >= 1
      ? Math.abs(value)
      : Math.max(Math.abs(value), Math.min(1, Math.max(kinetic(states[v]), spacing / 2))),
  );
}

/** The bound levels of the window, from the line as it stands. */
function lineLevels(
  { split, window, asymptotics, memory }: ReducedEigenproblem,
  reduction: AdaptiveReduction,
  tolerance: number,
): EigenResult {
  const { threshold } = asymptotics;
  const asked = (window.below ?? window.near ?? -Infinity) >= threshold ? { below: threshold } : window;
  const line = solveEigen({ [split.along]: reduction.range }, reduction.equation, { ...asked, tolerance, memory });
  const chosen = inWindow(
    line.values.filter((value, v) => value + line.errors[v] < threshold),
    window,
  );
  const pick = <T>(list: T[]): T[] => chosen.map((v) => list[v]);
  return {
    ...line,
    values: pick(line.values),
    errors: pick(line.errors),
    indices: pick(line.indices),
    states: pick(line.states),
  };
}

function shortfall(
  { window: { count, below, near }, asymptotics }: ReducedEigenproblem,
  found: number,
  sure: boolean,
  range: Range,
): string | undefined {
  const where = `the continuum, which begins at ${brief(asymptotics.threshold)}`;
  const unsure = `A level too weakly bound to fit in [${range.map(brief).join(", ")}] cannot be ruled out.`;
  if (found < (count ?? 0)) {
    const some = `Only ${found} of the ${count} levels asked for ${found === 1 ? "lies" : "lie"}`;
    const fault = `${found === 0 ? "No bound level lies" : some} below ${where}.`;
    return sure ? fault : `${fault} ${unsure}`;
  }
  const edge = below ?? near!;
  if (edge > asymptotics.threshold + 1e-9 * Math.abs(edge))
    return `The value ${brief(edge)} lies in ${where}. Only bound levels are listed.`;
  return sure ? undefined : `The levels reach up to ${where}. ${unsure} Ask for those below a lower value.`;
}

/** How far a cut should move for the levels found, and for any up to `edge` that it may hide; 0 if it may stay. */
function neededMove(
  cut: Cutoff,
  { values, states }: EigenResult,
  allowed: number[],
  edge: number,
  tolerance: number,
): number {
  const moves = values.map((value, v) => {
    const share = cut.error(states[v], value) / (0.1 * allowed[v]);
    return share > 1 ? (cut.decayLength(value) * Math.log(100 * share)) / 2 : 0;
  });
  const missing = edge > (values.at(-1) ?? -Infinity) ? Math.log(1 / tolerance) / 2 - cut.depth(edge) : 0;
  return Math.max(0, ...moves, cut.hidesWell(edge) ? Infinity : 0, cut.isFar ? 0 : missing * cut.decayLength(edge));
}

export function truncatedLevels(
  search: ReducedEigenproblem,
  channels: number,
  range: Range,
  variant: ReductionVariant = {},
): TruncatedLevels {
  const { split, window, asymptotics, tolerance, memory, fastGrid } = search;
  const { threshold } = asymptotics;
  const first = { tolerance: Math.max(tolerance, FIRST_TABLE), active: window.count ?? 4, range };
  const reduction = new AdaptiveReduction(
    split,
    { ...first, along: split.along, channels, memory, fastGrid },
    { ...variant, planned: Math.max(tolerance, 1e-5) },
  );
  const sharp = Math.max(1e-16, 0.4 * tolerance);
  // Solutions that only guide the refinement need less.
  let accuracy = tolerance < 1e-9 ? 1e4 * tolerance : sharp;
  for (let step = 0, best = Infinity, stalls = 0; ; step++) {
    const line = lineLevels(search, reduction, accuracy);
    const { values, states } = line;
    const scales = scalesOf(split, values, states);
    const allowed = scales.map((scale) => tolerance * scale);
    const cuts = cutoffsOf(split, asymptotics, reduction);
    const top = window.near === undefined ? values.at(-1)! : Math.max(values.at(-1)!, 2 * window.near - values[0]);
    const isShort =
      cuts.length > 0 &&
      (values.length < (window.count ?? 0) || (window.below ?? top) >= threshold - 1e-9 * Math.abs(threshold));
    const sure =
      !isShort ||
      (cuts.every((cut) => cut.isFlat) && mostLevels(split, reduction, threshold) <= (line.indices.at(-1) ?? 0));
    const edge = isShort ? (values.at(-1) ?? -Infinity) : (window.below ?? top);
    const moves = cuts.map((cut) => (sure || cut.isFar ? neededMove(cut, line, allowed, edge, tolerance) : Infinity));
    if (step < 40 && moves.some((move) => move > 0)) {
      reduction.extend(
        cuts.reduce((wider, cut, k) => (moves[k] > 0 ? cut.moved(wider, moves[k]) : wider), reduction.range),
      );
      continue;
    }

    const isRough = accuracy > sharp;
    const others = values.map((value, v) =>
      cuts.reduce((sum, cut) => sum + cut.error(states[v], value), isRough ? 0.4 * allowed[v] : line.errors[v]),
    );
    const errors = reduction.errors(states).map((error, v) => error + others[v]);
    const excess = Math.max(0, ...errors.map((error, v) => error / allowed[v]));
    [best, stalls] = excess < 0.7 * best ? [excess, 0] : [best, stalls + 1];
    const aims = allowed.map((error) => error / 2);
    const changed = excess > 1 && stalls < 4 && step < 60 && reduction.improve(states, aims);
    accuracy = sharp;
    if (changed || isRough) continue;
    const hidden = !isShort && window.below !== undefined && cuts.some((cut) => cut.isFar && cut.depth(edge) < 3);
    const cause =
      line.reason ?? `The tolerance was not reached: the couplings could not be made more accurate. ${reduction.mend}`;
    const slanted = Number.isFinite(threshold) && drifts(split, reduction);
    const slant = `The lowest fast state keeps moving with ${split.along}, so levels could be sought only below ${brief(threshold)}, short of the continuum. Use coordinates that follow it.`;
    const missing = isShort || hidden ? shortfall(search, values.length, sure && !hidden, reduction.range) : undefined;
    const reason = (missing && slanted ? slant : missing) ?? (excess > 1 ? cause : undefined);
    return {
      ...line,
      converged: !reason,
      reason,
      errors,
      states: states.map((state) => reduction.expand(state)),
      threshold: Number.isFinite(threshold) && !slanted ? threshold : undefined,
      channels: reduction.channels,
      reduction,
      lineStates: states,
      scales,
      isShort,
    };
  }
}
