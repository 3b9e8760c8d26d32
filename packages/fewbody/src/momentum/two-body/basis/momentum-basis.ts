import { largest } from "@kantor/base/public";
import { legendreP, sphericalBessel } from "@kantor/numerics/public";
import type { LocalPotential } from "../../potential/types.ts";
import { cutRadius, type Wave } from "../wave.ts";
import { cellEdges, cellRule } from "./elements.ts";
import { sturmians, sturmianShape } from "./sturmian.ts";

export interface MomentumBasis {
  readonly size: number;
  /** The error from ending the basis at a radius. */
  readonly error: number;
  /** One row of `size` functions for each momentum. */
  at(momenta: Float64Array): Float64Array;
}

/** The transforms of Legendre's polynomials on each cell. */
function transformedCells(wave: Wave, edges: readonly number[], terms: number, momenta: Float64Array): Float64Array {
  const size = (edges.length - 1) * terms;
  const table = new Float64Array(momenta.length * size);
  edges.slice(1).forEach((to, cell) => {
    const from = edges[cell];
    const { points, weights } = cellRule(wave.potential as LocalPotential, from, to, terms, largest(momenta));
    points.forEach((r, j) => {
      const x = (2 * r - from - to) / (to - from);
      const shapes = Float64Array.from(
        { length: terms },
        (_, n) => weights[j] * r * legendreP(n, x) * Math.sqrt((2 * n + 1) / (to - from)),
      );
      for (let i = 0; i < momenta.length; i++) {
        const bessel = sphericalBessel(wave.l, momenta[i] * r);
        for (let n = 0; n < terms; n++) table[i * size + cell * terms + n] += bessel * shapes[n];
      }
    });
  });
  return table;
}

/** Sturmian functions of a power, or piecewise polynomials in r if the potential jumps. */
export function momentumBasis(wave: Wave, level: number, power = 1): MomentumBasis {
  if (!wave.jump) {
    const { beta, size } = sturmianShape(wave, level);
    return { size, error: 0, at: (momenta) => sturmians(wave.l, beta, size, momenta, power) };
  }
  const { radius, error } = cutRadius(wave, level);
  const [edges, terms] = [cellEdges(wave, radius, level), 4 + level];
  // One more cell lets a trial wave fall smoothly to zero.
  edges.push(radius + Math.min(radius / 2, 2 / wave.k));
  return { size: (edges.length - 1) * terms, error, at: (momenta) => transformedCells(wave, edges, terms, momenta) };
}
