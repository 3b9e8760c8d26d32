import { orthogonalPolynomials } from "@kantor/element/public";

/** Legendre polynomials on [0, 1], orthonormal, as [point][degree]. */
export const legendreTable = (points: Float64Array, highest: number, derivative = 0): Float64Array =>
  orthogonalPolynomials({ shape: "cube", dimension: 1 }, highest).tabulate(points, [derivative]);
