/*
 * Integrals over the direction of a momentum q, for functions that are polynomials in its cosine x to the beam, along z.
 * They are taken in polar coordinates (γ, ψ) about the outgoing momentum, where the force peaks and depends on γ alone.
 */
import { dot } from "@kantor/base/public";
import { barycentricFactors, gaussLegendre, type BarycentricGrid, type Complex } from "@kantor/numerics/public";
import type { Vector } from "../spin/trace.ts";

/** Functions of x that the equation couples to each other and to no others. Each multiplies an operator O. */
export interface SymmetrySector {
  /** Whether each is even (1) or odd (-1). */
  readonly parities: readonly number[];
  /** For an outgoing direction (√(1 - x²), 0, x): the parts along O_α of w_c O_β, as [c][α][β], for the force's operators w. */
  couplings(x: number): (direction: Vector) => ArrayLike<number>;
  /** The parts along O_α of w_c between the beam and that direction, as [c][α]. */
  sources(x: number): ArrayLike<number>;
}

/** The even and the odd part of a function without spin. */
export const SCALAR_SECTORS: readonly SymmetrySector[] = [1, -1].map((parity) => ({
  parities: [parity],
  couplings: () => () => [1],
  sources: () => [1],
}));

/** Gauss points of [-1, 1]. */
export function cosineGrid(count: number): BarycentricGrid {
  const { points, weights } = gaussLegendre(count);
  return {
    points: Array.from(points, (x) => 2 * x - 1),
    weights: Array.from(points, (x, j) => (j % 2 ? -1 : 1) * Math.sqrt(x * (1 - x) * weights[j])),
  };
}

/** The unknowns stand at the `half` positive cosines of a grid. */
export class Directions {
  readonly cosines: readonly number[];
  /** The values of cos γ that determine an average over ψ, which is a polynomial. */
  readonly rings: BarycentricGrid;
  private readonly grid: BarycentricGrid;

  /** `degree` is what the operators add to that of the polynomials. */
  constructor(
    readonly half: number,
    degree = 0,
  ) {
    this.grid = cosineGrid(2 * half);
    this.cosines = this.grid.points.slice(half);
    this.rings = cosineGrid(2 * half + degree);
  }

  /** The factors by which the values of a sector's functions, [α][cosine], give each function at x. */
  private factors(x: number, parities: readonly number[]): Float64Array {
    const { half } = this;
    const all = barycentricFactors(this.grid, x);
    const folded = new Float64Array(parities.length * half);
    parities.forEach((parity, alpha) => {
      for (let j = 0; j < half; j++) folded[alpha * half + j] = all[half + j] + parity * all[half - 1 - j];
    });
    return folded;
  }

  /** Each function at x, from its values [α][cosine]. */
  interpolate(x: number, parities: readonly number[], re: Float64Array, im: Float64Array): Complex[] {
    const factors = this.factors(x, parities);
    return parities.map((_, alpha) => {
      const own = (all: Float64Array): Float64Array => all.subarray(alpha * this.half, (alpha + 1) * this.half);
      return [dot(own(factors), own(re)), dot(own(factors), own(im))];
    });
  }

  /** ∫ dψ of each coupling times each interpolating polynomial, as [c][ring][α][i][β][j]. */
  ringIntegrals({ parities, couplings }: SymmetrySector, operators: number): Float64Array {
    const { half, cosines } = this;
    const rings = this.rings.points;
    const [count, width] = [parities.length, parities.length * half];
    // The integrand is an even trigonometric polynomial, for which the midpoint rule is exact.
    const steps = Math.ceil(rings.length / 2);
    const integrals = new Float64Array(operators * rings.length * width * width);
    cosines.forEach((x, i) => {
      const [sine, coupling] = [Math.sqrt(1 - x * x), couplings(x)];
      rings.forEach((along, m) => {
        for (let step = 0; step < steps; step++) {
          const [psi, across] = [(Math.PI * (step + 0.5)) / steps, Math.sqrt(1 - along * along)];
          const inPlane = across * Math.cos(psi);
          const direction: Vector = [along * sine + inPlane * x, across * Math.sin(psi), along * x - inPlane * sine];
          const [parts, factors] = [coupling(direction), this.factors(direction[2], parities)];
          for (let at = 0; at < parts.length; at++) {
            const [c, alpha, beta] = [Math.floor(at / count ** 2), Math.floor(at / count) % count, at % count];
            const row = ((c * rings.length + m) * width + alpha * half + i) * width;
            const part = (parts[at] * 2 * Math.PI) / steps;
            for (let j = beta * half; j < (beta + 1) * half; j++) integrals[row + j] += part * factors[j];
          }
        }
      });
    });
    return integrals;
  }
}
