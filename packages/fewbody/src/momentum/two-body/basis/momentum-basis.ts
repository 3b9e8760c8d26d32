import { largest, range } from "@kantor/base/public";
import { legendreP, sphericalBessel } from "@kantor/numerics/public";
import type { LocalPotential } from "../../potential/types.ts";
import { cutRadius, type Wave } from "../wave.ts";
import { cellEdges, cellRule } from "./elements.ts";

export interface MomentumBasis {
  readonly size: number;
  /** The error from ending the basis at a radius. */
  readonly error: number;
  /** One row of `size` functions for each momentum. */
  at(momenta: Float64Array): Float64Array;
}

/**
 * sin^l θ C_n(cos θ) / (p² + β²)^power, with p = β cot(θ/2) and Gegenbauer's
 * polynomials of index l + 1. Power 2 spans the waves r^l exp(-βr) times polynomials, and power 1 those over r.
 * Each row holds `size` of them at one momentum.
 */
export function sturmians(l: number, beta: number, size: number, momenta: ArrayLike<number>, power = 1): Float64Array {
  const a = range(size + 1).map((n) => n && Math.sqrt((n * (n + 2 * l + 1)) / ((n + l + 1) * (n + l))) / 2);
  const table = new Float64Array(momenta.length * size);
  for (let i = 0; i < momenta.length; i++) {
    const s = momenta[i] / beta;
    const x = (s * s - 1) / (s * s + 1);
    for (let n = 0, before = 0, value = ((2 * s) / (s * s + 1)) ** l / (s * s + 1) ** power; n < size; n++) {
      table[i * size + n] = value;
      [before, value] = [value, (x * value - a[n] * before) / a[n + 1]];
    }
  }
  return table;
}

/** A β between the scales of the tail and of the core, and a size that grows with the level. */
function sturmianShape({ k, length, momentum, depth }: Wave, level: number): { beta: number; size: number } {
  const low = Math.hypot(k, 1 / length, depth / 2);
  return { beta: low * Math.max(1, momentum / low) ** 0.3, size: Math.round((6 + 2 * low * length) * 1.45 ** level) };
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
      const shape = (n: number): number => weights[j] * r * legendreP(n, x) * Math.sqrt((2 * n + 1) / (to - from));
      const shapes = Float64Array.from(range(terms), shape);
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
