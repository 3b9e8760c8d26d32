import { apply, constant, isConstant, type Expression } from "./expression.ts";

/** A complex formula as two real ones. The imaginary part of a real formula is the constant 0. */
export type ComplexExpression = readonly [real: Expression, imaginary: Expression];

export type ComplexFunction = (...operands: ComplexExpression[]) => ComplexExpression;

export const fromReal = (real: Expression | number): ComplexExpression => [
  typeof real === "number" ? constant(real) : real,
  constant(0),
];
export const isReal = (z: ComplexExpression): boolean => isConstant(z[1], 0);
/** The value where a real number is required; evaluating it is an error wherever the imaginary part is not 0. */
export const toReal = (z: ComplexExpression): Expression => apply("real", ...z);

const times = (a: Expression | number, b: Expression): Expression => apply("multiply", a, b);
const squaredModulus = ([a, b]: ComplexExpression): Expression =>
  apply("add", apply("power", a, 2), apply("power", b, 2));
const polar = (radius: Expression, angle: Expression): ComplexExpression => [
  times(radius, apply("cos", angle)),
  times(radius, apply("sin", angle)),
];

export const add: ComplexFunction = ([a, b], [c, d]) => [apply("add", a, c), apply("add", b, d)];
export const subtract: ComplexFunction = ([a, b], [c, d]) => [apply("subtract", a, c), apply("subtract", b, d)];
export const negate = ([a, b]: ComplexExpression): ComplexExpression => [apply("negate", a), apply("negate", b)];
export const conjugate = ([a, b]: ComplexExpression): ComplexExpression => [a, apply("negate", b)];
export const modulus = (z: ComplexExpression): Expression =>
  isReal(z) ? apply("abs", z[0]) : apply("sqrt", squaredModulus(z));
export const angle = ([a, b]: ComplexExpression): Expression => apply("atan2", b, a);

export const choose = (condition: Expression, z: ComplexExpression, w: ComplexExpression): ComplexExpression => [
  apply("choose", condition, z[0], w[0]),
  apply("choose", condition, z[1], w[1]),
];

export function multiply(z: ComplexExpression, w: ComplexExpression): ComplexExpression {
  if (isReal(z) && !isReal(w)) return multiply(w, z);
  // A real factor is kept apart, so that an infinite one does not meet the other's zero imaginary part.
  if (isReal(w)) return [times(z[0], w[0]), isReal(z) ? z[1] : times(z[1], w[0])];
  return [apply("subtract", times(z[0], w[0]), times(z[1], w[1])), apply("add", times(z[0], w[1]), times(z[1], w[0]))];
}

export function divide(z: ComplexExpression, w: ComplexExpression): ComplexExpression {
  if (!isReal(w)) return divide(multiply(z, conjugate(w)), fromReal(squaredModulus(w)));
  return [apply("divide", z[0], w[0]), isReal(z) ? z[1] : apply("divide", z[1], w[0])];
}

export const exp = ([a, b]: ComplexExpression): ComplexExpression => polar(apply("exp", a), b);
export const log = (z: ComplexExpression): ComplexExpression => [apply("log", modulus(z)), angle(z)];

export function sqrt(z: ComplexExpression): ComplexExpression {
  if (isReal(z)) return [apply("sqrt", apply("max", z[0], 0)), apply("sqrt", apply("max", apply("negate", z[0]), 0))];
  return polar(apply("sqrt", modulus(z)), times(0.5, angle(z)));
}

/** The principal value. */
export function power(z: ComplexExpression, w: ComplexExpression): ComplexExpression {
  if (!isReal(w)) return exp(multiply(w, log(z)));
  const n = w[0].value;
  if (isConstant(w[0], 0.5)) return sqrt(z);
  if (isConstant(w[0]) && Number.isInteger(n)) {
    if (isReal(z) || n === 0) return fromReal(apply("power", z[0], n));
    if (n < 0) return divide(fromReal(1), power(z, fromReal(-n)));
    if (n === 1) return z;
    if (n <= 64) return n % 2 ? multiply(z, power(z, fromReal(n - 1))) : power(multiply(z, z), fromReal(n / 2));
  }
  const general = polar(apply("power", modulus(z), w[0]), times(w[0], angle(z)));
  if (!isReal(z)) return general;
  // Whole powers of a negative number, such as (-1)^i, stay exactly real.
  const isWhole = apply("equal", apply("floor", w[0]), w[0]);
  return [apply("choose", isWhole, apply("power", z[0], w[0]), general[0]), apply("choose", isWhole, 0, general[1])];
}

export const sinh = ([a, b]: ComplexExpression): ComplexExpression => [
  times(apply("sinh", a), apply("cos", b)),
  times(apply("cosh", a), apply("sin", b)),
];
export const cosh = ([a, b]: ComplexExpression): ComplexExpression => [
  times(apply("cosh", a), apply("cos", b)),
  times(apply("sinh", a), apply("sin", b)),
];

/** (tanh a + i tan b) / (1 + i tanh a tan b), which does not overflow. */
export function tanh([a, b]: ComplexExpression): ComplexExpression {
  const [s, t] = [apply("tanh", a), apply("tan", b)];
  return divide([s, t], [constant(1), times(s, t)]);
}

const timesI = ([a, b]: ComplexExpression): ComplexExpression => [apply("negate", b), a];
const overI = ([a, b]: ComplexExpression): ComplexExpression => [b, apply("negate", a)];

/** -i f(iz), which turns sinh into sin, and likewise tanh and their inverses. */
export function circular(hyperbolic: ComplexFunction): ComplexFunction {
  return (z) => overI(hyperbolic(timesI(z)));
}
export const sin = circular(sinh);
export const cos = (z: ComplexExpression): ComplexExpression => cosh(timesI(z));
export const tan = circular(tanh);
