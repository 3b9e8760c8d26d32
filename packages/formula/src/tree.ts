// Expression trees without the parser, whose library is slow to load.
export { compile } from "./compile.ts";
export { add, divide, fromReal, isReal, multiply, negate, type ComplexExpression } from "./complex.ts";
export { differentiate } from "./differentiate.ts";
export { apply, constant, isConstant, leaf, parts, variable, type Expression } from "./expression.ts";
export { functions } from "./vocabulary.ts";
