/*
 * The pair's third of W exp(-Σ r_ij² / b²). As Σ r_ij² = 3r²/2 + 2ρ² in the Jacobi coordinates, it is a force on p times a force
 * on q. The second is applied in the frame that has p along z, so no kernel in both momenta is ever stored.
 */
import { range, remember } from "@kantor/base/public";
import { multiply } from "@kantor/linalg/public";
import { gaussLegendre } from "@kantor/numerics/public";
import { shapeName } from "../jacobi/basis.ts";
import { JacobiGrid } from "../jacobi/grid.ts";
import { blockForce, kernelOf, SPINLESS } from "../jacobi/kernel.ts";
import { centralInteraction, momentCount, momentsOf } from "../jacobi/moments.ts";
import type { ForceMap } from "../jacobi/search.ts";
import { reframing } from "./spin.ts";
import type { ThreeNucleonTerm } from "./types.ts";

/** strength exp(-a r²) in the coordinate of one momentum. */
function gaussian(grid: JacobiGrid, along: "p" | "q", strength: number, a: number, order: number): ForceMap {
  const height = strength / (4 * Math.PI * a) ** 1.5;
  const interaction = centralInteraction((rho) => height * Math.exp((-rho * rho) / (4 * a)), 2 * Math.sqrt(a));
  const moments = momentsOf(interaction, grid[along], momentCount(grid.cosines), order);
  const kernels = new Map<string, Float64Array>();
  const blocks = grid.components.map((component, first) => {
    const make = (): Float64Array => kernelOf(moments, SPINLESS, [component], grid.cosines);
    return { first, count: 1, kernel: remember(kernels, shapeName(component), make) };
  });
  return blockForce(grid, along, blocks);
}

/** In the frame of p, each component has an even and an odd part, of a higher degree. */
export const TURNED_COSINES = 2;

/** The matrix from the coefficients at one p and q to those in the frame of p. Its columns are orthonormal. */
function frameChange(grid: JacobiGrid, turned: JacobiGrid): Float64Array {
  const [n, m] = [grid.cosines, turned.cosines];
  const matrix = new Float64Array(turned.width * grid.width);
  const [before, after] = [new Float64Array(grid.shapes.length * n), new Float64Array(turned.shapes.length * m)];
  const { points, weights } = gaussLegendre(2 * m + 4);
  points.forEach((u, g) => {
    const rotation = reframing(-Math.acos(2 * u - 1));
    grid.shapesAt(2 * u - 1, before, 0);
    turned.shapesAt(2 * u - 1, after, 0);
    turned.shapeOf.forEach((shape, row) => {
      const own = row >> 1;
      for (const c of range(8).map((state) => (own & 24) + state)) {
        const factor = 2 * weights[g] * rotation[(own & 7) * 8 + (c & 7)];
        for (let i = 0; i < m; i++) {
          for (let j = 0; j < n; j++)
            matrix[(row * m + i) * grid.width + c * n + j] +=
              factor * after[shape * m + i] * before[grid.shapeOf[c] * n + j];
        }
      }
    });
  });
  return matrix;
}

export function threeBodyForce(grid: JacobiGrid, terms: readonly ThreeNucleonTerm[], order: number): ForceMap {
  const parts = grid.components.flatMap((component) => [false, true].map((odd) => ({ ...component, odd })));
  const turned = new JacobiGrid(grid.p, grid.q, grid.cosines + TURNED_COSINES, parts);
  const change = frameChange(grid, turned);
  const factors = terms.map(({ strength, range: b }) => [
    gaussian(grid, "p", strength / 3, 1.5 / (b * b), order),
    gaussian(turned, "q", 1, 2 / (b * b), order),
  ]);
  const places = grid.size / grid.width;
  return (state, transposed) => {
    const [result, back, moved] = [grid, grid, turned].map(({ size }) => new Float64Array(size));
    for (const [onP, onQ] of factors) {
      multiply(places, turned.width, grid.width, transposed ? state : onP(state), change, moved, { transposeB: true });
      multiply(places, grid.width, turned.width, onQ(moved, transposed), change, back);
      (transposed ? onP(back, true) : back).forEach((entry, i) => (result[i] += entry));
    }
    return result;
  };
}
