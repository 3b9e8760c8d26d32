import { brief, InputError, sum, type InputPath } from "@kantor/base";
import type { Range } from "../../problem/domain.ts";
import { solveEigen } from "../../problem/eigen.ts";
import { findAsymptotics } from "../../reduction/eigen/asymptotics.ts";
import { kineticAt, type Split } from "../../reduction/split.ts";
import type { Window } from "../../solve/eigen.ts";
import type { Resources } from "../../solve/size.ts";
import type { EigenResult } from "../../types.ts";

/** The shares of the tolerance for the mesh of the line, for the table, and for the tails. */
export const SHARES = { line: 0.1, table: 0.2, tails: 0.4 };

/** What the fast problem shows far out, before any table is made. */
interface TablePlan {
  readonly split: Split;
  /** The first range of the table. */
  readonly range: Range;
  /** For each end, whether it is infinite and has thresholds. */
  readonly radiating: readonly boolean[];
  /** The most channels that are open at an end, and at least 1. */
  readonly open: number;
  /** 2 p g/w for the slowest entering wave, which is taken to be no slower than one of the given length. */
  speed(length: number): number;
}

/** What the reductions of one problem share. */
export interface ReducedScattering extends TablePlan, Resources {
  readonly energies: readonly number[];
  /** Where an energy stands in the user's input. */
  pathOf(index: number): InputPath;
  readonly tolerance: number;
  /** The number of channels is not given, so that a degenerate level may be made whole. */
  readonly growing: boolean;
}

/** The curves are sampled at so many places in this ratio, and extrapolated inward by polynomials of this degree in 1/z. */
const [PLACES, STEP, DEGREE] = [16, 1.6, 6];

/** The value at z of the polynomial in 1/z through the given points, in Lagrange's form. */
function throughPoints(places: readonly number[], values: readonly number[], z: number): number {
  const term = (value: number, k: number): number =>
    places.toSpliced(k, 1).reduce((part, other) => (part * (1 / z - 1 / other)) / (1 / places[k] - 1 / other), value);
  return sum(values.map(term));
}

/** The nearest place from `edge` on beyond which the sum of the lowest curves is a series in 1/z, to within `allowed`. */
function settledFrom(split: Split, edge: number, count: number, allowed: (z: number) => number): number {
  const places = Array.from({ length: PLACES }, (_, k) => edge * STEP ** k);
  const tolerance = Math.min(1e-5, Math.max(split.axes.length > 2 ? 1e-7 : 1e-11, allowed(edge) / 1e4));
  const found = places.map((z) => solveEigen(split.domain, split.at(z), { count, tolerance }));
  const bound = Math.min(...found.map((levels) => levels.values.length));
  const values = found.map((levels) => sum(levels.values.slice(0, bound)));
  const noise = 1e3 * Math.max(...found.slice(-DEGREE).map(({ errors }) => sum(errors.slice(0, bound))));
  const strays = (z: number, k: number): boolean => {
    const [outerPlaces, outerValues] = [places, values].map((list) => list.slice(k + 1, k + 2 + DEGREE));
    return !(Math.abs(values[k] - throughPoints(outerPlaces, outerValues, z)) <= allowed(z) + noise);
  };
  return places[places.slice(0, -DEGREE - 1).findLastIndex(strays) + 1];
}

/** The place at which a wave has decayed by `deepest` e-folds in a wall that lies somewhere toward `edge`. */
function depthOfWall(split: Split, edge: number, energy: number, deepest: number): number {
  const sign = Math.sign(edge);
  let z = sign * Math.max(0, sign * split.slice.range[sign > 0 ? 0 : 1]);
  for (let [step, depth, before, count] = [Math.abs(edge - z) / 16, 0, 0, 0]; depth < deepest && count < 200; count++) {
    z += sign * step;
    const [lowest] = solveEigen(split.domain, split.at(z), { count: 1, tolerance: 1e-4 }).values;
    const rate = Math.sqrt(Math.max(0, lowest - energy) / kineticAt(split, z));
    depth = rate > 0 ? depth + Math.min(rate, before) * step : 0;
    [step, before] = [Math.min(1.3 * step, 2 / rate), rate];
  }
  return z;
}

export function planTable(split: Split, [lowest, highest]: readonly number[], tolerance: number): TablePlan {
  const { along, slice } = split;
  const endless = `Scattering along ${along} needs an infinite end, as in [0, inf] or [-inf, inf].`;
  if (slice.range.every(Number.isFinite)) throw new InputError(endless, ["domain", along]);
  const survey = findAsymptotics(split, tolerance, { threshold: Infinity }).range;
  const range = survey.map((z, side) => {
    // The series are in the distance from 0, so the table must reach past it.
    const least = (side ? z : -z) > 0 ? Math.abs(z) : (survey[1] - survey[0]) / 2;
    return Number.isFinite(slice.range[side]) ? z : side ? least : -least;
  }) as [number, number];
  const levels = (z: number, window: Window): EigenResult =>
    solveEigen(split.domain, split.at(z), { ...window, tolerance: 1e-6 });
  const lowestAt = (z: number): number => levels(z, { count: 1 }).values[0];
  const ends = range.map((edge, side) => {
    if (Number.isFinite(slice.range[side])) return undefined;
    // A steep wall is recognised before its height drowns the fast problem.
    const scale = Math.abs(lowestAt(edge)) + Math.abs(highest || 0) + kineticAt(split, edge) / edge ** 2;
    if ([1.4, 2, 4, 8, 16, 32].some((factor) => lowestAt(factor * edge) > 100 * scale)) return undefined;
    const { values, threshold = Infinity } = levels(64 * edge, { count: 1 });
    if (threshold <= highest || values.length === 0) {
      const fault = `Far out along ${along} the fast problem has a continuum from ${brief(threshold)}`;
      const mend = "Lower it, or give the other coordinates finite ranges.";
      throw new InputError(`${fault}, so the energy opens infinitely many channels. ${mend}`, ["energy"]);
    }
    const [near, middle] = [4, 16].map((factor) => lowestAt(factor * edge));
    const [rise, before] = [values[0] - middle, middle - near];
    if (Math.abs(rise) > Math.max(0.95 * Math.abs(before), 1e-4 * Math.abs(values[0]))) {
      if (rise > 0) return undefined;
      const fault = `The lowest curve has no finite limit toward ${along} = ${side ? "inf" : "-inf"}.`;
      throw new InputError(`${fault} Let the potential level off.`, ["equation", "potential"]);
    }
    // A tail that is still felt may hide a channel that opens further out.
    const below = highest + Math.max(0, -rise / 2);
    const open = Number.isNaN(highest) ? 1 : levels(64 * edge, { below }).values.length;
    return { open, threshold: values[0] + Math.min(0, rise / 2), kineticFactor: kineticAt(split, 64 * edge) };
  });
  const infinite = ends.filter((end) => end !== undefined);
  if (infinite.length === 0)
    throw new InputError(`No channel is open: the curves grow toward every infinite end of ${along}.`, ["energy"]);
  const first = infinite.reduce((a, b) => (b.threshold < a.threshold ? b : a));
  const speed = (length: number): number =>
    2 * Math.max(Math.sqrt((lowest - first.threshold) * first.kineticFactor) || 0, first.kineticFactor / length);
  const open = Math.max(1, ...infinite.map((end) => end.open));
  const allowed = (z: number): number => (Math.min(1e-3, tolerance) * speed(Math.abs(z))) / Math.abs(z);
  const settled = range.map((edge, side) => {
    if (ends[side]) return settledFrom(split, edge, open + 2, allowed);
    const top = Number.isNaN(highest) ? first.threshold : highest;
    return Number.isFinite(slice.range[side]) ? edge : depthOfWall(split, edge, top, Math.log(1 / tolerance) / 2 + 5);
  }) as [number, number];
  return { split, range: settled, radiating: ends.map(Boolean), open, speed };
}
