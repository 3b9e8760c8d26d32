export * from "./public.ts";
export { readAccuracy } from "./problem/task.ts";
export { checkSize } from "./solve/size.ts";
export * as complex from "./special/complex.ts";
export type { Complex } from "./special/complex.ts";
export { interpolation as barycentricFactors, type Grid as BarycentricGrid } from "./reduction/chebyshev.ts";
export { entryOf, matrixOf, tabulate, transpose } from "./scattering/complex.ts";
