import { lagrange, quadratureRule, type ElementFamily } from "@kantor/element";
import { isAffine, type Mesh } from "@kantor/mesh";
import type { Rule } from "@kantor/numerics";
import type { Operator } from "../equation/operator.ts";
import type { Side } from "../equation/sides.ts";
import type { Form } from "../equation/terms.ts";
import { facetConditions, joinSides } from "../space/facets.ts";
import { buildSpace, type Space } from "../space/space.ts";
import { basisAt, type Basis } from "./basis.ts";
import { pullBack, type ReferenceTerm } from "./pullback.ts";
import type { Allocate } from "./scratch.ts";
import { facetRule, facetsPerCell, siteOn, type Site } from "./site.ts";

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

/** An equation on a space. */
export interface Discrete {
  readonly operator: Operator;
  readonly layout: Layout;
  readonly space: Space;
  readonly conditions: Map<number, Side>;
}

export function discretise(operator: Operator, layout: Layout): Discrete {
  const mesh = joinSides(layout.mesh, operator);
  const conditions = facetConditions(mesh, operator, layout.cut ?? []);
  const space = buildSpace(mesh, layout.element ?? lagrange(), {
    degrees: layout.degrees,
    channels: operator.channels,
    parts: operator.complex ? 2 : 1,
    conditions,
    rough: operator.weak ? [] : layout.relaxed ? operator.fields : [...operator.stiffness, ...operator.coupling],
  });
  return { operator, layout, space, conditions };
}

/** The degree of quadrature above 2p, by dimension: for the matrices, and for the rich rule that checks them. */
const EXTRA = [
  [10, 26],
  [4, 12],
  [2, 6],
];

function ruleDegree({ operator, space }: Discrete, cell: number, rich: boolean): number {
  const { mesh, elements } = space;
  const exact = operator.constant && isAffine(mesh, cell);
  return 2 * elements[cell].degree + (exact ? 0 : EXTRA[Math.min(mesh.dimension, 3) - 1][Number(rich)]);
}

export function cellRule(discrete: Discrete, cell: number, rich = false): Rule {
  const degree = ruleDegree(discrete, cell, rich);
  return discrete.layout.rule?.(cell, degree) ?? quadratureRule(discrete.space.mesh.cell, degree);
}

/** The integral over a cell or over one of its facets. */
export interface Piece {
  readonly site: Site;
  readonly basis: Basis;
  readonly terms: ReferenceTerm[];
}

/** The pieces of the bilinear form or the load on a cell: the cell's own first, then those of its facets. */
export function cellPieces(
  discrete: Discrete,
  cell: number,
  which: "form" | "load",
  rich = false,
  allocate?: Allocate,
): Piece[] {
  const { mesh, elements } = discrete.space;
  const piece = (form: Form, rule: Rule, facet?: number): Piece => {
    const site = siteOn(mesh, cell, rule, facet, allocate);
    return { site, basis: basisAt(elements[cell], rule), terms: pullBack(site, form(site)) };
  };
  const pieces = [piece(discrete.operator[which], cellRule(discrete, cell, rich))];
  for (let facet = 0, count = facetsPerCell(mesh); facet < count; facet++) {
    const form = discrete.conditions.get(cell * count + facet)?.[which];
    if (form) pieces.push(piece(form, facetRule(mesh.cell, facet, ruleDegree(discrete, cell, rich)), facet));
  }
  return pieces;
}

/** The weight times the quadrature weights, at each point of a site. */
export const massWeights = (operator: Operator, site: Site): Float64Array =>
  pullBack(site, operator.mass(site))[0].values;
