export type { AccuracyOptions, Verdict } from "../momentum/accuracy.ts";
export type { PairPotential, PotentialName, RadialFunction, SeparableSum, YukawaSum } from "./types.ts";
