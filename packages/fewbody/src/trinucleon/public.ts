export { solveTrinucleon } from "./solve.ts";
export type {
  BetaDecay,
  Nucleus,
  ThreeNucleonTerm,
  TrinucleonOptions,
  TrinucleonResult,
  TrinucleonState,
  TrinucleonSystem,
} from "./types.ts";
