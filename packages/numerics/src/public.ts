export { readComplex } from "./complex/check.ts";
/** Arithmetic on pairs [real, imaginary]. */
export * as complex from "./complex/scalar.ts";
export type { Complex, Scalar } from "./complex/scalar.ts";
export * from "./convergence/public.ts";
export { barycentricFactors, barycentricGrid, type BarycentricGrid } from "./interpolation/chebyshev.ts";
export { gaussJacobi, gaussLegendre, gaussLobatto, jacobiMatrixFactor } from "./quadrature/gauss.ts";
export { tensorRule, type Rule } from "./quadrature/rule.ts";
export { fitRational, type RationalFit, type RationalFitOptions } from "./rational/fit.ts";
export { continuedFraction } from "./rational/fraction.ts";
export { padeApproximant, type PadeApproximant, type PadeOptions } from "./rational/pade.ts";
export type { Rational } from "./rational/fraction.ts";
export { coulombWaves, type CoulombWaves } from "./special/coulomb.ts";
export { decayingWave, type DecayingWave } from "./special/decaying.ts";
export { coulombPhase } from "./special/coulomb.ts";
export { clebschGordan, sphericalHarmonics } from "./special/angular.ts";
export { sphericalBessel, sphericalBessels } from "./special/bessel.ts";
export { complexLegendreQs, legendreP, legendreQ } from "./special/legendre.ts";
