import { ConvergenceError, type Accuracy } from "@kantor/base/public";
import { convergeSequence, type Pass } from "@kantor/numerics/public";
import type { RefinedVerdict } from "../../result.ts";
import { bytesFor, solveOnGrid } from "./pass.ts";
import { sizesAt, type FaddeevModel, type FaddeevSolution, type Sizes } from "./plan.ts";

export interface Numbers {
  /** These three have one entry for each system. */
  readonly energies: number[];
  readonly kineticEnergies: number[];
  readonly thresholds: number[];
  readonly observed: number[];
}

export interface Bound extends Omit<RefinedVerdict, "notes"> {
  readonly values: Numbers;
  readonly errors: Numbers;
  /** The best, and the two before it. There are none if a system is unbound, and then no values but the thresholds. */
  readonly solutions: readonly FaddeevSolution[];
}

type FaddeevPass = Pass & Pick<Bound, "solutions">;

/** Grids in a row that have no answer, after which no finer one is tried. */
const MOST_MISSES = 4;

/** Ends the refinement. */
class Unbound extends Error {}

/** The lowest states on finer and finer grids, each of which starts from the last. */
export function solveBound(model: FaddeevModel, accuracy: Accuracy): Bound {
  const { names } = model;
  const count = names.length;
  let last: FaddeevSolution | undefined;
  let [misses, failures, answers] = [0, 0, 0];
  const nothing: FaddeevPass = { values: [NaN], solutions: [] };

  function solve(sizes: Sizes, previous?: FaddeevPass): FaddeevPass {
    const found = solveOnGrid(model, sizes, Math.min(1e-5, accuracy.tolerance / 30), last);
    failures = found ? 0 : failures + 1;
    if (failures === MOST_MISSES && answers < 3) {
      throw new ConvergenceError(
        "The search for the energy failed on four grids in a row. The repulsive core may be too hard for momentum space.",
      );
    }
    if (!found) return nothing;
    const { grid, states, pairs } = (last = found);
    const loose = states.findIndex(({ energy }, s) => energy >= pairs[s].energy);
    misses = loose < 0 ? 0 : misses + 1;
    if (misses === MOST_MISSES) throw new Unbound(names[loose]);
    if (loose >= 0) return nothing;
    answers++;
    const observed = model.observe?.(grid, states) ?? [];
    const all = [
      ...states.map((state) => [state.energy, state.energyError]),
      ...states.map((state) => [state.kineticEnergy, state.kineticError]),
      ...pairs.map((state) => [state.energy, state.energyError]),
      ...observed.map((value) => [value, value * Math.max(...states.map(({ residual }) => residual))]),
    ];
    return {
      values: all.map(([value]) => value),
      errors: all.map(([, error]) => error),
      solutions: [found, ...(previous?.solutions.slice(0, 2) ?? [])],
    };
  }

  const named = (list: readonly number[]): Numbers => ({
    energies: list.slice(0, count),
    kineticEnergies: list.slice(count, 2 * count),
    thresholds: list.slice(2 * count, 3 * count),
    observed: list.slice(3 * count),
  });
  try {
    const { best, errors, ...verdict } = convergeSequence<FaddeevPass>({
      ...accuracy,
      // Errors of several kinds and both signs are at work, and may cancel between two grids.
      caution: 1,
      patience: 3,
      floor: (i, values) => (i < count ? Math.min(1, values[count + i] / 10) : i >= 3 * count ? 1 : Number.MAX_VALUE),
      step(level) {
        if (level >= model.levels || failures === MOST_MISSES) return undefined;
        const sizes = sizesAt(level);
        const unknowns = sizes.p * sizes.q * sizes.cosines * model.components.length;
        return { unknowns, bytes: bytesFor(model, sizes), solve: (previous) => solve(sizes, previous) };
      },
    });
    return { ...verdict, values: named(best.values), errors: named(errors), solutions: best.solutions };
  } catch (error) {
    if (!(error instanceof Unbound)) throw error;
    return {
      converged: false,
      reason: `No level of ${error.message} was found below the threshold: the system is unbound, or too weakly bound for these grids.`,
      unknowns: last!.grid.size,
      steps: [],
      values: { ...named([]), thresholds: last!.pairs.map(({ energy }) => energy) },
      errors: named([]),
      solutions: [],
    };
  }
}
