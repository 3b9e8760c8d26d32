import { brief, InputError } from "@kantor/base";
import type { Range } from "../../problem/domain.ts";
import { solveEigen } from "../../problem/eigen.ts";
import { findAsymptotics } from "../../reduction/eigen/asymptotics.ts";
import { kineticFactor, type Split } from "../../reduction/split.ts";

/** What the fast problem shows far out, before any table is made. */
export interface TablePlan {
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

/** The curves are sampled at so many places in this ratio, and extrapolated inward by polynomials of this degree in 1/z. */
const [PLACES, STEP, DEGREE] = [16, 1.6, 6];

/** The value at z of the polynomial in 1/z through the given points, in Lagrange's form. */
const throughPoints = (places: readonly number[], values: readonly number[], z: number): number =>
  values.reduce(
    (sum, value, k) =>
      sum +
      places.reduce(
        (term, other, m) => (m === k ? term : (term * (1 / z - 1 / other)) / (1 / places[k] - 1 / other)),
        value,
      ),
    0,
  );

/** The nearest place from `edge` on beyond which the sum of the lowest curves is a series in 1/z, to within `allowed`. */
function settledFrom(split: Split, edge: number, count: number, allowed: (z: number) => number): number {
  const places = Array.from({ length: PLACES }, (_, k) => edge * STEP ** k);
  const tolerance = Math.min(1e-5, Math.max(split.axes.length > 2 ? 1e-7 : 1e-11, allowed(edge) / 1e4));
  const found = places.map((z) => solveEigen(split.domain, split.at(z), { count, tolerance }));
  const bound = Math.min(...found.map((levels) => levels.values.length));
  const sum = (list: number[]): number => list.slice(0, bound).reduce((a, b) => a + b, 0);
  const values = found.map((levels) => sum(levels.values));
  const noise = 1e3 * Math.max(...found.slice(-DEGREE).map(({ errors }) => sum(errors)));
  const strays = (z: number, k: number): boolean => {
    const outer = (list: number[]): number[] => list.slice(k + 1, k + 2 + DEGREE);
    return (
      k + 1 + DEGREE < PLACES &&
      !(Math.abs(values[k] - throughPoints(outer(places), outer(values), z)) <= allowed(z) + noise)
    );
  };
  return places[places.findLastIndex(strays) + 1];
}

/** The place at which a wave has decayed by `deepest` e-folds in a wall that lies somewhere toward `edge`. */
function depthOfWall(split: Split, edge: number, energy: number, deepest: number): number {
  const sign = Math.sign(edge);
  let z = sign * Math.max(0, sign * split.slice.range[sign > 0 ? 0 : 1]);
  for (let [step, depth, before, count] = [Math.abs(edge - z) / 16, 0, 0, 0]; depth < deepest && count < 200; count++) {
    z += sign * step;
    const [lowest] = solveEigen(split.domain, split.at(z), { count: 1, tolerance: 1e-4 }).values;
    const rate = Math.sqrt(Math.max(0, lowest - energy) / kineticFactor(split, [z])[0]);
    depth = rate > 0 ? depth + Math.min(rate, before) * step : 0;
    [step, before] = [Math.min(1.3 * step, 2 / rate), rate];
  }
  return z;
}

export function planTable(split: Split, [lowest, highest]: readonly number[], tolerance: number): TablePlan {
  const { along, slice } = split;
  if (slice.range.every(Number.isFinite))
    throw new InputError(`Scattering along ${along} needs an infinite end, as in [0, inf] or [-inf, inf].`, [
      "domain",
      along,
    ]);
  const survey = findAsymptotics(split, tolerance, { threshold: Infinity }).range;
  const range = survey.map((z, side) => {
    // The series are in the distance from 0, so the table must reach past it.
    const least = (side ? z : -z) > 0 ? Math.abs(z) : (survey[1] - survey[0]) / 2;
    return Number.isFinite(slice.range[side]) ? z : side ? least : -least;
  }) as [number, number];
  const levels = (z: number, window: { count: 1 } | { below: number }): number[] =>
    solveEigen(split.domain, split.at(z), { ...window, tolerance: 1e-6 }).values;
  const ends = range.map((edge, side) => {
    if (Number.isFinite(slice.range[side])) return undefined;
    // A steep wall is recognised before its height drowns the fast problem.
    const scale =
      Math.abs(levels(edge, { count: 1 })[0]) + Math.abs(highest || 0) + kineticFactor(split, [edge])[0] / edge ** 2;
    if ([1.4, 2, 4, 8, 16, 32].some((factor) => levels(factor * edge, { count: 1 })[0] > 100 * scale)) return undefined;
    const { values, threshold = Infinity } = solveEigen(split.domain, split.at(64 * edge), {
      count: 1,
      tolerance: 1e-6,
    });
    if (threshold <= highest || values.length === 0) {
      throw new InputError(
        `Far out along ${along} the fast problem has a continuum from ${brief(threshold)}, so the energy opens infinitely many channels. Lower it, or give the other coordinates finite ranges.`,
        ["energy"],
      );
    }
    const [near, middle] = [4, 16].map((factor) => levels(factor * edge, { count: 1 })[0]);
    const [rise, before] = [values[0] - middle, middle - near];
    if (Math.abs(rise) > Math.max(0.95 * Math.abs(before), 1e-4 * Math.abs(values[0]))) {
      if (rise > 0) return undefined;
      throw new InputError(
        `The lowest curve has no finite limit toward ${along} = ${side ? "inf" : "-inf"}. Let the potential level off.`,
        ["equation", "potential"],
      );
    }
    // A tail that is still felt may hide a channel that opens further out.
    const open = Number.isNaN(highest) ? 1 : levels(64 * edge, { below: highest + Math.max(0, -rise / 2) }).length;
    return { open, threshold: values[0] + Math.min(0, rise / 2), kineticFactor: kineticFactor(split, [64 * edge])[0] };
  });
  const infinite = ends.filter((end) => end !== undefined);
  if (infinite.length === 0)
    throw new InputError(`No channel is open: the curves grow toward every infinite end of ${along}.`, ["energy"]);
  const first = infinite.reduce((a, b) => (b.threshold < a.threshold ? b : a));
  const speed = (length: number): number =>
    2 * Math.max(Math.sqrt((lowest - first.threshold) * first.kineticFactor) || 0, first.kineticFactor / length);
  const open = Math.max(1, ...infinite.map((end) => end.open));
  const allowed = (z: number): number => (Math.min(1e-3, tolerance) * speed(Math.abs(z))) / Math.abs(z);
  return {
    split,
    range: range.map((edge, side) => {
      if (ends[side]) return settledFrom(split, edge, open + 2, allowed);
      const top = Number.isNaN(highest) ? first.threshold : highest;
      return Number.isFinite(slice.range[side]) ? edge : depthOfWall(split, edge, top, Math.log(1 / tolerance) / 2 + 5);
    }) as [number, number],
    radiating: ends.map(Boolean),
    open,
    speed,
  };
}
