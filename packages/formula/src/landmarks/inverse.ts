import { isConstant, type Expression } from "../expression.ts";

/** A formula as a known function of one inner formula. */
export interface Layer {
  readonly inner: Expression;
  /** The inner values that give a value; those that are not finite stand for none. */
  inverse(value: number): number[];
  /** False if the function is monotone on each side of any pole. */
  readonly turnsAtZero?: boolean;
}

const even = (size: number): number[] => (size >= 0 ? [-size, size] : []);

const INVERSES: Partial<Record<Expression["kind"], (value: number) => number[]>> = {
  negate: (y) => [-y],
  abs: even,
  cosh: (y) => even(Math.acosh(y)),
  sqrt: (y) => (y >= 0 ? [y * y] : []),
  cbrt: (y) => [y ** 3],
  exp: (y) => [Math.log(y)],
  expm1: (y) => [Math.log1p(y)],
  log: (y) => [Math.exp(y)],
  log1p: (y) => [Math.expm1(y)],
  sinh: (y) => [Math.asinh(y)],
  asinh: (y) => [Math.sinh(y)],
  tanh: (y) => [Math.atanh(y)],
  atan: (y) => (Math.abs(y) < Math.PI / 2 ? [Math.tan(y)] : []),
};

/** Takes off the outermost operation, if the variable stands in only one of its operands and it can be undone. */
export function peel({ kind, operands: [a, b] }: Expression): Layer | undefined {
  if (INVERSES[kind]) return { inner: a, inverse: INVERSES[kind], turnsAtZero: kind === "abs" || kind === "cosh" };
  if (!b || isConstant(a) === isConstant(b)) return undefined;
  const isFirst = isConstant(b);
  const [inner, c] = isFirst ? [a, b.value] : [b, a.value];
  if (kind === "add") return { inner, inverse: (y) => [y - c] };
  if (kind === "subtract") return { inner, inverse: (y) => [isFirst ? y + c : c - y] };
  if (kind === "multiply") return { inner, inverse: (y) => [y / c] };
  if (kind === "divide") return { inner, inverse: (y) => [isFirst ? y * c : c / y] };
  if (kind !== "power") return undefined;
  if (!isFirst) return { inner, inverse: (y) => [Math.log(y) / Math.log(c)] };
  if (c % 2 === 0) return { inner, inverse: (y) => (y >= 0 ? even(y ** (1 / c)) : []), turnsAtZero: true };
  return { inner, inverse: (y) => (y >= 0 ? [y ** (1 / c)] : Number.isInteger(c) ? [-((-y) ** (1 / c))] : []) };
}
