import { largest } from "@kantor/base";
import type { AdaptiveStep, Estimated, Solution } from "@kantor/fem";
import { bounds, tensorGrid } from "@kantor/mesh";
import { distinctWithin } from "../../plan/axis.ts";
import type { Range } from "../../problem/domain.ts";
import type { AdaptiveReduction } from "../../reduction/table/reduction.ts";
import { toResult, type Solved } from "../amplitudes.ts";
import { solveLine } from "../batch.ts";
import { spanOf } from "../line.ts";
import type { ScatteringResult } from "../types.ts";
import { reducedLine } from "./line.ts";
import { SHARES, type ReducedScattering } from "./plan.ts";
import { tableErrors, type WaveGoal } from "./table-errors.ts";
import { joinTails, type Tails } from "./tails.ts";

/** The range of the table that is used, and the tails beyond its ends. */
export interface TailedRange {
  readonly range: Range;
  readonly tails: readonly (Tails | undefined)[];
}

/** One energy in a given number of channels, with the table on one range. */
export interface RangeSolution extends TailedRange {
  readonly solved: Solved;
  readonly result: ScatteringResult;
  readonly channels: number;
  /** Of the line and the table. */
  readonly errors: number[];
  /** Why those errors are no lower. */
  readonly obstacle: string;
}

/** The table is refined for this many waves at most, those with the largest errors. */
const MOST_GOALS = 16;

/** The largest ratio of an error to what the tolerance allows. */
export const shareOf = (errors: readonly number[], { allowed }: Solved): number =>
  largest(errors.map((error, k) => error / allowed[k]));

/** A wave as a function of all coordinates, on the part of its mesh that the table covers. */
function expanded(reduction: AdaptiveReduction, wave: Solution, range: Range): Solution {
  const nodes = [range[0], ...distinctWithin(wave.mesh.coordinates, range), range[1]];
  const { from, to } = bounds(wave.mesh);
  const mesh = tensorGrid([nodes.filter((z) => z >= from[0] && z <= to[0])], { axes: wave.mesh.axes });
  return reduction.expand({ ...wave, mesh, imaginary: { ...wave.imaginary!, mesh } });
}

function solveOnTable(
  problem: ReducedScattering,
  reduction: AdaptiveReduction,
  { range, tails }: TailedRange,
): AdaptiveStep<Estimated & { solutions: Omit<RangeSolution, "obstacle">[] }, WaveGoal[]> {
  const regions = tails.map((own) => own && joinTails(problem.split, reduction, own));
  const { energies, pathOf, tolerance, memory, linearSolver } = problem;
  const options = { tolerance: SHARES.line * tolerance, memory, linearSolver };
  const line = reducedLine(reduction, range, regions, spanOf(energies), options);
  const found = solveLine(line, energies, pathOf).map((own) => {
    const solved = { ...own, allowed: own.allowed.map((error) => error / SHARES.line) };
    const result = toResult(solved, solved.errors);
    const allowed = solved.allowed.map((error) => SHARES.table * error);
    return { solved, result, ...tableErrors(reduction, range, result, allowed) };
  });
  const solutions = found.map(({ solved, result, errors }) => ({
    range,
    tails,
    solved,
    result: { ...result, steps: undefined, waves: result.waves.map((wave) => expanded(reduction, wave, range)) },
    channels: reduction.channels,
    errors: errors.map((error, k) => error + solved.errors[k]),
  }));
  const shares = found.map(({ errors, solved }) => shareOf(errors, solved));
  return {
    result: { solutions, errors: shares, converged: true, unknowns: reduction.fastUnknowns, notes: [] },
    excess: largest(shares) / SHARES.table,
    indicators: found.flatMap(({ goals }) => goals),
  };
}

/** Solves with the table on one range, and refines it for the waves that are found. */
export function solveOnRange(
  problem: ReducedScattering,
  reduction: AdaptiveReduction,
  range: TailedRange,
): RangeSolution[] {
  const refine = (goals: WaveGoal[]): boolean => {
    const worst = goals.sort((a, b) => b.error / b.allowed - a.error / a.allowed).slice(0, MOST_GOALS);
    const [parts, aims] = [worst.map(({ part }) => part), worst.map(({ allowed }) => allowed / 2)];
    return reduction.improve(parts, aims);
  };
  const { solutions, reason } = reduction.adaptTo(() => solveOnTable(problem, reduction, range), refine);
  const usual = `The tolerance was not reached: ${reduction.causes.stalled}`;
  return solutions.map((solution) => ({ ...solution, obstacle: reason ?? solution.solved.reason ?? usual }));
}
