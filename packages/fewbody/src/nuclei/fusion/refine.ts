import { LimitError, sum } from "@kantor/base/public";
import { convergeSequences, type Pass, type PassEstimate, type SequenceResult } from "@kantor/numerics/public";
import type { Settings } from "./check.ts";
import { MOST_WAVES, runPass, type Task } from "./pass.ts";
import { resolution } from "./radial/mesh.ts";
import type { Series } from "./series.ts";

/** The relative error that all passes share: the round-off of the potential, and that of the Coulomb waves. */
const ROUND_OFF = 5e-12;
/** No finer pass is made once the relative error is this near to round-off. */
const BEST_ERROR = 3 * ROUND_OFF;
/** Each pass aims at an accuracy that is this much finer, down to the finest that double precision can use. */
const [GAIN, FINEST] = [100, 5e-17];
/** In mb. Below it the terms of a sum leave the range of floating-point numbers. */
const SMALLEST = 1e-280;

/** The partial waves at one energy in MeV. Its values are the cross section and the mean spin. */
export interface SummedWaves extends Pass {
  readonly energy: number;
  readonly series: Series;
  readonly accuracy: number;
}

/** The distances of the sum and of the mean spin from those of other terms, term by term so that nothing cancels. */
function distances(series: Series, gap: (l: number) => number, count: number): [number, number] {
  const { meanSpin } = series;
  const gaps = Array.from({ length: count }, (_, l) => Math.abs(gap(l)));
  return [sum(gaps), series.sum && sum(gaps.map((own, l) => own * Math.abs(l - meanSpin))) / series.sum];
}

function change({ series }: SummedWaves, { series: other }: SummedWaves): number[] {
  const count = Math.max(series.terms.length, other.terms.length);
  return distances(series, (l) => (series.terms[l] ?? 0) - (other.terms[l] ?? 0), count);
}

const relativeError = ({ sum, meanSpin }: Series, [error, spinError]: readonly number[]): number =>
  Math.max(error && error / sum, spinError / Math.max(1, meanSpin));

/** The error of a pass is taken to be that of the far coarser one before it, with what both may share and any tail. */
function estimate(pass: SummedWaves, changes: readonly number[], hasTail: boolean): PassEstimate {
  const { energy, series, accuracy } = pass;
  const { terms, meanSpin } = series;
  const at = `at ${energy} MeV`;
  if (!series.isComplete) {
    const obstacle = `The sum ${at} has not converged by l = ${MOST_WAVES}. Lower the energy.`;
    return { errors: [Infinity, Infinity], obstacle };
  }
  if (series.isOpen && series.sum < SMALLEST) {
    const obstacle = `The cross section ${at} is below ${SMALLEST} mb, too small to compute. Start at a higher energy.`;
    return { errors: [2 * SMALLEST, Infinity], obstacle };
  }
  if (series.sum === 0) return { errors: [0, 0] };
  // Interpolation nodes that were good enough for both passes are the same in both.
  const share = ROUND_OFF + 10 * accuracy;
  const shared = distances(series, (l) => share * terms[l], terms.length);
  const tail = hasTail ? 10 * sum(series.tail) : 0;
  const errors = [
    changes[0] + shared[0] + tail,
    changes[1] + shared[1] + share * meanSpin + (tail * (terms.length - meanSpin)) / series.sum,
  ];
  const relative = relativeError(series, errors);
  if (relative > BEST_ERROR && accuracy / GAIN > FINEST) return { errors };
  const obstacle = `The tolerance was not reached: round-off leaves a relative error of ${relative.toExponential(1)} ${at}. Loosen the tolerance.`;
  return { errors, obstacle };
}

/** An excitation function with its errors. */
export interface Refined {
  readonly sums: SequenceResult<SummedWaves>[];
  /** From the first pass, which looks past the stopping rules. */
  readonly firstSeries: readonly Series[];
  /** Why the worst energy has missed the tolerance. */
  readonly reason?: string;
  readonly unknowns: number;
}

/** Refines all energies together, each as far as it needs. The first mesh serves l up to `expected`. */
export function refine(task: Task, { energies, tolerance, sum: rule }: Settings, expected: number): Refined {
  const byRules = rule === "ccfull";
  const goal = Math.max(tolerance, BEST_ERROR);
  const negligible = byRules ? undefined : Math.min(goal, 1e-4) / 500;
  const coarsest = Math.min(1e-5, goal / 10);
  const first = runPass(task, resolution(coarsest), { byRules, negligible: negligible ?? 1e-4 }, expected);
  let latest = first;

  const sums = convergeSequences<SummedWaves>(energies.length, {
    tolerance,
    floor: (index) => (index === 0 ? 0 : 1),
    change,
    estimate: ([pass], [changes]) => (changes ? estimate(pass, changes, !byRules) : { errors: [Infinity, Infinity] }),
    step(level) {
      const accuracy = coarsest / GAIN ** level;
      if (accuracy <= FINEST) return undefined;
      return {
        solve(indices, previous) {
          if (level > 0) {
            const lastWave = Math.max(...previous.map((pass) => (pass?.series.terms.length ?? 0) - 1));
            const beams = indices.map((k) => task.beams[k]);
            latest = runPass({ ...task, beams }, resolution(accuracy), { byRules, negligible }, lastWave);
          }
          return latest.series.map((series, j) => ({
            values: [series.sum, series.meanSpin],
            energy: energies[indices[j]],
            series,
            accuracy,
          }));
        },
      };
    },
  });
  const errorOf = ({ best, errors }: SequenceResult<SummedWaves>): number => relativeError(best.series, errors);
  const { reason } = sums.reduce((worst, next) => (errorOf(next) >= errorOf(worst) ? next : worst));
  if (latest === first) throw new LimitError(reason!);
  return { sums, firstSeries: first.series, reason, unknowns: latest.unknowns };
}
