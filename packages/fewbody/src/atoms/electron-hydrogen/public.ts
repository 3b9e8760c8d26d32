export { solveElectronHydrogen } from "./solve.ts";
export type {
  ElectronHydrogenOptions,
  ElectronHydrogenResult,
  ElectronHydrogenSystem,
  HydrogenChannel,
} from "./types.ts";
