import { InputError } from "@kantor/base";
import { bounds, locate, refine, type Mesh } from "@kantor/mesh";
import type { Operator } from "../equation/operator.ts";
import { knownLandmarks } from "./axis.ts";
import { productPoints } from "./product-points.ts";
import { varyingFields } from "./profile.ts";
import { resolveFeatures } from "./resolve-features.ts";
import { firstAbove } from "./resolve.ts";

function widestExtent({ cells, coordinates, cell: reference, axes }: Mesh, cell: number): number {
  const vertices = [...cells.subarray(cell * reference.vertices.length, (cell + 1) * reference.vertices.length)];
  const along = (a: number): number[] => vertices.map((vertex) => coordinates[vertex * axes.length + a]);
  return Math.max(...axes.map((_, a) => Math.max(...along(a)) - Math.min(...along(a))));
}

/** Refines a mesh round the landmarks of the coefficients until quadrature cannot overlook a narrow peak there. */
export function refineAtPeaks(
  operator: Operator,
  start: Mesh,
  tolerance: number,
  given: readonly (readonly number[])[],
): Mesh {
  if (varyingFields(operator).length === 0) return start;
  const { from, to } = bounds(start);
  const ranges = from.map((low, a) => [low, to[a]] as const);
  const landmarks = ranges.map((range, a) => knownLandmarks(operator, a, range, given[a]));
  let mesh = start;
  for (const base of productPoints(
    landmarks.map((list, a) => (list.length > 0 ? list : [(from[a] + to[a]) / 2])),
    64,
  )) {
    if (!locate(mesh, base)) continue;
    const widths = ranges.map((range, axis) => {
      try {
        const { nodes } = resolveFeatures({ operator, axis, base, range }, range, landmarks[axis], tolerance);
        const above = Math.min(nodes.length - 1, firstAbove(nodes, base[axis], Number));
        return nodes[above] - nodes[above - 1];
      } catch (error) {
        // The slice may leave the mesh, and a coefficient need not exist out there.
        if (error instanceof InputError) return Infinity;
        throw error;
      }
    });
    for (
      let cell = locate(mesh, base)!.cell;
      widestExtent(mesh, cell) > Math.min(...widths);
      cell = locate(mesh, base)!.cell
    ) {
      mesh = refine(mesh, [cell]).mesh;
    }
  }
  return mesh;
}
