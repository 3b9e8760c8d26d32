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
