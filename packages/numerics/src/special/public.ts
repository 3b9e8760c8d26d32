export { coulombWaves, type CoulombWaves } from "./coulomb.ts";
export { decayingWave, type DecayingWave } from "./decaying.ts";
export { coulombPhase } from "./phase.ts";
export { clebschGordan, sphericalHarmonics } from "./angular.ts";
export { sphericalBessel, sphericalBessels } from "./bessel.ts";
export { complexLegendreQs, legendreP, legendreQ } from "./legendre.ts";
