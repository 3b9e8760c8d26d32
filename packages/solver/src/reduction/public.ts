export { adiabaticBounds, solveReduced } from "./eigen/solve.ts";
export { reduceEquation } from "./table/reduction.ts";
export { adiabaticCurves, solveParametric } from "./parametric/solve.ts";
export { curveTable } from "./parametric/points.ts";
export type {
  AdiabaticBounds,
  AdiabaticChannels,
  CurveTable,
  LineFunction,
  ParametricOptions,
  ParametricPoint,
  ParametricResult,
  ReduceOptions,
  ReducedEigenOptions,
  ReducedEigenResult,
  Reduction,
  ReductionOptions,
} from "./types.ts";
