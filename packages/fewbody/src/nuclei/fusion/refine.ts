import type { Settings } from "./check.ts";
import { runPass, type Task } from "./pass.ts";
import { resolution } from "./radial/mesh.ts";
import type { Series } from "./series.ts";

/** The relative error that all passes share: the round-off of the potential, and that of the Coulomb waves. */
const ROUND_OFF = 5e-12;
/** In mb. Below it the terms of a sum leave the range of floating-point numbers. */
export const SMALLEST = 1e-280;

/** A series with the errors of its sum and of its mean spin. */
export interface Sum {
  readonly series: Series;
  readonly error: number;
  readonly spinError: number;
  /** The larger of the two, as the tolerance measures it. */
  readonly relative: number;
}

/**
 * The error of the finer series is taken to be that of the coarser, term by term so that nothing cancels. To that comes
 * a relative error that both may share.
 */
function compare(coarse: Series, series: Series, hasTail: boolean, shared: number): Sum {
  const { sum, meanSpin, terms } = series;
  const unknown = { series, error: Infinity, spinError: Infinity, relative: Infinity };
  if (!series.isComplete) return unknown;
  if (series.isOpen && sum < SMALLEST) return { ...unknown, error: 2 * SMALLEST };
  if (sum === 0) return { series, error: 0, spinError: 0, relative: 0 };
  let error = hasTail ? 10 * series.tail.reduce((a, b) => a + b, 0) : 0;
  let moment = error * (terms.length - meanSpin);
  for (let l = 0; l < Math.max(terms.length, coarse.terms.length); l++) {
    const gap = Math.abs((terms[l] ?? 0) - (coarse.terms[l] ?? 0)) + shared * (terms[l] ?? 0);
    error += gap;
    moment += gap * Math.abs(l - meanSpin);
  }
  const spinError = moment / sum + shared * meanSpin;
  return { series, error, spinError, relative: Math.max(error / sum, spinError / Math.max(1, meanSpin)) };
}

/**
 * Makes passes, each a hundred times finer, over the energies at which the last two disagree. The `surveys` are the
 * series of the first pass, which looks past the stopping rules.
 */
export function refine(
  task: Task,
  { sum, tolerance }: Settings,
  expected: number,
): { sums: Sum[]; surveys: readonly Series[]; unknowns: number } {
  const byRules = sum === "ccfull";
  const goal = Math.max(tolerance, 3 * ROUND_OFF);
  const negligible = byRules ? undefined : Math.min(goal, 1e-4) / 500;
  let accuracy = Math.min(1e-5, goal / 10);
  const first = runPass(task, resolution(accuracy), { byRules, negligible: negligible ?? 1e-4 }, expected);
  const sums: Sum[] = first.series.map((series) => ({
    series,
    error: Infinity,
    spinError: Infinity,
    relative: Infinity,
  }));
  let { unknowns } = first;
  let pending = [...sums.keys()];
  while (pending.length > 0 && (accuracy /= 100) > 5e-17) {
    const needed = Math.max(...pending.map((k) => sums[k].series.terms.length - 1));
    const beams = pending.map((k) => task.beams[k]);
    const pass = runPass({ ...task, beams }, resolution(accuracy), { byRules, negligible }, needed);
    // A grid that was good enough for both passes is the same in both.
    const shared = ROUND_OFF + 10 * accuracy;
    pending.forEach((k, j) => (sums[k] = compare(sums[k].series, pass.series[j], !byRules, shared)));
    pending = pending.filter((k) => sums[k].relative > goal && sums[k].relative < Infinity);
    unknowns = pass.unknowns;
  }
  return { sums, surveys: first.series, unknowns };
}
