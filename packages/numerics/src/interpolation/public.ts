export { barycentricFactors, barycentricGrid, type BarycentricGrid } from "./chebyshev.ts";
