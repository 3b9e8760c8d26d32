export { functionSpace } from "./problem/domain.ts";
export { solveEigen } from "./problem/eigen.ts";
export { solveSource } from "./problem/source.ts";
export { toVtu } from "@kantor/fem";
export type {
  BilinearForm,
  Boundary,
  BoundaryCondition,
  Domain,
  EigenOptions,
  EigenResult,
  Equation,
  FunctionSpace,
  Jet,
  LinearForm,
  Place,
  Ranges,
  Result,
  SolveOptions,
  SourceOptions,
  SourceResult,
  WeakEquation,
} from "./types.ts";
export type { BatchCoefficient, Coefficient, Drawable, Point, RealCoefficient, Sample, Solution } from "@kantor/fem";
export * from "./reduction/public.ts";
export * from "./two-center/public.ts";
export * from "./three-body/public.ts";
export * from "./scattering/public.ts";
export * from "./resonance/public.ts";
export * from "./evolution/public.ts";
export type { AccuracyOptions, RefinementStep, Verdict } from "@kantor/base";
export { coulombPhase, coulombWaves, decayingWave, type CoulombWaves, type DecayingWave } from "@kantor/numerics";
