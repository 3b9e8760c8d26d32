import { range } from "@kantor/base";
import { checkCellCount, type Mesh } from "../mesh.ts";
import { VertexSets } from "../topology/table.ts";
import { cutSimplex, edgeOrbit, edgesOf, longestFirst, periodicMaps, wholeCell, type Edge } from "./edges.ts";
import type { Piece } from "./rebuild.ts";

interface Branch {
  readonly piece: Piece;
  halves?: Branch[];
}

const leaves = ({ piece, halves }: Branch): Piece[] => (halves ? halves.flatMap(leaves) : [piece]);

/**
 * Longest-edge bisection (Rivara 1984). The edges of the marked simplices get midpoints; then any simplex with a midpoint on an edge is
 * halved across its longest edge, until none is left. That ends, since no edge shorter than the first ones is ever cut.
 */
export function bisect(mesh: Mesh, marked: readonly number[]): (cell: number) => Piece[] {
  const d = mesh.dimension;
  const coordinates = Array.from(mesh.coordinates);
  const maps = periodicMaps(mesh);
  const halved = new VertexSets(2);
  const around = range(mesh.vertexCount).map((): Branch[] => []);
  const pending: Branch[] = [];

  const plant = (piece: Piece): Branch => {
    const branch = { piece };
    for (const vertex of piece.vertices) around[vertex].push(branch);
    return branch;
  };
  const midpoint = (edge: Edge): number => {
    if (halved.find(edge) >= 0) return mesh.vertexCount + halved.find(edge);
    const orbit = edgeOrbit(maps, edge);
    for (const [a, b] of orbit) {
      halved.add([a, b]);
      around.push([]);
      for (let i = 0; i < d; i++) coordinates.push((coordinates[a * d + i] + coordinates[b * d + i]) / 2);
      for (const branch of around[a]) if (!branch.halves && branch.piece.vertices.includes(b)) pending.push(branch);
    }
    for (const [a, b] of orbit) {
      for (const map of maps)
        if (map.has(a) && map.has(b)) map.set(midpoint([a, b]), midpoint([map.get(a)!, map.get(b)!]));
    }
    return midpoint(edge);
  };

  const roots = range(mesh.cellCount).map((cell) => plant(wholeCell(mesh, cell)));
  for (const cell of marked) edgesOf(mesh, roots[cell].piece).forEach(midpoint);
  let count = mesh.cellCount;
  for (let branch = pending.pop(); branch; branch = pending.pop()) {
    if (branch.halves) continue;
    const edges = edgesOf(mesh, branch.piece);
    if (edges.every((edge) => halved.find(edge) < 0)) continue;
    const [longest] = longestFirst(d, coordinates, maps, edges);
    branch.halves = cutSimplex(branch.piece, longest, 0.5, midpoint(longest)).map(plant);
    pending.push(...branch.halves);
    checkCellCount(mesh.cell, ++count);
  }
  return (cell) => leaves(roots[cell]);
}
