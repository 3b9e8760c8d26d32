export { solveFusion } from "./nuclei/fusion/solve.ts";
export type {
  FusionOptions,
  FusionResult,
  FusionSystem,
  Nucleus,
  Rotation,
  TargetNucleus,
  Vibration,
} from "./nuclei/fusion/types.ts";
export * from "./momentum/two-body/public.ts";
export {
  continuedFraction,
  fitRational,
  padeApproximant,
  type PadeApproximant,
  type PadeOptions,
  type Rational,
  type RationalFit,
  type RationalFitOptions,
  type Scalar,
} from "@kantor/numerics/public";
export * from "./momentum/amplitude/public.ts";
export * from "./nuclei/nucleon-nucleon/public.ts";
export * from "./nuclei/optical/public.ts";
export * from "./faddeev/neutron-deuteron/public.ts";
export * from "./atoms/electron-hydrogen/public.ts";
export * from "./faddeev/bosons/public.ts";
export * from "./faddeev/trinucleon/public.ts";
export * from "./momentum/potential/public.ts";
