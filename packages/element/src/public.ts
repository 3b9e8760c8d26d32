export { checkElement, type CheckOptions, type ElementReport } from "./check/check.ts";
export { defineElement, type ElementDefinition } from "./definition/define.ts";
export { elementFamily, type FamilyOptions } from "./definition/family.ts";
export { derivativeAt, normalDerivativeAt, valueAt, type Functional } from "./definition/functionals.ts";
export { tensorProduct } from "./definition/product.ts";
export { entityPoint } from "./definition/sites.ts";
export { polynomials, span, tensorPolynomials, type PolynomialSpace } from "./definition/spaces.ts";
export { hermite, type HermiteOptions } from "./families/hermite.ts";
export { lagrange } from "./families/lagrange.ts";
export { argyris, bell } from "./families/simplex-hermite.ts";
/** Orthonormal polynomials on a reference cell, with their derivatives: the start of a hierarchical basis. */
export { orthogonalPolynomials } from "./polynomials/orthogonal.ts";
export { quadratureRule, symmetricRule } from "./quadrature/rules.ts";
export { collapsedRule, gaussJacobi, gaussLegendre, gaussLobatto, tensorRule, type Rule } from "@kantor/numerics";
export type { Element, ElementFamily } from "./definition/element.ts";
