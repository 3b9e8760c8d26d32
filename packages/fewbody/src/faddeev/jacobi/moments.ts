import { gaussLegendre } from "@kantor/numerics/public";
import { product } from "../../dense.ts";
import { transferOf } from "../../momentum/mesh.ts";
import { angleRule, cardinalBasis, lengthRule, weightsOf, type RadialBasis } from "./basis.ts";

/** Scalar functions of two momenta and the cosine y between them, which make up ⟨k′|V|k⟩. */
export interface ForceTerms {
  readonly terms: number;
  /** Of the narrowest peak at k′ = k. */
  readonly width: number;
  at(outgoing: number, incoming: number, cosine: number, target: Float64Array): void;
}

/** An interaction between the functions of a radial basis, against the Lagrange polynomials on Gauss points in y. */
export interface Moments {
  readonly cosines: number;
  /** For each term, ordered by row, column and polynomial. */
  readonly terms: readonly Float64Array[];
}

/**
 * Each row is taken at its own point k′, and integrated over k with a rule of its own that is graded toward k′. So the basis
 * has to resolve the state alone, not the forward peak of the force. `order` is the least number of points on a panel.
 */
export function momentsOf(interaction: ForceTerms, basis: RadialBasis, cosines: number, order: number): Moments {
  const { terms, width } = interaction;
  const size = basis.points.length;
  const cardinal = cardinalBasis(cosines, 0, 0);
  const roots = gaussLegendre(cosines).weights.map(Math.sqrt);
  const [values, polynomials] = [new Float64Array(terms), new Float64Array(cosines)];
  const result = Array.from({ length: terms }, () => new Float64Array(size * size * cosines));
  weightsOf(basis).forEach((rowWeight, row) => {
    const outgoing = basis.points[row];
    const { points, weights } = lengthRule(basis, outgoing, width, order);
    const functions = new Float64Array(points.length * size);
    const sums = result.map(() => new Float64Array(points.length * cosines));
    points.forEach((k, r) => {
      basis.at(k, functions, r * size, Math.sqrt(rowWeight) * weights[r] * k * k);
      const angles = angleRule(outgoing, k, width, { order, degree: cosines });
      for (let a = 0; a < angles.points.length; a++) {
        const y = Math.cos(angles.points[a]);
        interaction.at(outgoing, k, y, values);
        cardinal.at((1 + y) / 2, polynomials, 0, angles.weights[a] * Math.sin(angles.points[a]));
        for (let t = 0; t < terms; t++) {
          const sum = sums[t];
          for (let g = 0; g < cosines; g++) sum[r * cosines + g] += values[t] * polynomials[g] * roots[g];
        }
      }
    });
    result.forEach((term, t) =>
      term.set(product(size, cosines, points.length, functions, sums[t], { transposeA: true }), row * size * cosines),
    );
  });
  return { cosines, terms: result };
}

/** How many polynomials in y it takes to be exact for a grid with this many points in x. */
export const momentCount = (cosines: number): number => 2 * cosines + 2;

/** A local force without spin, from its Fourier transform. */
export const centralInteraction = (fourier: (transfer: number) => number, width: number): ForceTerms => ({
  terms: 1,
  width,
  at(outgoing, incoming, cosine, target) {
    target[0] = fourier(transferOf(outgoing, incoming, cosine));
  },
});
