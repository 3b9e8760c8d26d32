import { checkArguments } from "./arguments.ts";
import { balancedPower, carryInward, PLAIN_RANGE, rescale, type Scaled } from "./inward.ts";

/** A wave value exp(exponent), whose slope d/drho is slope exp(exponent). */
export interface DecayingWave {
  readonly value: number;
  readonly slope: number;
  /** A whole number, which is 0 unless the wave would leave the range from 1e-100 to 1e100. */
  readonly exponent: number;
}

/** The series 2F0(a, c; ; -1 / z), for parameters that make it fall to round-off. */
function farSeries(a: number, c: number, z: number): number {
  let sum = 1;
  for (let n = 0, term = 1; Math.abs(term) > 1e-17; n++) {
    term *= -((a + n) * (c + n)) / ((n + 1) * z);
    sum += term;
  }
  return sum;
}

/**
 * W and its slope over exp(-rho) z^-eta, with z = 2 rho. That quotient is y(0), where y(n) = 2F0(a + n, c + n; ; -1/z),
 * a = eta + order + 1 and c = eta - order. The recurrence of y in n is run down from `top`, forgetting its start as it
 * goes, and is normalised by the series at n = `anchor`.
 */
function reducedWave(order: number, eta: number, rho: number, anchor: number, top: number): Scaled {
  const a = eta + order + 1;
  const c = eta - order;
  const z = 2 * rho;
  // Here `slope` holds y(n + 1).
  const pair = { value: 1, slope: 0, twos: 0 };
  let wanted = pair;
  let known = pair;
  for (let n = top; n >= Math.min(0, anchor); n--) {
    if (n === 0) wanted = { ...pair };
    if (n === anchor) known = { ...pair };
    const lower = ((z + 2 * (eta + n)) * pair.value - ((a + n) * (c + n) * pair.slope) / z) / z;
    pair.slope = pair.value;
    pair.value = lower;
    rescale(pair);
  }
  const scale = farSeries(a + anchor, c + anchor, z) / known.value;
  return {
    value: scale * wanted.value,
    slope: (scale * ((a * c * wanted.slope) / z - (rho + eta) * wanted.value)) / rho,
    twos: wanted.twos - known.twos,
  };
}

/**
 * Whittaker's W(-eta, order + 1/2, 2 rho): the solution of u'' = (1 + 2 eta / rho + order (order + 1) / rho^2) u that
 * tends to exp(-rho) (2 rho)^-eta. The order is real and at least -1/2.
 */
export function decayingWave(order: number, eta: number, rho: number): DecayingWave {
  checkArguments(order, eta, rho);
  // A bound state is a Laguerre polynomial that falls toward the origin, so it cannot be carried inward.
  const nodes = -(eta + order + 1);
  const bound = nodes >= 0 && Number.isInteger(nodes);
  const start = bound ? rho : Math.max(rho, 25 + 2 * (order + Math.abs(eta)));
  const anchor = bound ? nodes : Math.floor(order - eta);
  const wave = reducedWave(order, eta, start, anchor, bound ? nodes : Math.max(0, anchor) + 30);
  carryInward({ order, eta, sign: 1 }, wave, start, rho);

  const power = -eta * Math.log(2 * start);
  const amplitude = Math.abs(wave.value) || Math.abs(wave.slope);
  const size = wave.twos * Math.LN2 + power - start + Math.log(amplitude);
  const exponent = Math.abs(size) > PLAIN_RANGE ? Math.round(size) : 0;
  const whole = Math.round(start);
  const scale = balancedPower(wave.twos, -whole - exponent, power + (whole - start));
  return { value: wave.value * scale, slope: wave.slope * scale, exponent };
}
