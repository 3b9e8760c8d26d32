export { solveFusion } from "./fusion/solve.ts";
export type {
  FusionOptions,
  FusionResult,
  FusionSystem,
  Nucleus,
  Rotation,
  TargetNucleus,
  Vibration,
} from "./fusion/types.ts";
export * from "./two-body/public.ts";
export * from "./rational/public.ts";
export * from "./amplitude/public.ts";
export * from "./nucleon-nucleon/public.ts";
export * from "./optical/public.ts";
export * from "./neutron-deuteron/public.ts";
export * from "./electron-hydrogen/public.ts";
export * from "./bosons/public.ts";
export * from "./trinucleon/public.ts";
export * from "./potential/public.ts";
