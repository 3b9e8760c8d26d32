// The allow-list: a formula can use what stands here and nothing else.
import * as complex from "./complex.ts";
import { fromReal, isReal, toReal, type ComplexExpression, type ComplexFunction } from "./complex.ts";
import { apply, constant, type Expression } from "./expression.ts";
import type { OperationName } from "./operations.ts";
import { physicalConstants } from "./physical.ts";

export interface Builtin {
  readonly least: number;
  readonly most: number;
  /** `inPlane` is true in a formula with I, where roots and logarithms of negative numbers exist. */
  build(operands: ComplexExpression[], inPlane: boolean): ComplexExpression;
}

function anyValues(least: number, build: ComplexFunction, most = least): Builtin {
  return { least, most, build: (operands) => build(...operands) };
}
const realValues = (least: number, build: (...operands: Expression[]) => Expression, most = least): Builtin =>
  anyValues(least, (...operands) => fromReal(build(...operands.map(toReal))), most);
const primitive = (kind: OperationName, count = 1): Builtin =>
  realValues(count, (...operands) => apply(kind, ...operands));
const entire = (kind: OperationName, extension: ComplexFunction): Builtin =>
  anyValues(1, (z) => (isReal(z) ? fromReal(apply(kind, z[0])) : extension(z)));
const branched = (kind: OperationName, extension: ComplexFunction, count = 1): Builtin => ({
  least: count,
  most: count,
  build: (operands, inPlane) => (inPlane ? extension(...operands) : primitive(kind, count).build(operands, false)),
});
const reciprocal = (name: string): Builtin =>
  anyValues(1, (z) => complex.divide(fromReal(1), functions.get(name)!.build([z], false)));
const extreme = (kind: OperationName): Builtin =>
  realValues(1, (...all) => all.reduce((a, b) => apply(kind, a, b)), 100);

const not = (a: Expression): Expression => apply("choose", a, 0, 1);
const truth = (a: Expression): Expression => apply("choose", a, 1, 0);
const floor = (a: Expression): Expression => apply("floor", a);
const signed = (a: Expression, size: Expression): Expression => apply("multiply", apply("sign", a), size);
const power = branched("power", complex.power, 2);
const log = branched("log", complex.log);
const mod = realValues(2, (a, b) => apply("subtract", a, apply("multiply", b, floor(apply("divide", a, b)))));
const factorial = realValues(1, (a) => apply("gamma", apply("add", a, 1)));

const sumOfSquares = (all: Expression[]): Expression =>
  all.map((a) => apply("power", a, 2)).reduce((a, b) => apply("add", a, b));

const ENTIRE = ["exp", "sin", "cos", "tan", "sinh", "cosh", "tanh"] as const;
// These take real numbers only.
const ELEMENTARY = ["sign", "floor", "cbrt", "expm1", "log2", "log10", "log1p"] as const;
const INVERSE = ["asin", "acos", "atan", "asinh", "acosh", "atanh"] as const;
const SPECIAL = ["erf", "erfc", "gamma", "lgamma"] as const;

export const functions: ReadonlyMap<string, Builtin> = new Map([
  ...ENTIRE.map((kind) => [kind, entire(kind, complex[kind])] as const),
  ...[...ELEMENTARY, ...INVERSE, ...SPECIAL].map((kind) => [kind, primitive(kind)] as const),
  ...Object.entries<Builtin>({
    sqrt: branched("sqrt", complex.sqrt),
    pow: power,
    ln: log,
    log: {
      least: 1,
      most: 2,
      build: (operands, inPlane) => operands.map((z) => log.build([z], inPlane)).reduce(complex.divide),
    },
    sec: reciprocal("cos"),
    csc: reciprocal("sin"),
    cot: reciprocal("tan"),
    sech: reciprocal("cosh"),
    csch: reciprocal("sinh"),
    coth: reciprocal("tanh"),
    atan2: primitive("atan2", 2),
    abs: anyValues(1, (z) => fromReal(complex.modulus(z))),
    arg: anyValues(1, (z) => fromReal(complex.angle(z))),
    re: anyValues(1, (z) => fromReal(z[0])),
    im: anyValues(1, (z) => fromReal(z[1])),
    conj: anyValues(1, complex.conjugate),
    min: extreme("min"),
    max: extreme("max"),
    hypot: realValues(1, (...all) => apply("sqrt", sumOfSquares(all)), 100),
    ceil: realValues(1, (a) => apply("negate", floor(apply("negate", a)))),
    round: realValues(1, (a) => signed(a, floor(apply("add", apply("abs", a), 0.5)))),
    fix: realValues(1, (a) => signed(a, floor(apply("abs", a)))),
    mod,
    factorial,
  }),
]);

/** By the names that mathjs gives them. */
export const operators: ReadonlyMap<string, Builtin> = new Map(
  Object.entries<Builtin>({
    add: anyValues(2, complex.add),
    subtract: anyValues(2, complex.subtract),
    multiply: anyValues(2, complex.multiply),
    divide: anyValues(2, complex.divide),
    unaryMinus: anyValues(1, complex.negate),
    unaryPlus: anyValues(1, (z) => z),
    pow: power,
    mod,
    factorial,
    smaller: primitive("less", 2),
    smallerEq: primitive("atMost", 2),
    larger: realValues(2, (a, b) => apply("less", b, a)),
    largerEq: realValues(2, (a, b) => apply("atMost", b, a)),
    equal: primitive("equal", 2),
    unequal: realValues(2, (a, b) => not(apply("equal", a, b))),
    and: realValues(2, (a, b) => apply("choose", a, truth(b), 0)),
    or: realValues(2, (a, b) => apply("choose", a, 1, truth(b))),
    xor: realValues(2, (a, b) => apply("choose", a, not(b), truth(b))),
    not: realValues(1, not),
  }),
);

export const constants: ReadonlyMap<string, ComplexExpression> = new Map([
  ["pi", fromReal(Math.PI)],
  ["e", fromReal(Math.E)],
  ["inf", fromReal(Infinity)],
  ["I", [constant(0), constant(1)]],
  ...Object.entries(physicalConstants).map(([name, [value]]) => [name, fromReal(value)] as const),
]);
