import { range } from "@kantor/base";
import { vertexImages } from "../geometry/periodic.ts";
import { cellVertices, type Mesh } from "../mesh.ts";
import type { Piece } from "./rebuild.ts";

export type Edge = readonly [number, number];

export const wholeCell = (mesh: Mesh, cell: number): Piece => ({
  vertices: cellVertices(mesh, cell),
  corners: mesh.cell.vertices,
});

export const edgesOf = (mesh: Mesh, { vertices }: Piece): Edge[] =>
  mesh.cell.entities[1].map(([i, j]) => [vertices[i], vertices[j]]);

/** The vertex maps of all periodic joins, forward and back. */
export function periodicMaps(mesh: Mesh): Map<number, number>[] {
  return mesh.periodic.flatMap((join) => [vertexImages(join), vertexImages({ vertices: join.vertices.toReversed() })]);
}

/** The edge and all its periodic images, with their ends in the same order. */
export function edgeOrbit(maps: readonly Map<number, number>[], edge: Edge): Edge[] {
  const orbit = [edge];
  for (const [a, b] of orbit) {
    for (const map of maps) {
      const [p, q] = [map.get(a), map.get(b)];
      if (p !== undefined && q !== undefined && !orbit.some((known) => known[0] === p)) orbit.push([p, q]);
    }
  }
  return orbit;
}

/**
 * The edges from the longest to the shortest. Cells that cut shared edges in this order cut their shared faces alike,
 * so ties go by vertex number, and all periodic images of an edge are judged by one of them.
 */
export function longestFirst(
  d: number,
  coordinates: ArrayLike<number>,
  maps: readonly Map<number, number>[],
  edges: readonly Edge[],
): Edge[] {
  const axes = range(d);
  const ranked = edges.map((edge) => {
    const [a, b] = edgeOrbit(maps, edge).reduce((best, other) =>
      Math.min(...other) < Math.min(...best) ? other : best,
    );
    const length = axes.reduce((total, i) => total + (coordinates[a * d + i] - coordinates[b * d + i]) ** 2, 0);
    return { edge, length, low: Math.min(a, b), high: Math.max(a, b) };
  });
  return ranked.sort((p, q) => q.length - p.length || p.low - q.low || p.high - q.high).map(({ edge }) => edge);
}

/** Cuts a simplex through `vertex`, which lies at `fraction` of the way along the edge. Without that edge it stays whole. */
export function cutSimplex(piece: Piece, edge: Edge, fraction: number, vertex: number): Piece[] {
  const [near, far] = edge.map((end) => piece.vertices.indexOf(end));
  if (near < 0 || far < 0) return [piece];
  const corner = piece.corners[near].map((x, a) => x + fraction * (piece.corners[far][a] - x));
  return [far, near].map((v) => ({ vertices: piece.vertices.with(v, vertex), corners: piece.corners.with(v, corner) }));
}
