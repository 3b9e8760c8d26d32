export { barycentricFactors, type BarycentricGrid } from "./chebyshev.ts";
