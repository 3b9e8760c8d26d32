import { neighbours, type Mesh } from "@kantor/mesh";
import { evaluateField, type CoefficientField } from "../coefficient/field.ts";
import { facetFrame, facetsPerCell } from "../quadrature/mapped-rule.ts";

/** A coefficient is read this close to a facet, as a share of the cell's depth, and again `WIDENING` times as far. */
const NEAREST = 1e-10;
const WIDENING = 1000;
/** A step is a jump if it keeps this share of its size over that range. A smooth coefficient keeps a thousandth. */
const KEPT_SHARE = 0.1;
const ROUND_OFF = 1e-12;

/** Whether a coefficient differs on the two sides of a facet, by a step that does not shrink as they draw together. */
export function jumpsAcross(
  mesh: Mesh,
  fields: readonly CoefficientField[],
  codes: readonly [number, number],
): boolean {
  const varying = fields.filter((field) => !field.source.constant);
  if (varying.length === 0) return false;
  const frames = codes.map((code) => facetFrame(mesh, code));
  const depth = Math.min(frames[0].depth, frames[1].depth);
  const gap = Math.max(NEAREST * depth, ...frames.map(({ point }) => 64 * Number.EPSILON * Math.hypot(...point)));
  const points = [gap, WIDENING * gap].flatMap((t) =>
    frames.flatMap(({ point, normal }) => Array.from(point, (x, a) => x - t * normal[a])),
  );
  return varying.some((field) => {
    const values = evaluateField(field, Float64Array.from(points), 4);
    return values.subarray(0, field.size).some((value, k) => {
      const [other, wide, otherWide] = [1, 2, 3].map((q) => values[q * field.size + k]);
      const step = Math.abs(value - other);
      return step > ROUND_OFF * Math.abs(value) && step > KEPT_SHARE * Math.abs(wide - otherWide);
    });
  });
}

export function touchesJump(mesh: Mesh, cell: number, fields: readonly CoefficientField[]): boolean {
  const first = cell * facetsPerCell(mesh);
  const across = neighbours(mesh).subarray(first, first + facetsPerCell(mesh));
  return across.some((other, facet) => other >= 0 && jumpsAcross(mesh, fields, [first + facet, other]));
}

/** A number for each cell, the same within each part of the mesh in which none of the fields jumps. */
export function smoothPatches(mesh: Mesh, fields: readonly CoefficientField[]): Int32Array | undefined {
  if (fields.every((field) => field.source.constant)) return undefined;
  const across = neighbours(mesh);
  const perCell = facetsPerCell(mesh);
  const patches = new Int32Array(mesh.cellCount).fill(-1);
  for (let seed = 0; seed < mesh.cellCount; seed++) {
    if (patches[seed] >= 0) continue;
    patches[seed] = seed;
    for (const reached = [seed]; reached.length > 0;) {
      const first = reached.pop()! * perCell;
      for (let code = first; code < first + perCell; code++) {
        const other = Math.floor(across[code] / perCell);
        if (other < 0 || patches[other] >= 0 || jumpsAcross(mesh, fields, [code, across[code]])) continue;
        patches[other] = seed;
        reached.push(other);
      }
    }
  }
  return patches;
}
