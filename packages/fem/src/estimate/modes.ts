// Error indicators from the decay of a function's expansion in orthogonal polynomials on each cell (Mavriplis 1994).
// A band is two neighbouring degrees of that expansion, since an even or odd function lacks every other one.
import { orthogonalPolynomials, quadratureRule, type Element } from "@kantor/element";
import { multiply } from "@kantor/linalg";
import type { Mesh } from "@kantor/mesh";
import { gaussLegendre } from "@kantor/numerics";
import type { CellIntegral, DiscreteProblem } from "../cell/discrete.ts";
import { cellEnergies } from "../cell/energy.ts";

/** Directions in which a cell is judged on its own: each axis of a cube, or the whole of a simplex. */
export const directionCount = ({ cell }: Mesh): number => (cell.shape === "cube" ? cell.dimension : 1);

const projectors = new WeakMap<Element, Float64Array[]>();

/** On an interval: the parts of u whose derivatives are the Legendre polynomials of degree `low` and `low + 1`. */
function intervalBand(element: Element, low: number): Float64Array {
  const { size: n, degree, cell, nodes } = element;
  const { points, weights } = gaussLegendre(degree + 1);
  const legendre = orthogonalPolynomials(cell, degree);
  const [slopes, atPoints, atNodes] = [
    element.tabulate(points, [1]),
    legendre.tabulate(points),
    legendre.tabulate(nodes!),
  ];
  const band = new Float64Array(n * n);
  for (let k = Math.max(0, low); k < low + 2; k++) {
    const scaled = (i: number, m: number): number => atNodes[i * n + m] / Math.sqrt(2 * m + 1);
    for (let j = 0; j < n; j++) {
      const mode = weights.reduce((sum, weight, q) => sum + weight * atPoints[q * n + k] * slopes[q * n + j], 0);
      for (let i = 0; i < n; i++) {
        band[i * n + j] +=
          mode * (k === 0 ? nodes![i] : (scaled(i, k + 1) - scaled(i, k - 1)) / (2 * Math.sqrt(2 * k + 1)));
      }
    }
  }
  return band;
}

/** On a simplex: the parts of u along the orthogonal polynomials of degree `low + 1` and `low + 2`. */
function simplexBand(element: Element, low: number): Float64Array {
  const { size: n, degree, cell, nodes } = element;
  const { points, weights } = quadratureRule(cell, 2 * degree);
  const polynomials = orthogonalPolynomials(cell, degree);
  const inBand = polynomials.degrees.map(([total]) => total > low && total <= low + 2);
  const weighted = polynomials
    .tabulate(points)
    .map((value, k) => (inBand[k % n] ? value * weights[Math.floor(k / n)] : 0));
  const [modes, band] = [new Float64Array(n * n), new Float64Array(n * n)];
  multiply(n, n, weights.length, weighted, element.tabulate(points), modes, { transposeA: true });
  multiply(n, n, n, polynomials.tabulate(nodes!), modes, band);
  return band;
}

/** The part of Lagrange functions in the two highest degrees (band 0), or the two below those (band 1), along a direction. */
export function highestModes(
  element: Element,
  coefficients: Float64Array,
  direction: number,
  band: 0 | 1,
): Float64Array {
  const base = element.factor ?? element;
  const build = base.cell.dimension === 1 ? intervalBand : simplexBand;
  if (!projectors.has(base)) projectors.set(base, [build(base, base.degree - 2), build(base, base.degree - 4)]);
  const n = base.size;
  const inner = (coefficients.length / element.size) * n ** direction;
  const tail = new Float64Array(coefficients.length);
  multiply(n, inner, n, projectors.get(base)![band], coefficients, tail, {
    batches: coefficients.length / (n * inner),
  });
  return tail;
}

/**
 * The error of a cell over the energy of its band 0, given `decay`, the ratio of the energies of bands 0 and 1.
 * Band 0 is the error of degree p - 2. If the series falls fast that far exceeds the error of degree p; near a
 * singularity the terms left out can add up to many times as much.
 */
export function safetyFactor(decay: number, dimension: number): number {
  return (dimension > 2 ? 0.25 : 1) + 20 * decay + 80 * decay ** 3;
}

export const decayOf = (top: number, below: number): number => (top < below ? top / below : top > 0 ? 1 : 0);

/** The energies of bands 0 and 1 along a direction, for functions near the given eigenvalues. */
export function bandEnergies(
  { space }: DiscreteProblem,
  cell: number,
  integrals: CellIntegral[],
  weights: Float64Array,
  coefficients: Float64Array,
  direction: number,
  eigenvalues: readonly number[],
): Float64Array[] {
  return ([0, 1] as const).map((band) => {
    const { kinetic, potential, mass } = cellEnergies(
      space,
      integrals,
      weights,
      highestModes(space.elements[cell], coefficients, direction, band),
    );
    return kinetic.map((energy, v) => Math.abs(energy) + Math.abs(potential[v] - eigenvalues[v] * mass[v]));
  });
}
