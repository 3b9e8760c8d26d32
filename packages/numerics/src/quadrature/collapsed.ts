import { limits, range, wholeNumber } from "@kantor/base";
import { gaussJacobi } from "./gauss.ts";
import { tensorRule, type Rule } from "./rule.ts";

/** Gauss points along one axis that make a rule exact to `degree`. */
export const gaussCount = (degree: number): number => (wholeNumber(degree, "The degree of a rule", 0, 3999) >> 1) + 1;

/**
 * A rule on the unit simplex, exact to any total degree: Gauss-Jacobi rules on the cube, collapsed (Stroud 1971) by
 * x_k = t_k Π_(j>k) (1 - t_j), whose Jacobian Π (1 - t_k)^k is their weight function.
 */
export function collapsedRule(dimension: number, degree: number): Rule {
  wholeNumber(dimension, "The dimension of a rule", 0, limits.dimensions);
  const count = gaussCount(degree);
  const { points, weights } = tensorRule(range(dimension).map((k) => gaussJacobi(count, k, 0)));
  for (let q = 0; q < weights.length; q++) {
    for (let k = dimension - 1, room = 1; k >= 0; k--) {
      const t = points[q * dimension + k];
      points[q * dimension + k] = t * room;
      room *= 1 - t;
    }
  }
  return { dimension, points, weights };
}
