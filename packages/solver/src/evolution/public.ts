export { solveEvolution } from "./solve.ts";
export type {
  Absorber,
  Drive,
  EvolutionEquation,
  EvolutionOptions,
  EvolutionResult,
  Measures,
  TimeCoefficient,
} from "./types.ts";
