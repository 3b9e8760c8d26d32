import { lazy } from "@kantor/base";
import { referenceCell, type ReferenceCell } from "@kantor/mesh";
import { defineElement } from "../definition/define.ts";
import type { Element, ElementFamily } from "../definition/element.ts";
import { elementFamily } from "../definition/family.ts";
import { derivativeAt, normalDerivativeAt, valueAt, type Functional } from "../definition/functionals.ts";
import { entityPoint } from "../definition/sites.ts";
import { polynomials } from "../definition/spaces.ts";
import { compositions, compositionsUpTo } from "../indices.ts";

/** Every derivative up to `order` at every vertex. */
const vertexDerivatives = (cell: ReferenceCell, order: number): Functional[] =>
  cell.vertices.flatMap((vertex) =>
    compositionsUpTo(order, cell.dimension).map((orders) => derivativeAt(vertex, orders)),
  );

/** At the middle of every edge, the first derivative along each normal, taken `along` more times along the edge. */
const edgeDerivatives = (cell: ReferenceCell, along = 0): Functional[] =>
  cell.entities[1].flatMap((_, edge) =>
    compositions(1, cell.dimension - 1).map((across) =>
      normalDerivativeAt(entityPoint(cell, 1, edge, [0.5]), across, [along]),
    ),
  );

/** Values on every k-face, at the barycentric coordinates (1 + α) / (k + 1 + |α|) with |α| = spread. */
function faceValues(cell: ReferenceCell, k: number, spread: 0 | 1): Functional[] {
  const inner = compositions(spread, k + 1).map((index) => index.slice(1).map((i) => (1 + i) / (k + 1 + spread)));
  return (cell.entities[k] ?? []).flatMap((_, face) =>
    inner.map((local) => valueAt(entityPoint(cell, k, face, local))),
  );
}

/** The cubic and the two quintic families of Gusev et al. (2020). All are C0; edge derivatives make the triangle C1. */
export function simplexHermite(cell: ReferenceCell, kind: "cubic" | "values" | "edge-derivatives"): Element {
  if (kind === "cubic") {
    const unknowns = [...vertexDerivatives(cell, 1), ...faceValues(cell, 2, 0)];
    return defineElement({ name: "hermite", cell, space: polynomials(3), unknowns });
  }
  const middle = kind === "values" ? faceValues(cell, 2, 1) : edgeDerivatives(cell);
  const unknowns = [...vertexDerivatives(cell, 2), ...middle, ...faceValues(cell, 3, 1), ...faceValues(cell, 4, 0)];
  const continuity = kind === "edge-derivatives" && cell.dimension === 2 ? 1 : 0;
  return defineElement({ name: "hermite", cell, space: polynomials(5), unknowns, continuity });
}

/** The C1 quintic triangle of Argyris: derivatives up to second order at the vertices and ∂u/∂n on each edge. */
export const argyris: () => ElementFamily = lazy(() => {
  const cell = referenceCell("simplex", 2);
  const unknowns = [...vertexDerivatives(cell, 2), ...edgeDerivatives(cell)];
  return elementFamily(defineElement({ name: "argyris", cell, space: polynomials(5), unknowns, continuity: 1 }));
});

/** Bell's C1 triangle: the quintics whose ∂u/∂n is cubic on each edge, with unknowns at the vertices only. */
export const bell: () => ElementFamily = lazy(() => {
  const cell = referenceCell("simplex", 2);
  const [unknowns, vanishing] = [vertexDerivatives(cell, 2), edgeDerivatives(cell, 4)];
  return elementFamily(
    defineElement({ name: "bell", cell, space: polynomials(5), unknowns, vanishing, continuity: 1 }),
  );
});
