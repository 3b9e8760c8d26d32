export { solveElectronHydrogen } from "./solve.ts";
export type * from "./types.ts";
