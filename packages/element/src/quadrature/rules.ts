import { InputError, permutations, range, remember, wholeNumber } from "@kantor/base";
import type { ReferenceCell } from "@kantor/mesh";
import { collapsedRule, gaussCount, gaussLegendre, tensorRule, type Rule } from "@kantor/numerics";
import { orbitTable } from "./orbits.ts";

const rules = new Map<string, Rule>();

/**
 * The smallest rule at hand that is exact to `degree`: along each axis on a cube, in total on a simplex.
 * Its weights are positive and its points interior.
 */
export function quadratureRule({ shape, dimension }: ReferenceCell, degree: number): Rule {
  const count = gaussCount(degree);
  return remember(rules, `${shape} ${dimension} ${degree}`, () => {
    if (shape === "cube" || dimension < 2) return tensorRule(range(dimension).map(() => gaussLegendre(count)));
    const symmetric = findSymmetricRule(dimension, degree);
    return symmetric && symmetric.weights.length < count ** dimension ? symmetric : collapsedRule(dimension, degree);
  });
}

/** The rule made of every ordering of each orbit, given as [weight of one point, ...barycentric coordinates]. */
export function expandOrbits(dimension: number, orbits: readonly (readonly number[])[]): Rule {
  const points: number[] = [];
  const weights: number[] = [];
  for (const [weight, ...barycentric] of orbits) {
    for (const point of permutations(barycentric)) {
      points.push(...point.slice(1));
      weights.push(weight);
    }
  }
  return { dimension, points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

/** The lowest tabulated symmetric rule of at least this degree, if there is one. */
function findSymmetricRule(dimension: number, degree: number): Rule | undefined {
  const entry = orbitTable.find((rule) => rule.dimension === dimension && rule.degree >= degree);
  return entry && expandOrbits(dimension, entry.orbits);
}

/** A fully symmetric rule on the triangle, tetrahedron or 4-simplex, with positive weights and interior points. */
export function symmetricRule(dimension: number, degree: number): Rule {
  wholeNumber(dimension, "The dimension of a symmetric rule", 2, 4);
  const rule = findSymmetricRule(dimension, wholeNumber(degree, "The degree of a rule", 0));
  if (rule) return rule;
  const highest = orbitTable.findLast((entry) => entry.dimension === dimension)?.degree;
  throw new InputError(
    `Symmetric rules in ${dimension} dimensions reach degree ${highest}, not ${degree}. Use collapsedRule or quadratureRule.`,
  );
}
