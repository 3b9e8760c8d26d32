import { InputError, range } from "@kantor/base";
import { cached } from "../arrays.ts";
import type { Mesh } from "../mesh.ts";
import { centreOf, type ReferenceCell } from "../reference.ts";
import { buildBoxTree, someBox } from "./boxes.ts";
import { invertJacobian } from "./jacobian.ts";
import { mapPoints } from "./map.ts";

/** A cell and a point of its reference cell. */
export interface Location {
  readonly cell: number;
  readonly reference: Float64Array;
}

/** How far outside a cell a point may lie: a share of the cell's extent, and for a curved cell a share of its bulge. */
const EXTENT_SLACK = 1e-10;
const BULGE_SLACK = 1e-2;

const bulge = (mesh: Mesh, cell: number): number =>
  mesh.curvature?.displacements[cell]?.reduce((most, x) => Math.max(most, Math.abs(x)), 0) ?? 0;

const searchTables = cached((mesh: Mesh) => {
  const { dimension: d, cells, coordinates } = mesh;
  const size = mesh.cell.vertices.length;
  const boxes = new Float64Array(2 * d * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    // Between its nodes a displacement can exceed its nodal values.
    const reach = 3 * bulge(mesh, cell);
    for (let a = 0; a < d; a++) {
      let low = Infinity;
      let high = -Infinity;
      for (let v = cell * size; v < (cell + 1) * size; v++) {
        low = Math.min(low, coordinates[cells[v] * d + a]);
        high = Math.max(high, coordinates[cells[v] * d + a]);
      }
      boxes[2 * d * cell + a] = low - reach - EXTENT_SLACK * (high - low);
      boxes[2 * d * cell + d + a] = high + reach + EXTENT_SLACK * (high - low);
    }
  }
  const tree = buildBoxTree(d, boxes);
  return {
    boxes,
    tree,
    exactly: new Float64Array(d),
    roundOff: range(d).map((a) => 4 * Number.EPSILON * Math.max(Math.abs(tree.box[a]), Math.abs(tree.box[d + a]))),
    image: new Float64Array(d),
    jacobian: new Float64Array(d * d),
    inverse: new Float64Array(d * d),
  };
});

/** Moves a reference point to within `margin` of the cell, and returns how far it was beyond that. */
function clamp(cell: ReferenceCell, reference: Float64Array, margin: number): number {
  let beyond = 0;
  let total = 0;
  for (let a = 0; a < reference.length; a++) {
    const kept = Math.min(1 + margin, Math.max(-margin, reference[a]));
    beyond = Math.max(beyond, Math.abs(kept - reference[a]));
    total += reference[a] = kept;
  }
  if (cell.shape === "cube" || total <= 1 + margin) return beyond;
  for (let a = 0; a < reference.length; a++) reference[a] *= (1 + margin) / total;
  return Math.max(beyond, total - 1 - margin);
}

/** Newton's method for x(xi) = point, kept near the cell. Returns whether it settled. */
function pullBack(mesh: Mesh, cell: number, point: ArrayLike<number>, reference: Float64Array): boolean {
  const d = mesh.dimension;
  const { image, jacobian, inverse } = searchTables(mesh);
  for (let step = 0, strayed = 0; step < 40 && strayed < 4; step++) {
    mapPoints(mesh, cell, reference, 1, image, jacobian);
    if (invertJacobian(d, jacobian, 0, inverse) === 0) return false;
    let settled = true;
    for (let j = 0; j < d; j++) {
      let change = 0;
      let noise = 1e-14;
      for (let i = 0; i < d; i++) {
        change += inverse[j * d + i] * (point[i] - image[i]);
        noise += 2 * Number.EPSILON * Math.abs(inverse[j * d + i] * point[i]);
      }
      reference[j] += change;
      settled &&= Math.abs(change) <= noise;
    }
    if (settled) return true;
    if (clamp(mesh.cell, reference, 0.1) > 0) strayed++;
  }
  return false;
}

/** The cell that holds a point, or nothing. A point just outside the mesh is moved onto its boundary. */
export function locate(mesh: Mesh, point: ArrayLike<number>): Location | undefined {
  const d = mesh.dimension;
  if (point?.length !== d) {
    throw new InputError(
      `A point of this mesh needs ${d} coordinate${d > 1 ? "s" : ""}, but [${String(point)}] was given.`,
    );
  }
  const { tree, boxes, exactly, roundOff, image } = searchTables(mesh);
  let best: Location | undefined;
  let leastMiss = 1;
  const visit = (cell: number): boolean => {
    const reference = Float64Array.from(centreOf(mesh.cell));
    const settled = pullBack(mesh, cell, point, reference);
    let miss = 0;
    if (clamp(mesh.cell, reference, 0) > 1e-15 || !settled) {
      mapPoints(mesh, cell, reference, 1, image);
      const curved = BULGE_SLACK * bulge(mesh, cell);
      for (let a = 0; a < d; a++) {
        const slack = roundOff[a] + curved + EXTENT_SLACK * (boxes[2 * d * cell + d + a] - boxes[2 * d * cell + a]);
        miss = Math.max(miss, Math.abs(image[a] - point[a]) / slack);
      }
    }
    if (miss < leastMiss) [best, leastMiss] = [{ cell, reference }, miss];
    return miss === 0;
  };
  someBox(tree, boxes, point, exactly, visit);
  if (!best) someBox(tree, boxes, point, roundOff, visit);
  return best;
}
