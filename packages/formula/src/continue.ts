import * as complex from "./complex.ts";
import { choose, circular, fromReal, isReal, type ComplexExpression, type ComplexFunction } from "./complex.ts";
import { apply, interpolation, parts, variable, type Expression } from "./expression.ts";
import type { OperationName } from "./operations.ts";

const ONE = fromReal(1);

const byFactor = (z: ComplexExpression, factor: number | Expression): ComplexExpression =>
  complex.multiply(z, fromReal(factor));
const square = (z: ComplexExpression): ComplexExpression => complex.multiply(z, z);

/** Far along a ray, cosh z or 1 + exp z overflows; a quotient by it is then 0, as on the real axis. */
function divide(z: ComplexExpression, w: ComplexExpression): ComplexExpression {
  if (isReal(w)) return complex.divide(z, w);
  const size = apply("add", apply("abs", w[0]), apply("abs", w[1]));
  const quotient = complex.divide(complex.divide(z, fromReal(size)), complex.divide(w, fromReal(size)));
  return choose(
    apply("less", size, 1e300),
    quotient,
    choose(apply("less", complex.modulus(z), 1e150), fromReal(0), quotient),
  );
}

/** An odd function, from its values to the right of the imaginary axis. */
function odd(right: ComplexFunction): ComplexFunction {
  return (z) => {
    const sign = apply("choose", apply("less", z[0], 0), -1, 1);
    return byFactor(right(byFactor(z, sign)), sign);
  };
}

/** log(1 + z), which keeps the digits of a small z. */
function log1p([a, b]: ComplexExpression): ComplexExpression {
  const excess = apply("add", apply("multiply", a, apply("add", a, 2)), apply("multiply", b, b));
  return [apply("multiply", 0.5, apply("log1p", excess)), apply("atan2", b, apply("add", a, 1))];
}

/** exp z - 1, likewise. */
function expm1([a, b]: ComplexExpression): ComplexExpression {
  const versine = apply("multiply", 2, apply("power", apply("sin", apply("divide", b, 2)), 2));
  return [apply("subtract", apply("multiply", apply("expm1", a), apply("cos", b)), versine), complex.exp([a, b])[1]];
}

const atanh = (z: ComplexExpression): ComplexExpression =>
  byFactor(complex.subtract(log1p(z), log1p(complex.negate(z))), 0.5);
const asinh = odd((z) => complex.log(complex.add(z, complex.sqrt(complex.add(square(z), ONE)))));

/** Arithmetic, sqrt, exp, log and the circular and hyperbolic functions are those of complex formulas. */
const CONTINUED: Partial<Record<OperationName, ComplexFunction>> = {
  ...complex,
  divide,
  power: (z, w) => (w[0].value < 0 ? divide(ONE, complex.power(z, complex.negate(w))) : complex.power(z, w)),
  choose: ([condition], z, w) => choose(condition, z, w),
  real: (z) => z,
  min: (z, w) => choose(apply("less", z[0], w[0]), z, w),
  max: (z, w) => choose(apply("less", z[0], w[0]), w, z),
  abs: (z) => choose(apply("less", z[0], 0), complex.negate(z), z),
  cbrt: odd((z) => complex.power(z, fromReal(1 / 3))),
  expm1,
  log2: (z) => byFactor(complex.log(z), Math.LOG2E),
  log10: (z) => byFactor(complex.log(z), Math.LOG10E),
  log1p,
  asin: circular(asinh),
  acos: (z) => complex.subtract(fromReal(Math.PI / 2), circular(asinh)(z)),
  atan: circular(atanh),
  asinh,
  acosh: (z) => complex.log(complex.add(z, complex.sqrt(complex.subtract(square(z), ONE)))),
  atanh,
};

/**
 * Formulas in one coordinate, at the complex place whose parts are the variables 0 and 1. Comparisons, abs, min and
 * max take the branch that the real parts choose. What has no continuation here (steps, tables, erf, gamma) is taken at
 * the real part, which is right wherever it has become constant.
 */
export function continueFormulas(roots: readonly Expression[]): ComplexExpression[] {
  const place: ComplexExpression = [variable(0), variable(1)];
  const results = new Map<Expression, ComplexExpression>();
  const isFixed = (node: Expression): boolean => !(node.variables & 1);
  for (const node of parts(roots, isFixed)) {
    const kind = node.kind as OperationName;
    const operands = isFixed(node) ? [] : node.operands.map((operand) => results.get(operand)!);
    const continued = operands.every(isReal) ? undefined : CONTINUED[kind];
    if (isFixed(node)) results.set(node, fromReal(node));
    else if (node.kind === "variable") results.set(node, place);
    else if (node.spline) results.set(node, fromReal(interpolation(node.spline, operands[0][0])));
    else results.set(node, continued?.(...operands) ?? fromReal(apply(kind, ...operands.map(([real]) => real))));
  }
  return roots.map((root) => results.get(root)!);
}
