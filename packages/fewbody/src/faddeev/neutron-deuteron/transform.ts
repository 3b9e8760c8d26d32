import { range } from "@kantor/base/public";
import { solveDense } from "@kantor/linalg/public";
import { complex, type Complex } from "@kantor/numerics/public";
import type { Quadrature } from "../../momentum/mesh.ts";

const { minus, plus, polar, scaled, times } = complex;

/** Powers of 1/y in the tail, and the share of the cut-off from which they are fitted. */
const TERMS = 4;
const FIT_FROM = 0.4;

/** Falls from 1 at `from` to 0 at `to`, with three continuous derivatives. */
export function fade(y: number, from: number, to: number): number {
  const u = Math.min(1, Math.max(0, (to - y) / (to - from)));
  return u ** 4 * (35 - 84 * u + 70 * u * u - 20 * u ** 3);
}

/** Σ cₙ ∫ exp(iωs) s^(-3/2-n) ds from 1 to infinity, by the trapezoidal rule in v along s = 1 ± i exp(v). */
function beyond(coefficients: readonly Complex[], omega: number): Complex {
  const [STEP, sign] = [0.35, omega < 0 ? -1 : 1];
  let total: Complex = [0, 0];
  for (let v = -26; v < 50 && Math.abs(omega) * Math.exp(v) < 40; v += STEP) {
    const t = Math.exp(v);
    const inverse = complex.over([1, 0], [1, sign * t]);
    const series = coefficients.reduceRight((rest, c) => plus(times(rest, inverse), c));
    const weight = STEP * t * Math.exp(-Math.abs(omega) * t);
    total = plus(total, scaled(times(series, complex.power(inverse, 3 / 2)), weight));
  }
  return times(total, polar(sign, omega + Math.PI / 2));
}

/** A function on [0, end], at the points of a rule. */
export interface RuleSamples extends Quadrature {
  readonly values: readonly Complex[];
}

/** The cₙ of exp(iky) Σ cₙ (end/y)^(3/2+n), by least squares. */
function fitTail({ end, points, weights, values }: RuleSamples, k: number): Complex[] {
  const [normal, right] = [new Float64Array(TERMS ** 2), new Float64Array(2 * TERMS)];
  points.forEach((y, q) => {
    if (y < FIT_FROM * end) return;
    const u = end / y;
    const weight = weights[q] * ((y / end - FIT_FROM) * (1 - y / end)) ** 2;
    const smooth = times(values[q], polar(u ** (-3 / 2), -k * y));
    for (let m = 0; m < TERMS; m++) {
      for (let n = 0; n < TERMS; n++) normal[m * TERMS + n] += weight * u ** (m + n);
      for (const part of [0, 1]) right[2 * m + part] += weight * u ** m * smooth[part];
    }
  });
  const solution = solveDense(TERMS, normal, right, 2);
  return range(TERMS).map((n) => [solution[2 * n], solution[2 * n + 1]]);
}

/**
 * ∫ sin(py) S(y) dy from 0 to infinity. Above breakup, where `k` is given, S falls off only as exp(iky) y^(-3/2).
 * It fades into a fit of that form, so what the fit misses is further damped by its oscillation.
 */
export function sineTransform(sampled: RuleSamples, p: number, k: number | undefined): Complex {
  const { end, points, weights, values } = sampled;
  const tail = k === undefined ? [] : fitTail(sampled, k);
  let total: Complex = [0, 0];
  points.forEach((y, q) => {
    const share = fade(y, end / 2, end);
    let value = scaled(values[q], share);
    if (k !== undefined && share < 1) {
      const series = tail.reduceRight((rest, c) => plus(scaled(rest, end / y), c));
      value = plus(value, times(series, polar((1 - share) * (end / y) ** (3 / 2), k * y)));
    }
    total = plus(total, scaled(value, weights[q] * Math.sin(p * y)));
  });
  if (k === undefined) return total;
  return plus(total, times(minus(beyond(tail, (k + p) * end), beyond(tail, (k - p) * end)), [0, -end / 2]));
}
