import { lagrange } from "@kantor/element";
import { buildDofMap, type DiscreteProblem, type Layout } from "@kantor/fem";
import { facetConditions, joinSides } from "./facets.ts";
import type { Operator } from "./operator.ts";
import type { Side } from "./sides.ts";

/** An equation on a space. */
export interface Discrete extends DiscreteProblem {
  readonly operator: Operator;
  readonly conditions: Map<number, Side>;
}

export function discretise(operator: Operator, layout: Layout): Discrete {
  const mesh = joinSides(layout.mesh, operator);
  const conditions = facetConditions(mesh, operator, layout.cut ?? []);
  const space = buildDofMap(mesh, layout.element ?? lagrange(), {
    degrees: layout.degrees,
    channels: operator.channels,
    parts: operator.complex ? 2 : 1,
    conditions,
    rough: operator.weak ? [] : layout.relaxed ? operator.coefficients : [...operator.stiffness, ...operator.coupling],
  });
  return { operator, layout, space, conditions };
}
