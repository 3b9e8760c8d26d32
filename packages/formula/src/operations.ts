import { erf, erfc, gamma, lgamma } from "./special.ts";

/** A real function that formulas are built from. */
export interface Operation {
  readonly apply: (...operands: number[]) => number;
  /** JavaScript with $0, $1, $2 for the operands; without it, generated code calls `apply`. */
  readonly code?: string;
  /** For a function that is not real everywhere: the test for operands outside its domain, and what to call them. */
  readonly outside?: { readonly test: (...operands: number[]) => boolean; readonly cause: string };
}

const negative = (what: string): Operation["outside"] => ({
  test: (a) => a < 0,
  cause: `${what} of a negative number`,
});
const beyondOne = (name: string): Operation["outside"] => ({
  test: (a) => Math.abs(a) > 1,
  cause: `${name} of a number outside [-1, 1]`,
});
const logarithm = negative("the logarithm");

const table = {
  add: { apply: (a, b) => a + b, code: "$0 + $1" },
  subtract: { apply: (a, b) => a - b, code: "$0 - $1" },
  multiply: { apply: (a, b) => a * b, code: "$0 * $1" },
  divide: { apply: (a, b) => a / b, code: "$0 / $1" },
  negate: { apply: (a) => -a, code: "-$0" },
  power: {
    apply: Math.pow,
    outside: { test: (a, b) => a < 0 && Math.floor(b) < b, cause: "a fractional power of a negative number" },
  },
  less: { apply: (a, b) => +(a < b), code: "$0 < $1 ? 1 : 0" },
  atMost: { apply: (a, b) => +(a <= b), code: "$0 <= $1 ? 1 : 0" },
  equal: { apply: (a, b) => +(a === b), code: "$0 === $1 ? 1 : 0" },
  choose: { apply: (condition, a, b) => (condition ? a : b), code: "$0 ? $1 : $2" },
  /** The real part of a number that has to be real. */
  real: {
    apply: (a) => a,
    code: "$0",
    outside: { test: (_, b) => Math.abs(b) > 0, cause: "a complex number where only a real one will do" },
  },
  min: { apply: Math.min },
  max: { apply: Math.max },
  abs: { apply: Math.abs },
  sign: { apply: Math.sign },
  floor: { apply: Math.floor },
  sqrt: { apply: Math.sqrt, outside: negative("the square root") },
  cbrt: { apply: Math.cbrt },
  exp: { apply: Math.exp },
  expm1: { apply: Math.expm1 },
  log: { apply: Math.log, outside: logarithm },
  log2: { apply: Math.log2, outside: logarithm },
  log10: { apply: Math.log10, outside: logarithm },
  log1p: { apply: Math.log1p, outside: { test: (a) => a < -1, cause: "log1p of a number below -1" } },
  sin: { apply: Math.sin },
  cos: { apply: Math.cos },
  tan: { apply: Math.tan },
  asin: { apply: Math.asin, outside: beyondOne("asin") },
  acos: { apply: Math.acos, outside: beyondOne("acos") },
  atan: { apply: Math.atan },
  // Adding 0 turns -0 into 0, so that the negative axis has the angle +pi.
  atan2: { apply: (y, x) => Math.atan2(y + 0, x) },
  sinh: { apply: Math.sinh },
  cosh: { apply: Math.cosh },
  tanh: { apply: Math.tanh },
  asinh: { apply: Math.asinh },
  acosh: { apply: Math.acosh, outside: { test: (a) => a < 1, cause: "acosh of a number below 1" } },
  atanh: { apply: Math.atanh, outside: beyondOne("atanh") },
  erf: { apply: erf },
  erfc: { apply: erfc },
  gamma: { apply: gamma },
  lgamma: { apply: lgamma, outside: negative("lgamma") },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof table;
export const operations: Readonly<Record<OperationName, Operation>> = table;
