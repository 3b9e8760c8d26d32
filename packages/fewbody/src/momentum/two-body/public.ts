export { solveBoundStates, type BoundStatesResult } from "./channels/bound-states.ts";
export type { CoupledSystem } from "./channels/system.ts";
export { solveTMatrix, type TMatrixOptions, type TMatrixResult } from "./channels/t-matrix.ts";
export { solveTwoBody, TWO_BODY_METHODS } from "./solve.ts";
export { solveBySubtraction, type ScatteringEquation, type SubtractionOptions } from "./subtraction/solve.ts";
export type { PhaseResult, TwoBodyMethod, TwoBodyOptions, TwoBodyResult, TwoBodySystem } from "./types.ts";
