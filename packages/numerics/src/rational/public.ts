export { fitRational, type RationalFit, type RationalFitOptions } from "./fit.ts";
export { continuedFraction } from "./fraction.ts";
export { padeApproximant, type PadeApproximant, type PadeOptions } from "./pade.ts";
export type { Rational } from "./types.ts";
