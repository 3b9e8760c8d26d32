// The special functions of formulas. They are computed here so that a weak form need not load the parser's library.

/** Beyond this the continued fraction of erfc converges in `FRACTION_TERMS` steps, and 1 - erf would cancel. */
const ERFC_FROM = 2;
const FRACTION_TERMS = 64;

/** The series 2/√π exp(-x²) Σ 2ⁿ x^(2n+1) / (2n + 1)!!, whose terms have one sign. */
export function erf(x: number): number {
  if (Math.abs(x) > ERFC_FROM) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 1;
  for (let odd = 3, term = 1; term > 1e-17 * sum; odd += 2) sum += term *= (2 * x * x) / odd;
  return (2 / Math.sqrt(Math.PI)) * x * Math.exp(-x * x) * sum;
}

/** In the tail, Laplace's continued fraction. */
export function erfc(x: number): number {
  if (!(x > ERFC_FROM)) return 1 - erf(x);
  let tail = x;
  for (let k = FRACTION_TERMS; k > 0; k--) tail = x + k / 2 / tail;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * tail);
}

/** From here on, the terms B₂ₖ / (2k (2k - 1)) below give Stirling's series to double precision. */
const STIRLING_FROM = 10;
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];
const LARGEST_GAMMA = 171.7;

const stirlingSeries = (x: number): number => STIRLING.reduceRight((sum, term) => term + sum / (x * x), 0) / x;

export function gamma(x: number): number {
  if (x > LARGEST_GAMMA) return Infinity;
  if (Number.isInteger(x)) {
    let factorial = x > 0 ? 1 : Infinity;
    for (let k = 2; k < x; k++) factorial *= k;
    return factorial;
  }
  if (x < 0) {
    // The reflection formula. The argument of the sine is reduced exactly, to keep the digits near the poles.
    const whole = Math.round(x);
    return Math.PI / ((whole % 2 ? -1 : 1) * Math.sin(Math.PI * (x - whole)) * gamma(1 - x));
  }
  const shift = Math.max(0, Math.ceil(STIRLING_FROM - x));
  const y = x + shift;
  let divisor = 1;
  for (let k = 0; k < shift; k++) divisor *= x + k;
  // The power is taken in two halves, which do not overflow. The last factor undoes the rounding of y.
  const half = y ** (y / 2 - 0.25);
  const stirling = Math.sqrt(2 * Math.PI) * half * Math.exp(-y) * half * Math.exp(stirlingSeries(y));
  return (stirling / divisor) * (1 + (x - (y - shift)) * Math.log(y));
}

export function lgamma(x: number): number {
  if (x < 0) return NaN;
  if (x < STIRLING_FROM) return Math.log(gamma(x));
  return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + stirlingSeries(x);
}
