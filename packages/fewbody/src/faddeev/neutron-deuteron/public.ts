export { solveNeutronDeuteron } from "./solve.ts";
export type { NeutronDeuteronOptions, NeutronDeuteronResult, NeutronDeuteronSystem } from "./types.ts";
