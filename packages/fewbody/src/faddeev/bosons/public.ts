export { solveBosons } from "./solve.ts";
export type { BosonsOptions, BosonsResult, BosonsSystem, ThreeBosonState } from "./types.ts";
