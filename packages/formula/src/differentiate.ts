import { InputError } from "@kantor/base";
import { apply, constant, isConstant, parts, type Expression } from "./expression.ts";
import type { OperationName } from "./operations.ts";

type Term = Expression | number;

const plus = (a: Term, b: Term): Expression => apply("add", a, b);
const minus = (a: Term, b: Term): Expression => apply("subtract", a, b);
const times = (a: Term, b: Term): Expression => apply("multiply", a, b);
const over = (a: Term, b: Term): Expression => apply("divide", a, b);
const square = (a: Term): Expression => apply("power", a, 2);
const overRoot = (a: Term, b: Term): Expression => over(a, apply("sqrt", b));
const gaussian = (a: Expression): Expression => apply("exp", apply("negate", square(a)));

/** f'(a) for the functions of one argument, where `f` is f(a). */
const SLOPES: Partial<Record<Expression["kind"], (a: Expression, f: Expression) => Term>> = {
  negate: () => -1,
  real: () => 1,
  abs: (a) => apply("sign", a),
  sqrt: (_, f) => over(0.5, f),
  cbrt: (_, f) => over(1 / 3, square(f)),
  exp: (_, f) => f,
  expm1: (a) => apply("exp", a),
  log: (a) => over(1, a),
  log2: (a) => over(Math.LOG2E, a),
  log10: (a) => over(Math.LOG10E, a),
  log1p: (a) => over(1, plus(1, a)),
  sin: (a) => apply("cos", a),
  cos: (a) => apply("negate", apply("sin", a)),
  tan: (_, f) => plus(1, square(f)),
  asin: (a) => overRoot(1, minus(1, square(a))),
  acos: (a) => overRoot(-1, minus(1, square(a))),
  atan: (a) => over(1, plus(1, square(a))),
  sinh: (a) => apply("cosh", a),
  cosh: (a) => apply("sinh", a),
  tanh: (a) => over(1, square(apply("cosh", a))),
  asinh: (a) => overRoot(1, plus(square(a), 1)),
  acosh: (a) => overRoot(1, minus(square(a), 1)),
  atanh: (a) => over(1, minus(1, square(a))),
  erf: (a) => times(2 / Math.sqrt(Math.PI), gaussian(a)),
  erfc: (a) => times(-2 / Math.sqrt(Math.PI), gaussian(a)),
};

const PIECEWISE_CONSTANT: readonly OperationName[] = ["less", "atMost", "equal", "sign", "floor"];

function chainRule(node: Expression, [da, db, dc]: readonly Expression[]): Expression {
  const [a, b] = node.operands;
  switch (node.kind) {
    case "add":
    case "subtract":
      return apply(node.kind, da, db);
    case "multiply":
      return plus(times(da, b), times(a, db));
    case "divide":
      return over(minus(da, times(node, db)), b);
    case "power": {
      const alongBase = times(times(b, apply("power", a, minus(b, 1))), da);
      return isConstant(db, 0) ? alongBase : plus(alongBase, times(times(node, apply("log", a)), db));
    }
    case "atan2":
      return over(minus(times(b, da), times(a, db)), plus(square(a), square(b)));
    case "choose":
      return apply("choose", a, db, dc);
    case "min":
      return apply("choose", apply("less", b, a), db, da);
    case "max":
      return apply("choose", apply("less", a, b), db, da);
  }
  if (PIECEWISE_CONSTANT.includes(node.kind as OperationName)) return constant(0);
  const slope = SLOPES[node.kind];
  if (!slope) throw new InputError(`The derivative of ${node.spline ? "a table" : node.kind} is not known.`);
  return times(slope(a, node), da);
}

/**
 * The derivatives of some expressions, given that of each variable and leaf, or nothing where it is zero. They hold
 * wherever the expressions are smooth: a jump adds no delta function.
 */
export function differentiate(
  roots: readonly Expression[],
  ofInput: (input: Expression) => Expression | undefined,
): Expression[] {
  const derivatives = new Map<Expression, Expression>();
  for (const node of parts(roots)) {
    const inner = node.operands.map((operand) => derivatives.get(operand)!);
    if (node.kind === "variable" || node.kind === "leaf") derivatives.set(node, ofInput(node) ?? constant(0));
    else derivatives.set(node, inner.every((d) => isConstant(d, 0)) ? constant(0) : chainRule(node, inner));
  }
  return roots.map((root) => derivatives.get(root)!);
}
