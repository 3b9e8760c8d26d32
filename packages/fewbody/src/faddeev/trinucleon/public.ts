export { solveTrinucleon } from "./solve.ts";
export type {
  BetaDecay,
  Trinucleon,
  ThreeNucleonTerm,
  TrinucleonOptions,
  TrinucleonResult,
  TrinucleonState,
  TrinucleonSystem,
} from "./types.ts";
