export type { PairPotential, PotentialName, RadialFunction, SeparableSum, YukawaSum } from "./types.ts";
