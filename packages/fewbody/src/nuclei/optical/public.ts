export { solveOptical } from "./solve.ts";
export type {
  EnergyDependent,
  OpticalChannel,
  OpticalLevel,
  OpticalOptions,
  OpticalPotential,
  OpticalResult,
  OpticalSystem,
  OpticalWave,
  SeparableOptions,
  SeparableWave,
  WoodsSaxon,
} from "./types.ts";
