import { lagrange, orthogonalPolynomials, type Element } from "@kantor/element/public";
import { referenceCell } from "@kantor/mesh/public";
import { gaussLobatto } from "@kantor/numerics/public";
import { matrixOf } from "./dense.ts";

/** The Lagrange element on [0, 1]. Its nodes are the Lobatto points, from left to right. */
export const lineElement = (degree: number): Element => lagrange().on(referenceCell("cube", 1), degree);

/** The stiffness matrix of `lineElement`, integrated at its own nodes. */
export function lobattoStiffness(degree: number): Float64Array {
  const n = degree + 1;
  const { points, weights } = gaussLobatto(n);
  const slopes = lineElement(degree).tabulate(points, [1]);
  return matrixOf(n, n, (i, j) => weights.reduce((sum, w, q) => sum + w * slopes[q * n + i] * slopes[q * n + j], 0));
}

/** Legendre polynomials on [0, 1], orthonormal, as [point][degree]. */
export const legendreTable = (points: Float64Array, highest: number, derivative = 0): Float64Array =>
  orthogonalPolynomials({ shape: "cube", dimension: 1 }, highest).tabulate(points, [derivative]);
