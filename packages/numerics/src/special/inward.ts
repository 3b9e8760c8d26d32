/** A wave and its slope, both to be multiplied by 2^twos. Powers of two keep the scaling free of round-off. */
export interface Scaled {
  value: number;
  slope: number;
  twos: number;
}

// ln 2 in two parts; the first has so few bits that its whole multiples are exact.
const LN2_HEAD = 0.693145751953125;
const LN2_REST = 1.4286068203094173e-6;

/** Values are returned as they are while their logarithm lies within this of zero: from 1e-100 to 1e100. */
export const PLAIN_RANGE = 100 * Math.LN10;

/** 2^twos exp(shift), for a `shift` that nearly cancels the power, without the round-off of a large logarithm. */
export function balancedPower(twos: number, shift: number, rest = 0): number {
  return Math.exp(twos * LN2_HEAD + shift + rest + twos * LN2_REST);
}

/** Moves a power of two from the wave into `twos` once it has grown or shrunk far. */
export function rescale(wave: Scaled): void {
  const size = Math.abs(wave.value) + Math.abs(wave.slope);
  if (size < 1e30 && size > 1e-30) return;
  const twos = Math.round(Math.log2(size));
  wave.value *= 2 ** -twos;
  wave.slope *= 2 ** -twos;
  wave.twos += twos;
}

/** The equation u'' = (order (order + 1) / x^2 + 2 eta / x + sign) u. The sign is -1 for waves that travel. */
export interface RadialEquation {
  readonly order: number;
  readonly eta: number;
  readonly sign: 1 | -1;
}

/** Radians of one step where the solution oscillates, so that its series loses under a digit to cancellation. */
const TURN = 2;
/** E-foldings of one step where it grows, and the terms have one sign. */
const GROWTH = 16;

/** The length of a step down from x: at most x / 2, well inside the circle that the pole at 0 leaves. */
function stepLength({ order, eta, sign }: RadialEquation, x: number, most: number): number {
  const barrier = order * (order + 1);
  const rate = (at: number): number => (barrier / at + 2 * eta) / at + sign;
  const here = rate(x);
  const extremum = -barrier / eta;
  for (let h = Math.min(most, x / 2, (here > 0 ? GROWTH : TURN) / Math.sqrt(Math.abs(here))); ; h *= 0.7) {
    const there = rate(x - h);
    const between = extremum > x - h && extremum < x ? rate(extremum) : here;
    const lowest = Math.min(here, there, between);
    const steepest = Math.max(-lowest, here, there, between);
    if (h * Math.sqrt(steepest) <= 1.3 * (lowest > 0 ? GROWTH : TURN)) return h;
  }
}

/**
 * Carries a solution from `from` down to `to` by Taylor series, in place. This is stable for the irregular and the
 * decaying wave, which grow inward wherever they do not oscillate.
 */
export function carryInward(equation: RadialEquation, wave: Scaled, from: number, to: number): void {
  const { order, eta, sign } = equation;
  for (let x = from; x > to;) {
    const length = stepLength(equation, x, x - to);
    const next = length === x - to ? to : x - length;
    const h = next - x;
    // With the position x (1 + t s), the equation reads (1 + t s)^2 u_ss = (a + b s + c s^2) u.
    const t = h / x;
    const tt = t * t;
    const a = tt * (order * (order + 1) + x * (2 * eta + sign * x));
    const b = tt * t * 2 * x * (eta + sign * x);
    const c = tt * sign * h * h;
    let oldest = 0;
    let older = 0;
    let old = wave.value;
    let term = wave.slope * h;
    let value = old + term;
    let slope = term;
    for (let n = 0, small = 0; small < 3; n++) {
      const sum = (a - tt * n * (n - 1)) * old + b * older + c * oldest - 2 * t * n * (n + 1) * term;
      oldest = older;
      older = old;
      old = term;
      term = sum * (1 / ((n + 1) * (n + 2)));
      value += term;
      slope += (n + 2) * term;
      small = (n + 2) * Math.abs(term) > 1e-17 * (Math.abs(slope) - t * Math.abs(value)) ? 0 : small + 1;
    }
    wave.value = value;
    wave.slope = slope / h;
    rescale(wave);
    x = next;
  }
}
