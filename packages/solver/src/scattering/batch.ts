import { InputError, largest, reportProgress, type InputPath } from "@kantor/base";
import { adapt, type AdaptiveStep, type Estimated, type Layout, type Refiner } from "@kantor/fem";
import { withOpenEnds } from "../equation/sides.ts";
import { route } from "../problem/route.ts";
import { discretiseWithin } from "../problem/task.ts";
import { solveOnce, type ScatteringStep, type Solved } from "./amplitudes.ts";
import { fastestWave } from "./end.ts";
import { checkEnergy, lowestThreshold, type Line } from "./line.ts";
import { lineMatrices, type LineMatrices } from "./matrices.ts";
import { planScattering } from "./plan.ts";
import type { Incidence, OpenBoundary } from "./system.ts";

/** Energies that share their matching radii and their mesh, from the highest down. */
interface Batch {
  readonly energies: number[];
  /** That of the matching radius of each end. */
  indices: number[];
}

/** Energies that are to be solved, with the error in S that the waves beyond the matching radii may cause. */
interface Matching {
  readonly energies: readonly number[];
  readonly aim: number;
}

/** The share of the tolerance that matching aims for, and the share above which it is to blame for a miss. */
const [MATCHING, MOST_MATCHING] = [1 / 100, 1 / 5];

/** Joins energies for as long as the radius that the lowest needs costs the highest little more. */
function gather(line: Line, energies: readonly number[], aim: number): Batch[] {
  const { ends } = line;
  const phase = (indices: readonly number[], energy: number): number =>
    ends.reduce((total, end, e) => total + end.radius(indices[e]) * fastestWave(end, energy), 60);
  const batches: Batch[] = [];
  let first: number[] = [];
  for (const energy of [...new Set(energies)].sort((a, b) => b - a)) {
    const last = batches.at(-1);
    const indices = ends.map((end, e) => end.match(energy, aim, last?.indices[e]));
    const top = last?.energies[0] ?? energy;
    if (last && phase(indices, top) <= 1.5 * phase(first, top) && phase(indices, top) <= 3 * phase(indices, energy)) {
      last.energies.push(energy);
      last.indices = indices;
    } else {
      first = last ? ends.map((end) => end.match(energy, aim)) : indices;
      batches.push({ energies: [energy], indices: first });
    }
  }
  return batches;
}

/** A solver for the energies of a batch. The mesh only grows finer, and its matrices are kept until it does. */
function solverFor(line: Line, { energies, indices }: Batch, aim: number): (energy: number) => [Solved, number] {
  const { ends } = line;
  const range: [number, number] = [...line.range];
  ends.forEach((end, e) => (range[end.side] = (2 * end.side - 1) * end.radius(indices[e])));
  const open = [0, 1].map((side) => ends.some((end) => end.side === side));
  const operator = withOpenEnds(line.task.operator, open);
  const task = { ...line.task, operator: { ...operator, complex: true } };
  const grid = planScattering(line, operator, range, energies);
  let layout: Layout | undefined;
  const refiner: Refiner = {
    layout: () => (layout ??= grid.layout()),
    refine(indicators) {
      layout = undefined;
      return grid.refine(indicators);
    },
  };
  let matrices: LineMatrices | undefined;
  const solve = (at: Incidence, given: Layout, tolerance: number, estimate: boolean): ScatteringStep => {
    if (matrices?.discrete.layout !== given) matrices = lineMatrices(discretiseWithin(task, given), task.memory);
    return solveOnce(at, matrices, tolerance, estimate);
  };

  return (energy) => {
    let first = 0;
    const boundaries = ends.map((end, e): OpenBoundary => {
      const exterior = end.exterior(indices[e], energy, aim);
      return { end, exterior, first: (first += exterior.open) - exterior.open };
    });
    const at = { line, energy, boundaries };
    let last: ScatteringStep | undefined;
    const result = route(task, {
      once: (given) => solve(at, given, task.tolerance, false),
      adaptive(tolerance) {
        const found = adapt(refiner, (given) => (last = solve(at, given, tolerance, true)));
        return { last: { ...last!, result: found }, refiner };
      },
    });
    return [result, last!.matching];
  };
}

/** One result for each energy. Where matching takes more than it was expected to, the radii move out. */
function solveEnergies(line: Line, energies: readonly number[]): Solved[] {
  const found = new Map<number, { result: Solved; matching: number; radii: string }>();
  let next: Matching = { energies, aim: MATCHING * line.task.tolerance };
  const refiner: Refiner<Matching, Matching> = {
    layout: () => next,
    refine(tighter) {
      next = tighter;
      return true;
    },
  };
  const solveAll = ({ energies: left, aim }: Matching): AdaptiveStep<Estimated, Matching> => {
    const unmatched: number[] = [];
    for (const batch of gather(line, left, aim)) {
      const radii = String(batch.indices);
      if (batch.energies.every((energy) => found.get(energy)?.radii === radii)) continue;
      const solve = solverFor(line, batch, aim);
      for (const energy of batch.energies) {
        const [result, matching] = solve(energy);
        found.set(energy, { result, matching, radii });
        reportProgress(`${found.size} of ${energies.length} energies`, found.size / energies.length);
        if (!result.converged && matching > MOST_MATCHING) unmatched.push(energy);
      }
    }
    const worst = largest(unmatched.map((energy) => found.get(energy)!.matching));
    return {
      result: { errors: [], unknowns: 0, converged: true, notes: [] },
      excess: worst / MOST_MATCHING,
      indicators: { energies: unmatched, aim: aim / (30 * Math.min(Math.max(1, worst), 1e6)) },
    };
  };
  // Each result has its own reason.
  adapt(refiner, solveAll, { mostSteps: 4, rethrow: true });
  return energies.map((energy) => found.get(energy)!.result);
}

/** As `solveEnergies`, once they are checked. NaN stands for the lowest threshold. */
export function solveLine(line: Line, energies: readonly number[], pathOf: (index: number) => InputPath): Solved[] {
  if (line.ends.length === 0) {
    throw new InputError(
      "No channel is open: toward every infinite end the potential grows, absorbs, or stays above the energy. Raise the energy above a threshold.",
      ["energy"],
    );
  }
  if (Number.isNaN(energies[0])) return solveEnergies(line, [lowestThreshold(line)]);
  energies.forEach((energy, index) => checkEnergy(line.ends, energy, pathOf(index)));
  return solveEnergies(line, energies);
}
