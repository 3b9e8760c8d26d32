import { largest } from "@kantor/base";
import type { AdaptiveStep, Solution } from "@kantor/fem";
import type { Range } from "../../problem/domain.ts";
import { solveEigen } from "../../problem/eigen.ts";
import { inWindow } from "../../solve/eigen.ts";
import type { EigenResult } from "../../types.ts";
import { onLine, type Split } from "../split.ts";
import type { ReductionVariant } from "../table/channels.ts";
import { AdaptiveReduction } from "../table/reduction.ts";
import type { TableLayout } from "../table/refiner.ts";
import type { ReducedEigenResult } from "../types.ts";
import type { ReducedEigenproblem } from "./problem.ts";
import { checkRangeOf, type RangeCheck } from "./range.ts";

/** The levels of a system with a given number of channels. */
export interface TruncatedLevels extends ReducedEigenResult, Pick<RangeCheck, "isShort" | "missing" | "wider"> {
  readonly reduction: AdaptiveReduction;
  /** The table to which the states belong. */
  readonly layout: TableLayout;
  /** What the tolerance is relative to, for each level. */
  readonly scales: number[];
}

/** The range to extend the table to, or else the states to improve it for, with the errors to aim at. */
interface TableNeeds {
  readonly wider?: Range;
  readonly states: Solution[];
  readonly aims: number[];
}

/** The accuracy of the table, and that for which the fast grid is planned, before any level is known. */
const [FIRST_TABLE, FIRST_GRID] = [1e-4, 1e-5];
/** The share of the tolerance that the line may take. */
const LINE_SHARE = 0.4;

/** max(|E|, floor), with the floor as for any level: its kinetic energy or half the spacing, and 1 at most. */
function scalesOf({ stiffness }: Split, values: readonly number[], states: readonly Solution[]): number[] {
  const spacing = values.length > 1 ? (values.at(-1)! - values[0]) / (values.length - 1) : 0;
  const kinetic = (state: Solution): number =>
    state.integrate(({ point, gradient }) => onLine(stiffness, point)[0] * gradient.reduce((s, [x]) => s + x * x, 0));
  const floor = (v: number): number => Math.min(1, Math.max(kinetic(states[v]), spacing / 2));
  return values.map(Math.abs).map((size, v) => (size >= 1 ? size : Math.max(size, floor(v))));
}

/** The bound levels of the window, from the line as it stands. */
function lineLevels(problem: ReducedEigenproblem, reduction: AdaptiveReduction, tolerance: number): EigenResult {
  const { split, window, memory, eigensolver } = problem;
  const { threshold } = problem.asymptotics;
  const asked = (window.below ?? window.near ?? -Infinity) >= threshold ? { below: threshold } : window;
  const options = { ...asked, tolerance, memory, eigensolver };
  const line = solveEigen({ [split.along]: reduction.range }, reduction.equation, options);
  const { values, errors, indices, states } = line;
  const bound = values.filter((value, v) => value + errors[v] < threshold);
  const pick = <T>(list: T[]): T[] => inWindow(bound, window).map((v) => list[v]);
  return { ...line, values: pick(values), errors: pick(errors), indices: pick(indices), states: pick(states) };
}

/** Solves the line on the present table. A `rough` solve only guides the refinement, so it needs less accuracy. */
function solveOnTable(
  problem: ReducedEigenproblem,
  reduction: AdaptiveReduction,
  rough: boolean,
): AdaptiveStep<TruncatedLevels, TableNeeds> {
  const { split, tolerance } = problem;
  const line = lineLevels(problem, reduction, rough ? 1e4 * tolerance : Math.max(1e-16, LINE_SHARE * tolerance));
  const { values, states } = line;
  const scales = scalesOf(split, values, states);
  const allowed = scales.map((scale) => tolerance * scale);
  const { errors: cutoffErrors, ...found } = checkRangeOf(problem, reduction, line, allowed);
  const { wider } = found;
  const tableErrors = wider ? values.map(() => Number.MAX_VALUE) : reduction.errors(states);
  const others = tableErrors.map((error, v) => error + cutoffErrors[v]);
  const errors = others.map((error, v) => error + line.errors[v]);
  const excess = wider || rough ? Infinity : largest(errors.map((error, v) => error / allowed[v]));
  const reason = found.missing ?? (excess > 1 ? line.reason : undefined);
  const result = { ...line, ...found, converged: !reason, reason, errors, scales, lineStates: states };
  const table = { reduction, channels: reduction.channels, layout: reduction.refiner.layout() };
  const levels = { ...result, ...table, states: states.map((state) => reduction.expand(state)) };
  const isTableGood = others.every((error, v) => error <= (1 - LINE_SHARE) * allowed[v]);
  const indicators = { wider, states: rough && isTableGood ? [] : states, aims: allowed.map((error) => error / 2) };
  return { result: levels, excess, indicators, growing: excess === Infinity };
}

/** Extends and refines the table until the levels of a given number of channels meet the tolerance. */
export function truncatedLevels(
  problem: ReducedEigenproblem,
  channels: number,
  range: Range,
  variant: ReductionVariant = {},
): TruncatedLevels {
  const { split, window, tolerance } = problem;
  const first = { ...problem, channels, range, tolerance: Math.max(tolerance, FIRST_TABLE), active: window.count ?? 4 };
  const reduction = new AdaptiveReduction(split, first, { ...variant, planned: Math.max(tolerance, FIRST_GRID) });
  let rough = tolerance < 1e-9;
  const refine = ({ wider, states, aims }: TableNeeds): boolean => {
    if (wider) {
      reduction.extend(wider);
      return true;
    }
    const changed = reduction.improve(states, aims) || rough;
    rough = false;
    return changed;
  };
  const levels = reduction.adaptTo(() => solveOnTable(problem, reduction, rough), refine);
  reduction.refiner.use(levels.layout);
  return levels;
}
