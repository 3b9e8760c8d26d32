import { roundToSimple } from "../limit.ts";
import { FIT_INDICES, fitPowers, OCTAVE, polynomialAt, STEPS } from "../powers.ts";

/** A function of t = radius / z: the polynomial `leading`, plus t^power times the polynomial `rest`. */
export interface TailSeries {
  readonly leading: Float64Array;
  readonly power: number;
  readonly rest: Float64Array;
}

export const RATIOS = Float64Array.from(FIT_INDICES, (index) => 2 ** (-index / OCTAVE));

export const constantSeries = (value: number): TailSeries => ({
  leading: Float64Array.of(value),
  power: 0,
  rest: new Float64Array(0),
});

export const seriesAt = ({ leading, power, rest }: TailSeries, t: number): number =>
  polynomialAt(leading, t) + (rest.length > 0 ? t ** power * polynomialAt(rest, t) : 0);

/** The power with which values at the `RATIOS` fall where they last stand above their noise; Infinity if no power does. */
function powerOf(values: Float64Array, noise: number): number {
  const last = values.findLastIndex((value) => Math.abs(value) > 300 * noise);
  if (last < 0) return values.some((value) => Math.abs(value) > 3 * noise) ? 3 : Infinity;
  const [near, far] = last > 1 ? [last - 2, last] : [0, 2];
  const power = Math.log(values[far] / values[near]) / Math.log(RATIOS[far] / RATIOS[near]);
  if (power > 12) return Infinity;
  const halfInteger = Math.floor(power) + 0.5;
  return Math.abs(power - halfInteger) < 0.1 ? halfInteger : Math.min(4, Math.round(power) || 2);
}

/** A coupling at the `RATIOS`, which falls at least as 1/z². */
export function fitCoupling(values: Float64Array, noise: number): TailSeries {
  const power = Math.max(2, powerOf(values, noise));
  if (power === Infinity) return constantSeries(0);
  const noises = values.map(() => 2 * noise);
  return { ...constantSeries(0), power, rest: fitPowers(power * STEPS, values, noises).coefficients };
}

/**
 * A potential curve at the `RATIOS`. Each of its first terms that is a simple number is fixed, which sharpens the next.
 * `units[k]` is the term of t^k that is 1 / z^k in the equation for the wave.
 */
export function fitPotential(values: Float64Array, noise: number, units: readonly number[]): TailSeries {
  const noises = values.map(() => 2 * noise);
  const outermost = values.at(-1)!;
  const departures = values.map((value) => value - outermost);
  if (powerOf(departures, noise) === Infinity) return constantSeries(Math.abs(outermost) > 3 * noise ? outermost : 0);
  const first = fitPowers(0, values, noises);
  const leading = Float64Array.of(Math.abs(first.coefficients[0]) > 30 * noise ? first.coefficients[0] : 0, 0, 0, 0);
  let fit = { coefficients: first.coefficients.subarray(1), uncertainty: first.uncertainty.subarray(1) };
  for (let power = 1; ; power++) {
    const [value, error] = [fit.coefficients[0], Math.abs(fit.uncertainty[0]) + noise].map((x) => x / units[power]);
    const step = power === 2 ? 1 / 4 : undefined;
    const simple = Math.abs(value) <= 3 * error ? { value: 0, error: 0 } : roundToSimple({ value, error }, step);
    if (simple.error > 0 || power === 4) return { leading, power, rest: fit.coefficients };
    leading[power] = simple.value * units[power];
    for (let pass = 0; pass < 3; pass++) {
      const rest = values.map((value, k) => value - polynomialAt(leading, RATIOS[k]));
      fit = fitPowers((power + 1) * STEPS, rest, noises);
      const left = rest.map((value, k) => value - RATIOS[k] ** (power + 1) * polynomialAt(fit.coefficients, RATIOS[k]));
      if (pass < 2 && leading[0] !== 0) leading[0] += left.subarray(-8).reduce((a, b) => a + b) / 8;
    }
  }
}
