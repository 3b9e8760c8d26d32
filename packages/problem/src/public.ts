export type { Content } from "./file/decode.ts";
export type { Families } from "./file/element.ts";
export type { ReadFile } from "./file/names.ts";
export type { ProblemOptions } from "./kinds/kind.ts";
export type { ProblemResult } from "./kinds/kinds.ts";
export { solveProblem } from "./problem.ts";
export { formatResult } from "./report/text.ts";
export type { SweepResult } from "./sweep/types.ts";
export { stateProblem, type Statement } from "./statement/statement.ts";
