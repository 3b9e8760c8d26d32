/** A complex number. */
export type Complex = readonly [real: number, imaginary: number];

/** A real number, or [real, imaginary]. */
export type Scalar = number | Complex;

/** a + b */
export const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
/** a - b */
export const minus = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];
/** a b */
export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
/** The product with a real number. */
export const scaled = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
/** size exp(i angle) */
export const polar = (size: number, angle: number): Complex => [size * Math.cos(angle), size * Math.sin(angle)];
/** |a| */
export const modulus = (a: Complex): number => Math.hypot(a[0], a[1]);
/** The angle from the positive axis, from -π to π. */
export const argument = (a: Complex): number => Math.atan2(a[1], a[0]);
/** |a - b| */
export const distance = (a: Complex, b: Complex): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** The principal value of a real power. */
export const power = (a: Complex, exponent: number): Complex => polar(modulus(a) ** exponent, exponent * argument(a));

/** a / b, which overflows only if the quotient does. */
export function over(a: Complex, b: Complex): Complex {
  const size = modulus(b);
  return scaled(times(a, [b[0] / size, -b[1] / size]), 1 / size);
}

/** The principal square root. Its smaller part keeps its digits, which that of `power` does not. */
export function sqrt([x, y]: Complex): Complex {
  const large = Math.sqrt((Math.hypot(x, y) + Math.abs(x)) / 2);
  const small = large && y / (2 * large);
  return x >= 0 ? [large, small] : [Math.abs(small), y < 0 ? -large : large];
}
