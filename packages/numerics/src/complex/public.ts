export { readComplex } from "./check.ts";
/** Arithmetic on pairs [real, imaginary]. */
export * as complex from "./scalar.ts";
export type { Complex, Scalar } from "./scalar.ts";
