import { largest, remember, sum } from "@kantor/base";
import { tabulate } from "@kantor/linalg";
import { MATRICES, matrixIn, NOISE, RATIO, STIFFNESS, type FarCoefficients } from "./far.ts";
import { FIT_INDICES, fitPowers, OCTAVE, polynomialAt, STEPS, type PowerFit } from "./powers.ts";

/** The far field beyond a radius as a series, with the integrals over z of what the series misses. */
export interface Fit {
  readonly radius: number;
  /** By `STEPS` times the power, the row that multiplies (radius / z)^power. */
  readonly terms: Map<number, Float64Array>;
  /** The part of the 1/z² term that only makes up for the error of the leading one. */
  readonly amends: Float64Array;
  /** As `misfit`, for the errors of V that round-off hides. */
  readonly hidden: number;
  /** The largest sums over a row of V on and off its diagonal, and of Q; w/g; and g relative to itself. */
  readonly misfit: { diagonal: number; across: number; coupling: number; ratio: number; stiffness: number };
}

/** What the three leading terms leave of an entry, and the round-off in that. The last one's may be left out. */
function remainder(far: FarCoefficients, row: Float64Array, place: number, z: number, all = true): [number, number] {
  const { leading, errors } = far;
  const tail = (leading[1][place] + leading[2][place] / z) / z;
  const uncertainty = errors[0][place] + (errors[1][place] + (all ? errors[2][place] / z : 0)) / z;
  return [row[place] - leading[0][place] - tail, NOISE * (Math.abs(row[place]) + Math.abs(tail)) + uncertainty];
}

/** For each varying entry, the power in steps with which its remainder falls far out; 0 if it falls faster than any. */
export function remainingPowers(far: FarCoefficients): number[] {
  return far.varying.map((place) => {
    const rest = (k: number): [number, number] =>
      remainder(far, far.row(far.reach / 2 ** k), place, far.reach / 2 ** k);
    let k = 0;
    while (k < 46 && !(Math.abs(rest(k)[0]) > 1e3 * rest(k)[1] + 1e-250)) k++;
    const power = Math.log2(rest(k + 1)[0] / rest(k)[0]);
    const next = k > 0 ? Math.abs(rest(k - 1)[0]) + rest(k - 1)[1] : Infinity;
    if (k === 46 || power > 18 || next < Math.abs(rest(k)[0]) / 2 ** 20) return 0;
    if (!(power > 1.04)) return 3 * STEPS;
    return Math.abs(2 * power - Math.round(2 * power)) < 0.07
      ? (Math.round(2 * power) * STEPS) / 2
      : Math.round(power * STEPS);
  });
}

/** Distances beyond a radius at which a series is checked, ever more sparsely, and the length that each stands for. */
function checkPoints(reach: number, radiusAt: (index: number) => number, marks: readonly number[]): [number, number][] {
  const places = marks.filter((z) => z > radiusAt(0) && z <= reach);
  for (let index = 0; index === 0 || radiusAt(index) <= reach; index += index < 24 ? 1 : index < 64 ? 2 : OCTAVE)
    places.push(radiusAt(index));
  places.sort((a, b) => a - b);
  return places.map((z, k) => [z, Math.max(z / 16, (places[k + 1] ?? 4 * z) - z)]);
}

/**
 * The series beyond `radiusAt(0)`: the three leading terms and, for the entries that have a power, a least-squares fit of
 * the rest. This does by numbers what algorithm 1 of Gusev et al. (2011) does by perturbation theory for one model.
 * At a threshold the solution grows as z along the vector `growing`, and the misfit is weighted by that.
 */
export function fitSeries(
  far: FarCoefficients,
  radiusAt: (index: number) => number,
  powers: readonly number[],
  marks: readonly number[],
  growing?: Float64Array,
): Fit {
  const { channels: n, leading } = far;
  const radius = radiusAt(0);
  const terms = new Map(leading.map((row, k) => [k * STEPS, row.map((value) => value / radius ** k)]));
  const checks = checkPoints(far.reach, radiusAt, marks);
  const rows = checks.map(([z]) => far.row(z));
  const powerOf = new Map(
    far.varying.map((place, k) => [place, radiusAt(FIT_INDICES.at(-1)!) <= far.reach || growing ? powers[k] : 0]),
  );
  const growthOf = (place: number): number => {
    if (!growing || place < MATRICES) return growing ? 2 : 0;
    const entry = place - MATRICES;
    return Number(growing[entry % n] !== 0) + Number(growing[Math.floor(entry / n) % n] !== 0);
  };
  const fitted = (place: number, power: number): PowerFit & { power: number; miss: number; hidden: number } => {
    const growth = growthOf(place);
    let fit: PowerFit = { coefficients: new Float64Array(0), uncertainty: new Float64Array(0) };
    if (power) {
      const pairs = FIT_INDICES.map((index) =>
        remainder(far, far.row(radiusAt(index)), place, radiusAt(index), power !== 2 * STEPS),
      );
      const [values, noise] = [0, 1].map((k) => Float64Array.from(pairs, (pair) => pair[k]));
      fit = fitPowers(power, values, noise);
    }
    let [miss, hidden] = [0, power === 2 * STEPS ? 0 : far.errors[2][place] / radius];
    checks.forEach(([z, length], k) => {
      if (rows[k][place] === leading[0][place] && !powerOf.has(place)) return;
      const [rest, noise] = remainder(far, rows[k], place, z);
      const t = radius / z;
      const factor = t ** (power / STEPS);
      const uncertainty = Math.abs(factor * polynomialAt(fit.uncertainty, t));
      const seen = Math.max(0, Math.abs(rest - factor * polynomialAt(fit.coefficients, t)) - 2 * noise);
      // Weighted by a growing solution, the uncertainty depends so much on the radius that it must help to choose it.
      miss += ((seen + (growth > 0 && power >= 3 * STEPS ? uncertainty : 0)) * length) / t ** growth;
      if (growth === 0) hidden += uncertainty * length;
    });
    return { ...fit, power, miss, hidden };
  };

  const amends = new Float64Array(leading[0].length);
  let hidden = 0;
  const misses = leading[0].map((_, place) => {
    const power = powerOf.get(place) ?? 0;
    const lowest = far.errors[2][place] > 0 && place >= MATRICES && place < MATRICES + n * n ? 2 * STEPS : Infinity;
    let best = fitted(place, 0);
    // A growing solution feels a power long after round-off has hidden it.
    if (growthOf(place) > 0 && power > 3 * STEPS) best = { ...best, miss: Infinity };
    // A power that was read from two terms of like size is no true one, so whole powers are tried too.
    const whole = [Math.max(3, Math.floor(power / STEPS)) * STEPS, 3 * STEPS].map((key) => Math.min(key, lowest));
    for (const other of power ? new Set([...(power % STEPS || power < 3 * STEPS ? [power] : []), ...whole]) : []) {
      const fit = best.miss > 0 ? fitted(place, other) : best;
      if (fit.miss < best.miss / 30) best = fit;
    }
    best.coefficients.forEach((c, m) => {
      const key = best.power + m * STEPS;
      if (c !== 0) remember(terms, key, () => new Float64Array(amends.length))[place] += c;
    });
    if (best.power === 2 * STEPS) amends[place] = best.coefficients[0];
    if (place >= MATRICES && place < MATRICES + 2 * n * n) hidden = Math.max(hidden, best.hidden);
    return best.miss;
  });
  const rowSum = (kind: number, counts: (i: number, j: number) => boolean): number => {
    const [re, im] = [matrixIn(misses, 2 * kind), matrixIn(misses, 2 * kind + 1)];
    return largest(tabulate(n, n, (i, j) => (counts(i, j) ? re[i * n + j] + im[i * n + j] : 0)).map(sum));
  };
  const misfit = {
    diagonal: rowSum(0, (i, j) => i === j),
    across: rowSum(0, (i, j) => i !== j),
    coupling: rowSum(1, () => true),
    ratio: misses[RATIO],
    stiffness: misses[STIFFNESS] / leading[0][STIFFNESS],
  };
  return { radius, terms, amends, hidden, misfit };
}
