export { solveBosons } from "./solve.ts";
export type { BosonsOptions, BosonsResult, BosonsSystem } from "./types.ts";
