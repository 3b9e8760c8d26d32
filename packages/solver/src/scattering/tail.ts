import { largest, remember } from "@kantor/base";
import { embedComplex as embed } from "@kantor/linalg";
import { between, type Channels } from "./channels.ts";
import { matrixIn, RATIO, STIFFNESS, type FarCoefficients } from "./far.ts";
import type { Fit } from "./fit.ts";
import { STEPS } from "./powers.ts";

/** Coefficients by `STEPS` times the power of 1/x. Those that are zero are left out. */
export type Series<T> = Map<number, T>;

/**
 * The equation beyond a radius for y = √g u, in x = z / radius and between the channels at infinity:
 * y'' = 2 Q y' + (Q' + W) y, with W = (w/g) (V - E) + γ'/2 + γ²/4 and γ = g'/g.
 * A complex matrix is held as a real one of twice the size.
 */
export interface Tail extends Fit {
  readonly far: FarCoefficients;
  readonly channels: Channels;
  readonly size: number;
  readonly coupling: Series<Float64Array>;
  /** For each channel, the part of the 1/x² term of W that does not belong to its order. */
  readonly excess: Float64Array;
  /** g / z^power, and γ */
  readonly stiffness: Series<number>;
  readonly slope: Series<number>;
  /** Q' + W */
  potential(energy: number): Series<Float64Array>;
}

const HIGHEST = 30 * STEPS;

function add(series: Series<number>, key: number, value: number): void {
  if (value !== 0 && key <= HIGHEST) series.set(key, (series.get(key) ?? 0) + value);
}

/** g'/g for g = x^power G, by dividing the series G' by G. */
function logarithmicSlope(power: number, stiffness: Series<number>): Series<number> {
  const slope: Series<number> = new Map();
  for (let key = 2 * STEPS; key <= HIGHEST && stiffness.size > 1; key++) {
    let rest = (1 - key / STEPS) * (stiffness.get(key - STEPS) ?? 0);
    for (const [other, value] of stiffness) if (other > 0) rest -= value * (slope.get(key - other) ?? 0);
    add(slope, key, rest / stiffness.get(0)!);
  }
  add(slope, STEPS, power);
  return slope;
}

export function toTail(far: FarCoefficients, channels: Channels, fit: Fit): Tail {
  const { thresholds, vectors, mixed } = channels;
  const n = far.channels;
  const { radius, terms } = fit;
  const complex = [...terms.values()].some((row) => largest(matrixIn(row, 1)) + largest(matrixIn(row, 3)) > 0);
  const size = complex ? 2 * n : n;
  const scalar = (place: number): Series<number> => {
    const series: Series<number> = new Map();
    for (const [key, row] of terms) add(series, key, row[place]);
    return series;
  };
  const matrices = (first: number, factor: number): Series<Float64Array> => {
    const series: Series<Float64Array> = new Map();
    for (const [key, row] of terms) {
      if (key === 0 || largest(matrixIn(row, first)) + largest(matrixIn(row, first + 1)) === 0) continue;
      const [re, im] = [first, first + 1].map((index) => {
        const noise = mixed ? 4 * Number.EPSILON * largest(matrixIn(row, index)) : 0;
        return between(vectors, n, matrixIn(row, index)).map((value, k) => {
          // Between equal thresholds the channels were chosen to leave no 1/z term.
          const [i, j] = [Math.floor(k / n), k % n];
          const chosen = key === STEPS && thresholds[i] === thresholds[j] && (i !== j || first > 0);
          return chosen || Math.abs(value) < noise ? 0 : factor * value;
        });
      });
      series.set(key, complex ? embed({ rows: n, columns: n, re, im }) : re);
    }
    return series;
  };
  const [ratio, stiffness, coupling] = [scalar(RATIO), scalar(STIFFNESS), matrices(2, radius)];
  const slope = logarithmicSlope(far.power, stiffness);

  const fixed: Series<Float64Array> = new Map();
  const term = (series: Series<Float64Array>, key: number): Float64Array =>
    remember(series, key, () => new Float64Array(size * size));
  const addMatrix = (key: number, factor: number, matrix: Float64Array): void => {
    if (key <= HIGHEST) term(fixed, key).forEach((_, k, sum) => (sum[k] += factor * matrix[k]));
  };
  for (const [key, matrix] of matrices(0, radius ** 2))
    for (const [other, m] of ratio) addMatrix(key + other, m, matrix);
  for (const [key, matrix] of coupling) addMatrix(key + STEPS, -key / STEPS, matrix);
  const liouville: Series<number> = new Map();
  for (const [key, value] of slope) {
    add(liouville, key + STEPS, (-key / STEPS) * (value / 2));
    for (const [other, second] of slope) add(liouville, key + other, (value * second) / 4);
  }
  for (const [key, value] of liouville) for (let i = 0; i < size; i++) term(fixed, key)[i * size + i] += value;

  const potential = (energy: number): Series<Float64Array> => {
    const series = new Map(fixed);
    for (const [key, m] of ratio) {
      const matrix = term(series, key).slice();
      for (let i = 0; i < size; i++) matrix[i * size + i] += m * (thresholds[i % n] - energy) * radius ** 2;
      series.set(key, matrix);
    }
    return series;
  };
  const amends = between(vectors, n, matrixIn(fit.amends, 0));
  const excess = new Float64Array(n).map((_, c) => amends[c * (n + 1)] * ratio.get(0)! * radius ** 2);
  return { ...fit, far, channels, size, excess, coupling, stiffness, slope, potential };
}

/** The sum of a series of numbers at x. */
export const sumAt = (series: Series<number>, x: number): number =>
  [...series].reduce((sum, [key, value]) => sum + value * x ** (-key / STEPS), 0);
