import type { Element } from "@kantor/element";
import { mapPoints, neighbours } from "@kantor/mesh";
import { sampleField, type CoefficientField } from "../coefficient/field.ts";
import { facetFrame, facetRule, facetsPerCell } from "../quadrature/mapped-rule.ts";
import type { Conditions, Elimination } from "./elimination.ts";
import { jumpsAcross } from "./patches.ts";
import { acrossFacet, facetFunctions, facetPartners, traceRows, type Unconstrained } from "./traces.ts";

/** What is prescribed on a facet. */
export interface EssentialCondition {
  /** How many of the value and the normal derivative are prescribed. */
  readonly fixedOrders: 0 | 1 | 2;
  /** The parts of the value; none if it is zero. */
  readonly value: readonly CoefficientField[];
}

/** Reference points whose values determine the trace on a facet. */
function tracePoints(element: Element, facet: number): Float64Array {
  const { nodes, cell } = element;
  if (!nodes) return facetRule(cell, facet, 2 * element.degree).points;
  return Float64Array.from(
    facetFunctions(element, facet).flatMap((i) => [...nodes.subarray(i * cell.dimension, (i + 1) * cell.dimension)]),
  );
}

/** Prescribes the value, and for a clamped side the normal derivative, on each facet that asks for it. */
export function fixFacets(
  space: Unconstrained,
  conditions: ReadonlyMap<number, EssentialCondition>,
  channels: number,
  elimination: Elimination,
): void {
  const { mesh, numbering } = space;
  const perCell = facetsPerCell(mesh);
  const { lanes } = elimination;
  const zero = new Float64Array(lanes);
  for (const [code, side] of conditions) {
    if (side.fixedOrders === 0) continue;
    const [cell, facet] = [Math.floor(code / perCell), code % perCell];
    const element = space.elements[cell];
    const right = side.value.length > 0 ? boundaryValues(side.value, cell, tracePoints(element, facet)) : undefined;
    if (element.nodes) {
      facetFunctions(element, facet).forEach((i, q) => {
        const dof = numbering.dofs[numbering.starts[cell] + (space.transforms[cell]?.columns[i] ?? i)];
        elimination.fix(dof, right?.subarray(q * lanes, (q + 1) * lanes) ?? zero);
      });
      continue;
    }
    const points = tracePoints(element, facet);
    elimination.add({ ...traceRows(space, cell, points), right });
    if (side.fixedOrders === 2) elimination.add(traceRows(space, cell, points, [facetFrame(mesh, code).normal]));
  }

  /** [point][part][channel] */
  function boundaryValues(fields: readonly CoefficientField[], cell: number, reference: Float64Array): Float64Array {
    const count = reference.length / mesh.dimension;
    const points = new Float64Array(reference.length);
    mapPoints(mesh, cell, reference, count, points);
    const right = new Float64Array(count * lanes);
    for (const field of fields) {
      const values = sampleField(field, points, count);
      for (let q = 0; q < count; q++) {
        for (let c = 0; c < channels; c++) {
          right[q * lanes + (field.imaginary ? channels : 0) + c] =
            values[(q * field.size + (c % field.size)) % values.length];
        }
      }
    }
    return right;
  }
}

function difference(first: Conditions, second: Conditions): Conditions {
  const [m, n] = [first.columns.length, second.columns.length];
  const entry = (_: number, k: number): number => {
    const [row, j] = [Math.floor(k / (m + n)), k % (m + n)];
    return j < m ? first.matrix[row * m + j] : -second.matrix[row * n + j - m];
  };
  return {
    columns: [...first.columns, ...second.columns],
    scales: [...first.scales, ...second.scales],
    matrix: new Float64Array(first.matrix.length + second.matrix.length).map(entry),
  };
}

/** Makes the value and `orders` normal derivatives agree on two facets. */
function match(
  space: Unconstrained,
  from: number,
  to: number,
  image: (vertex: number) => number,
  orders: number,
  elimination: Elimination,
): void {
  const { mesh, elements } = space;
  const perCell = facetsPerCell(mesh);
  const [here, there] = [from, to].map((code) => Math.floor(code / perCell));
  const points = tracePoints(elements[here], from % perCell);
  const seen = acrossFacet(mesh, from, to, points, image);
  // Each node of a nodal element gives a short row of its own.
  const step = elements[here].nodes ? mesh.dimension : points.length;
  for (let order = 0; order <= orders; order++) {
    const directions = order === 0 ? [] : new Array<Float64Array>(order).fill(facetFrame(mesh, from).normal);
    for (let at = 0; at < points.length; at += step) {
      const rows = (cell: number, all: Float64Array): Conditions =>
        traceRows(space, cell, all.subarray(at, at + step), directions);
      elimination.add(difference(rows(here, points), rows(there, seen)));
    }
  }
}

/** Joins periodic facets, and neighbours that differ in degree or patch. Only values are joined where `rough` jumps. */
export function joinFacets(
  space: Unconstrained,
  patches: Int32Array | undefined,
  rough: readonly CoefficientField[],
  elimination: Elimination,
): void {
  const { mesh, elements } = space;
  const perCell = facetsPerCell(mesh);
  const cellOf = (code: number): number => Math.floor(code / perCell);
  neighbours(mesh).forEach((other, code) => {
    if (other < 0) return;
    const [here, there] = [cellOf(code), cellOf(other)];
    const apart = patches?.[here] !== patches?.[there];
    const excess = elements[here].degree - elements[there].degree;
    if (excess < 0 || (excess === 0 && other < code) || !(apart || (excess > 0 && mesh.dimension > 1))) return;
    match(space, code, other, (vertex) => vertex, apart ? 0 : elements[here].continuity, elimination);
  });
  const partnerOf = facetPartners(mesh);
  for (const { pairs } of mesh.periodic) {
    for (let i = 0; i < pairs.length; i += 2) {
      const side = Number(elements[cellOf(pairs[i + 1])].degree >= elements[cellOf(pairs[i])].degree);
      const [from, to] = [pairs[i + side], pairs[i + 1 - side]];
      const { continuity } = elements[cellOf(from)];
      const orders = continuity > 0 && !jumpsAcross(mesh, rough, [from, to]) ? continuity : 0;
      match(space, from, to, partnerOf(from)!.image, orders, elimination);
    }
  }
}
