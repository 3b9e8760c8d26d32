import { isAffine, mapPoints, type Mesh } from "@kantor/mesh";
import type { Path, Wireframe } from "../result/figure.ts";
import { evenly, joinPaths, loopsOf } from "./paths.ts";

const MOST_EDGES = 30_000;

/** A cell's edge, from one local vertex to another. */
type Edge = readonly [cell: number, from: number, to: number];

function trace(mesh: Mesh, [cell, from, to]: Edge): Path {
  const [a, b] = [mesh.cell.vertices[from], mesh.cell.vertices[to]];
  const steps = evenly([0, 1], mesh.curvature && !isAffine(mesh, cell) ? 9 : 2);
  const reference = steps.flatMap((t) => a.map((start, axis) => start + t * (b[axis] - start)));
  const images = new Float64Array(reference.length);
  mapPoints(mesh, cell, reference, steps.length, images);
  return { x: steps.map((_, q) => images[2 * q]), y: steps.map((_, q) => images[2 * q + 1]) };
}

/** Each edge once, with its cell on its left: those between two cells, and those on the boundary. */
function edgesOf(mesh: Mesh): { inner: Edge[]; outer: Map<number, Edge>; keyOf(from: number, to: number): number } {
  const corners = mesh.cell.shape === "cube" ? [0, 1, 3, 2] : [0, 1, 2];
  const keyOf = (from: number, to: number): number => from * mesh.vertexCount + to;
  const [inner, outer] = [[] as Edge[], new Map<number, Edge>()];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const vertex = (local: number): number => mesh.cells[cell * corners.length + local];
    const side = (local: number, axis: number): number =>
      mesh.coordinates[2 * vertex(local) + axis] - mesh.coordinates[2 * vertex(0) + axis];
    const turn = side(1, 0) * side(2, 1) > side(1, 1) * side(2, 0) ? corners : corners.toReversed();
    turn.forEach((from, k) => {
      const to = turn[(k + 1) % turn.length];
      if (outer.delete(keyOf(vertex(to), vertex(from)))) inner.push([cell, from, to]);
      else outer.set(keyOf(vertex(from), vertex(to)), [cell, from, to]);
    });
  }
  return { inner, outer, keyOf };
}

/** The boundary of a mesh in the plane, as closed loops with the inside on their left. */
export function outlineOf(mesh: Mesh): Path {
  const { outer, keyOf } = edgesOf(mesh);
  const next = new Map<number, number[]>();
  for (const key of outer.keys()) {
    const from = Math.floor(key / mesh.vertexCount);
    next.set(from, [...(next.get(from) ?? []), key % mesh.vertexCount]);
  }
  return joinPaths(
    loopsOf(next).map((loop) => {
      const sides = loop.slice(1).flatMap((to, k) => {
        const edge = outer.get(keyOf(loop[k], to));
        return edge ? [trace(mesh, edge)] : [];
      });
      return { x: sides.flatMap(({ x }) => x), y: sides.flatMap(({ y }) => y) };
    }),
  );
}

/** The cells of a mesh in the plane. */
export function meshFigure(mesh: Mesh): Wireframe {
  const { inner } = edgesOf(mesh);
  const [x, y] = mesh.axes.map((label) => ({ label }));
  const isDrawn = inner.length <= MOST_EDGES;
  const note = `${mesh.cellCount} cell${mesh.cellCount > 1 ? "s" : ""}${isDrawn ? "" : ", too many to draw"}`;
  const edges = joinPaths(isDrawn ? inner.map((edge) => trace(mesh, edge)) : []);
  return { type: "wireframe", title: "Mesh", note, x, y, edges, outline: outlineOf(mesh) };
}
