/** A complex number. */
export type Complex = readonly [real: number, imaginary: number];

export const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
export const minus = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];
export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const scaled = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
export const polar = (size: number, angle: number): Complex => [size * Math.cos(angle), size * Math.sin(angle)];
export const modulus = (a: Complex): number => Math.hypot(a[0], a[1]);
export const argument = (a: Complex): number => Math.atan2(a[1], a[0]);
export const distance = (a: Complex, b: Complex): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const power = (a: Complex, exponent: number): Complex => polar(modulus(a) ** exponent, exponent * argument(a));

export function over(a: Complex, b: Complex): Complex {
  const size = modulus(b);
  return scaled(times(a, [b[0] / size, -b[1] / size]), 1 / size);
}
