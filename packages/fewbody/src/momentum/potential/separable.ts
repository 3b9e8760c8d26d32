import type { Argument } from "@kantor/base/public";
import type { SeparablePotential } from "./types.ts";

interface SeparableTerm {
  readonly strength: number;
  formFactor(p: number): number;
  /** The form factor as the caller gave it. */
  readonly given: Argument;
}

/** The momentum at which p g(p)² peaks. Unless that falls off, the loop integral ∫ g² dp has no value. */
function peakOf(formFactor: (p: number) => number, term: Argument): number {
  let [place, peak, p] = [1, 0, 2 ** -80];
  for (; p < 2 ** 80; p *= 2 ** 0.25) {
    const size = p * formFactor(p) ** 2;
    if (size > peak) [place, peak] = [p, size];
    else if (size < 1e-20 * peak) return place;
  }
  if (p * formFactor(p) ** 2 <= 1e-12 * peak) return place;
  term.fail(`${term.name} must fall off at least as 1/p, as 1 / (p^2 + 1) does. Multiply it by a cut-off function.`);
}

export function separablePotential(terms: readonly SeparableTerm[]): SeparablePotential {
  const peaks = terms.map(({ formFactor, given }) => peakOf(formFactor, given));
  return {
    kind: "separable",
    range: 1 / Math.min(...peaks),
    momentum: 2 * Math.max(...peaks),
    partialWave(_l, momenta) {
      const matrix = new Float64Array(momenta.length ** 2);
      for (const { strength, formFactor } of terms) {
        const values = Float64Array.from(momenta, (p) => formFactor(p));
        values.forEach((g, i) => values.forEach((h, j) => (matrix[i * values.length + j] += strength * g * h)));
      }
      return matrix;
    },
  };
}
