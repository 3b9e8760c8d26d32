import { range, remember, sum } from "@kantor/base";
import { cached, tuples } from "../arrays.ts";
import { cellVertices, checkCellCount, type Mesh } from "../mesh.ts";
import type { ReferenceCell } from "../reference.ts";
import { entities, tabulateEntities } from "../topology/entities.ts";
import { edgeOrbit, periodicMaps, type Edge } from "./edges.ts";
import type { Piece } from "./rebuild.ts";

/**
 * Gives each directed edge the number of its sheet: all that are reached by stepping to parallel edges of a cell and to
 * periodic images. The two directions of an edge belong to different sheets unless the sheet is twisted.
 */
function findSheets(mesh: Mesh): (edge: Edge) => number {
  const { sets } = tabulateEntities(mesh, 1);
  const leader = new Int32Array(2 * sets.count).map((_, i) => i);
  const sheetOf = (edge: Edge): number => {
    let at = 2 * sets.find(edge) + Number(edge[0] > edge[1]);
    while (leader[at] !== at) at = leader[at] = leader[leader[at]];
    return at;
  };
  const maps = periodicMaps(mesh);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const vertices = cellVertices(mesh, cell);
    for (const [i, j] of mesh.cell.entities[1]) {
      for (const [a, b] of edgeOrbit(maps, [vertices[i], vertices[j]])) {
        if (sets.find([a, b]) < 0) continue;
        leader[sheetOf([a, b])] = sheetOf([vertices[0], vertices[i ^ j]]);
        leader[sheetOf([b, a])] = sheetOf([vertices[i ^ j], vertices[0]]);
      }
    }
  }
  return sheetOf;
}

/** The local number of each entity of a cube, by its first and last vertex. */
const entityByEnds = cached(({ entities, vertices }: ReferenceCell) => {
  const keyOf = (corners: number[]): number => corners[0] * vertices.length + corners.at(-1)!;
  return new Map(entities.flatMap((list) => list.map((corners, i) => [keyOf(corners), i] as const)));
});

/** Names the point `corner` of a cell alike from all cells round it: by the entity it lies in and the nearest vertex. */
function vertexNames(mesh: Mesh): (cell: number, corner: readonly number[]) => number {
  const size = mesh.cell.vertices.length;
  const names = range(mesh.dimension + 1).map(() => new Map<number, number>());
  let next = mesh.vertexCount;
  const newName = (): number => next++;
  return (cell, corner) => {
    const bits = (test: (x: number) => boolean): number =>
      corner.reduce((all, x, a) => all | (Number(test(x)) << a), 0);
    const k = corner.filter((x) => x > 0 && x < 1).length;
    const nearest = mesh.cells[cell * size + bits((x) => x > 0.5)];
    if (k === 0) return nearest;
    const local = entityByEnds(mesh.cell).get(bits((x) => x === 1) * size + bits((x) => x > 0))!;
    const entity = entities(mesh, k).ofCell[cell * mesh.cell.entities[k].length + local];
    const key = entity * mesh.vertexCount + (corner.includes(0.5) ? 0 : nearest);
    return remember(names[k], key, newName);
  };
}

/** Cuts each of the `edges` at `fraction` from its first end, and with it the whole sheet of cubes that it crosses. */
export function cutSheets(mesh: Mesh, edges: Iterable<Edge>, fraction: number): (cell: number) => Piece[] {
  const sheetOf = findSheets(mesh);
  const chosen = new Set<number>();
  for (const edge of edges) chosen.add(sheetOf(edge));
  // Ends and cuts of an axis that is cut from neither end, from its start, from its end, or from both.
  const patterns = [[], [fraction], [1 - fraction], [fraction, 1 - fraction]].map((cuts) =>
    [...new Set([0, ...cuts, 1])].sort((a, b) => a - b),
  );
  const knotsOf = (cell: number): number[][] => {
    const vertices = cellVertices(mesh, cell);
    const isCut = (i: number, j: number): number => Number(chosen.has(sheetOf([vertices[i], vertices[j]])));
    return mesh.axes.map((_, a) => patterns[isCut(0, 1 << a) + 2 * isCut(1 << a, 0)]);
  };
  const childCount = (cell: number): number => knotsOf(cell).reduce((n, knots) => n * (knots.length - 1), 1);
  checkCellCount(mesh.cell, sum(range(mesh.cellCount).map(childCount)));

  const nameOf = vertexNames(mesh);
  const layouts = new Map<string, { points: number[][]; children: number[][] }>();
  const layOut = (knots: number[][]): { points: number[][]; children: number[][] } => ({
    points: tuples(knots.map((list) => list.length)).map((index) => index.map((i, a) => knots[a][i])),
    children: tuples(knots.map((list) => list.length - 1)).map((index) =>
      mesh.cell.vertices.map((corner) => index.reduceRight((at, i, a) => at * knots[a].length + i + corner[a], 0)),
    ),
  });
  return (cell) => {
    const knots = knotsOf(cell);
    const key = knots.map((list) => patterns.indexOf(list)).join("");
    const { points, children } = remember(layouts, key, () => layOut(knots));
    const names = points.map((point) => nameOf(cell, point));
    return children.map((child) => ({ vertices: child.map((n) => names[n]), corners: child.map((n) => points[n]) }));
  };
}
