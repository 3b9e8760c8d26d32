import { quadratureRule, type ElementFamily } from "@kantor/element";
import type { MatrixKind } from "@kantor/linalg";
import { isAffine, type Mesh } from "@kantor/mesh";
import type { Rule } from "@kantor/numerics";
import type { CoefficientField } from "../coefficient/field.ts";
import type { EssentialCondition } from "../dofs/constraints.ts";
import type { DofMap } from "../dofs/dof-map.ts";
import type { Integrand } from "../form/terms.ts";
import { facetRule, facetsPerCell, mapRule, type MappedRule } from "../quadrature/mapped-rule.ts";
import type { Allocate } from "../quadrature/scratch.ts";
import { basisAt, type Basis } from "./basis.ts";
import { pullBack, type ReferenceTerm } from "./pullback.ts";

/** All that is chosen to make an equation discrete. */
export interface Layout {
  readonly mesh: Mesh;
  /** Default Lagrange. */
  readonly element?: ElementFamily;
  readonly degrees?: ArrayLike<number>;
  /** Sides that stand for infinity, or that lie where the solution has died away. */
  readonly cut?: readonly string[];
  /** A rule of at least the given degree, for a cell that needs one of its own. */
  readonly rule?: (cell: number, degree: number) => Rule | undefined;
  /** Derivative unknowns part at a jump in any coefficient, and not only in the stiffness or coupling. */
  readonly relaxed?: boolean;
}

/** The forms of a(u, v) = l(v), or of a(u, v) = λ m(u, v), over the cells. */
export interface Forms extends MatrixKind {
  readonly form: Integrand;
  readonly mass: Integrand;
  readonly load: Integrand;
  /** No coefficient depends on the point. */
  readonly constant: boolean;
  readonly coefficients: readonly CoefficientField[];
}

/** The condition on a facet, with its terms of the bilinear and the linear form. */
export interface FacetCondition extends EssentialCondition {
  readonly form?: Integrand;
  readonly load?: Integrand;
}

/** Forms on a space. */
export interface DiscreteProblem {
  readonly operator: Forms;
  readonly layout: Layout;
  readonly space: DofMap;
  /** By the facet's code. */
  readonly conditions: ReadonlyMap<number, FacetCondition>;
}

/** The degree of quadrature above 2p, by dimension: for the matrices, and for the rich rule that checks them. */
const EXTRA = [
  [10, 26],
  [4, 12],
  [2, 6],
];

export const extraDegree = (dimension: number, rich = false): number => EXTRA[Math.min(dimension, 3) - 1][Number(rich)];

function ruleDegree({ operator, space }: DiscreteProblem, cell: number, rich: boolean): number {
  const { mesh, elements } = space;
  const exact = operator.constant && isAffine(mesh, cell);
  return 2 * elements[cell].degree + (exact ? 0 : extraDegree(mesh.dimension, rich));
}

export function cellRule(discrete: DiscreteProblem, cell: number, rich = false): Rule {
  const degree = ruleDegree(discrete, cell, rich);
  return discrete.layout.rule?.(cell, degree) ?? quadratureRule(discrete.space.mesh.cell, degree);
}

/** The integral over a cell or over one of its facets. */
export interface CellIntegral {
  readonly mapped: MappedRule;
  readonly basis: Basis;
  readonly terms: ReferenceTerm[];
}

/** The integrals of the bilinear form or the load on a cell: the cell's own first, then those of its facets. */
export function cellIntegrals(
  discrete: DiscreteProblem,
  cell: number,
  which: "form" | "load",
  rich = false,
  allocate?: Allocate,
): CellIntegral[] {
  const { mesh, elements } = discrete.space;
  const integral = (form: Integrand, rule: Rule, facet?: number): CellIntegral => {
    const mapped = mapRule(mesh, cell, rule, facet, allocate);
    return { mapped, basis: basisAt(elements[cell], rule), terms: pullBack(mapped, form(mapped)) };
  };
  const integrals = [integral(discrete.operator[which], cellRule(discrete, cell, rich))];
  for (let facet = 0, count = facetsPerCell(mesh); facet < count; facet++) {
    const form = discrete.conditions.get(cell * count + facet)?.[which];
    if (form) integrals.push(integral(form, facetRule(mesh.cell, facet, ruleDegree(discrete, cell, rich)), facet));
  }
  return integrals;
}

/** The weight times the quadrature weights, at each point of a rule. */
export const massWeights = (operator: Forms, mapped: MappedRule): Float64Array =>
  pullBack(mapped, operator.mass(mapped))[0].values;
