export type {
  ForceName,
  ForceParts,
  LocalTerms,
  MomentumFunction,
  MomentumTerms,
  NucleonForce,
  NucleonPair,
  PairChannel,
} from "../forces/types.ts";
export { solveDeuteron } from "./deuteron.ts";
export { solveNucleonNucleon } from "./solve.ts";
export type {
  DeuteronResult,
  NucleonNucleonOptions,
  NucleonNucleonResult,
  NucleonObservables,
  NucleonSystem,
  WolfensteinAmplitudes,
} from "./types.ts";
