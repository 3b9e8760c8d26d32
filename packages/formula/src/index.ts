export { fromReal, isReal, toReal, type ComplexExpression } from "./complex.ts";
export {
  apply,
  channelNumbers,
  COLUMN,
  constant,
  COORDINATES,
  domainFault,
  INDICES,
  interpolation,
  isConstant,
  parts,
  ROW,
  substitute,
  variable,
  type Expression,
} from "./expression.ts";
export { parseFormula, type Formula } from "./parse.ts";
export { NAME, plainLetters } from "./spelling.ts";
export { landmarkFinder } from "./landmarks/landmarks.ts";
export { compile, type Kernel, type Layout } from "./compile.ts";
export { continueFormulas } from "./continue.ts";
export { separate } from "./separate.ts";
export { physicalConstants } from "./physical.ts";
export { texName, texText, typeset, type Typeset } from "./typeset.ts";
