import { dot, InputError, sum } from "@kantor/base";
import { multiply } from "@kantor/linalg";
import type { ReferenceCell } from "@kantor/mesh";
import { denseInverse } from "../inverse.ts";
import { orthogonalPolynomials } from "../polynomials/orthogonal.ts";
import { tableShape, type Tabulate } from "../polynomials/table.ts";
import { differentiate, repeated } from "./functionals.ts";
import { referenceFrame, type Site } from "./sites.ts";

/** Past this size of the inverse of the row-scaled Vandermonde matrix, round-off would be most of the basis. */
const LARGEST_INVERSE = 1e11;

/** The basis of a space that is dual to the sites, from the inverse of V_ij = (functional i)(space function j). */
export function dualBasis(
  cell: ReferenceCell,
  degree: number,
  space: readonly (number | Float64Array)[],
  sites: readonly Site[],
  name: string,
): Tabulate {
  const orthogonal = orthogonalPolynomials(cell, degree);
  const [n, d] = [sites.length, cell.dimension];
  const vandermonde = new Float64Array(n * n);
  const scales = sites.map((site, i) => {
    const row =
      sum(site.orders) === 0
        ? orthogonal.tabulate(Float64Array.from(site.point))
        : differentiate(orthogonal.tabulate, site.point, repeated(referenceFrame(cell, site), site.orders));
    const scale = 1 / (Math.sqrt(dot(row, row)) || 1);
    space.forEach((f, j) => (vandermonde[i * n + j] = scale * (typeof f === "number" ? row[f] : dot(f, row))));
    return scale;
  });
  const rough = denseInverse(n, vandermonde);
  if (!rough?.every((x) => Math.abs(x) < LARGEST_INVERSE)) {
    throw new InputError(
      `Element "${name}" is not unisolvent: some polynomial of its space makes all its functionals zero, or nearly so. ` +
        "Look for a repeated functional, or for more points on a line or face than the degree allows.",
    );
  }
  const inverse = refineInverse(n, vandermonde, rough);
  const coefficients = new Float64Array(orthogonal.size * n);
  space.forEach((f, j) => {
    const add = (weight: number, row: number): void => {
      for (let i = 0; i < n; i++) coefficients[row * n + i] += weight * inverse[j * n + i] * scales[i];
    };
    if (typeof f === "number") add(1, f);
    else f.forEach(add);
  });

  const atVertices = [...sites.entries()].filter(([, site]) => site.k === 0);
  return (points, derivative) => {
    const { count, orders } = tableShape(d, points, derivative);
    const table = new Float64Array(count * n);
    multiply(count, n, orthogonal.size, orthogonal.tabulate(points, orders), coefficients, table);
    // At a vertex, duality gives the row without round-off.
    for (const [i, site] of atVertices) {
      if (site.orders.some((order, a) => order !== orders[a])) continue;
      for (let q = 0; q < count; q++) {
        if (site.point.every((x, a) => x === points[q * d + a])) table.fill(0, q * n, q * n + n)[q * n + i] = 1;
      }
    }
    return table;
  };
}

/** Newton's step X + X (I - A X), which brings A X to the identity as nearly as one product can tell. */
function refineInverse(n: number, matrix: Float64Array, inverse: Float64Array): Float64Array {
  const residual = new Float64Array(n * n);
  multiply(n, n, n, matrix, inverse, residual);
  for (let i = 0; i < n * n; i++) residual[i] = Number(i % (n + 1) === 0) - residual[i];
  const refined = new Float64Array(n * n);
  multiply(n, n, n, inverse, residual, refined);
  for (let i = 0; i < n * n; i++) refined[i] += inverse[i];
  return refined;
}
