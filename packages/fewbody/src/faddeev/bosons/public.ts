export { solveBosons } from "./solve.ts";
export type { BosonsOptions, BosonsResult, BosonsSystem } from "./types.ts";
export type { ThreeBosonState } from "./vector/types.ts";
