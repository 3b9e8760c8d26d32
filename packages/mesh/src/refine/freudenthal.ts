import { range, sum } from "@kantor/base";
import { cellVertices, vertexPoint, type Mesh } from "../mesh.ts";
import { VertexSets } from "../topology/table.ts";
import type { Edge } from "./edges.ts";
import type { Piece } from "./rebuild.ts";

/** The 2^d children, as chains of midpoints (i, j) from (0, k) to (k, d) in which each step raises i or j. */
function chains(d: number): Edge[][] {
  return range(2 ** d).map((bits) => {
    const steps = range(d).map((a) => (bits >> a) & 1);
    return steps.reduce<Edge[]>(
      (chain, up, n) => [...chain, [chain[n][0] + up, chain[n][1] + 1 - up]],
      [[0, sum(steps)]],
    );
  });
}

/** A tetrahedron's faces split alike in any order, which leaves the inner diagonal 02-13 free to be the shortest. */
function withShortestDiagonal(order: number[], points: number[][]): number[] {
  const length = ([p, q, r, s]: number[]): number =>
    Math.hypot(...points[p].map((x, a) => x - points[q][a] + (points[r][a] - points[s][a])));
  const [p, q, r, s] = order;
  return [order, [p, r, q, s], [p, q, s, r]].reduce((best, other) =>
    length(other) < (1 - 1e-9) * length(best) ? other : best,
  );
}

/**
 * The subdivision of Freudenthal (1942) for every simplex. The vertices are ordered by their height along one slanted direction:
 * neighbours and periodic images agree on that order, and children inherit it, so only d!/2 shapes ever arise from a cell.
 */
export function halveSimplices(mesh: Mesh): (cell: number) => Piece[] {
  const d = mesh.dimension;
  const children = chains(d);
  const slant = range(d).map((a) => Math.exp(-a / Math.PI));
  const corners = mesh.cell.vertices.map((p) => mesh.cell.vertices.map((q) => p.map((x, a) => (x + q[a]) / 2)));
  const edges = new VertexSets(2);
  return (cell) => {
    const vertices = cellVertices(mesh, cell);
    const points = vertices.map((vertex) => vertexPoint(mesh, vertex));
    const rising = range(d + 1).sort((v, w) =>
      slant.reduce((rise, s, a) => rise + s * (points[v][a] - points[w][a]), 0),
    );
    const order = d === 3 ? withShortestDiagonal(rising, points) : rising;
    const between = ([i, j]: Edge): number =>
      i === j ? vertices[order[i]] : mesh.vertexCount + edges.add([vertices[order[i]], vertices[order[j]]]);
    return children.map((chain) => ({
      vertices: chain.map(between),
      corners: chain.map(([i, j]) => corners[order[i]][order[j]]),
    }));
  };
}
