export { solveScattering } from "./solve.ts";
export type { Complex } from "@kantor/numerics";
export type { Energy, OpenChannel, PartialWaves, ScatteringOptions, ScatteringResult } from "./types.ts";
