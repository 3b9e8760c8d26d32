import { range, remember } from "@kantor/base";
import type { ReferenceCell } from "@kantor/mesh";
import { collapsedRule, gaussCount, gaussLegendre, tensorRule, type Rule } from "@kantor/numerics";
import { findSymmetricRule } from "./symmetric.ts";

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
