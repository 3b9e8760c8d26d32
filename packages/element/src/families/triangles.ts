import { lazy } from "@kantor/base";
import { referenceCell } from "@kantor/mesh";
import { defineElement } from "../definition/define.ts";
import type { ElementFamily } from "../definition/element.ts";
import { elementFamily } from "../definition/family.ts";
import { polynomials } from "../definition/spaces.ts";
import { edgeDerivatives, vertexDerivatives } from "./simplex-hermite.ts";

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
