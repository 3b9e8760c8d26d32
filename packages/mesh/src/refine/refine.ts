import { InputError, LimitError, range, wholeNumber } from "@kantor/base";
import { isList } from "../arrays.ts";
import { isCollapsed, placeOf } from "../geometry/validity.ts";
import { checkCellCount, type Mesh } from "../mesh.ts";
import { VertexSets } from "../topology/table.ts";
import { bisect } from "./bisection.ts";
import { cutSimplex, edgesOf, longestFirst, periodicMaps, wholeCell, type Edge } from "./edges.ts";
import { halveSimplices } from "./freudenthal.ts";
import { rebuild, type Piece, type Refinement } from "./rebuild.ts";
import { cutSheets } from "./sheets.ts";

/** Reference coordinates could not tell a cut closer than this from the end of its edge. */
const LEAST_RATIO = 1e-9;

function checkedNumbers(list: ArrayLike<number>, kind: string, count: number): number[] {
  if (!isList(list)) throw new InputError(`Expected a list of ${kind} numbers, but got ${String(list)}.`);
  return Array.from(list, (n) => wholeNumber(n, `A ${kind} number`, 0, count - 1));
}

function subdivide(mesh: Mesh, piecesOf: (cell: number) => readonly Piece[]): Refinement {
  const { mesh: fine, parents } = rebuild(mesh, piecesOf);
  parents.forEach((parent, child) => {
    if ((parents[child - 1] !== parent && parents[child + 1] !== parent) || !isCollapsed(fine, child)) return;
    throw new LimitError(
      `Cell ${parent}, at ${placeOf(fine, child)}, is too small to be divided in double precision. Refine less there, or move that point to the origin.`,
    );
  });
  return { mesh: fine, parents };
}

function* edgesOfCells(mesh: Mesh, cells: Iterable<number>): Generator<Edge> {
  for (const cell of cells) yield* edgesOf(mesh, wholeCell(mesh, cell));
}

/**
 * Halves every edge of the `marked` cells, or of all cells, and as many others as leave no hanging node.
 * Vertices keep their numbers, and the children of a cell are consecutive.
 */
export function refine(mesh: Mesh, marked?: ArrayLike<number>): Refinement {
  if (marked === undefined) checkCellCount(mesh.cell, mesh.cellCount * 2 ** mesh.dimension);
  const cells = marked === undefined ? range(mesh.cellCount) : checkedNumbers(marked, "cell", mesh.cellCount);
  if (mesh.cell.shape === "cube") return subdivide(mesh, cutSheets(mesh, edgesOfCells(mesh, cells), 0.5));
  return subdivide(mesh, marked === undefined ? halveSimplices(mesh) : bisect(mesh, cells));
}

/**
 * Cuts each edge that has exactly one end among `vertices` (or their periodic images) at `ratio` of its length from that
 * end. Vertices keep their numbers, so calling it again with the same ones adds the next geometric layer.
 */
export function gradeToward(mesh: Mesh, vertices: ArrayLike<number>, ratio: number): Refinement {
  if (!(typeof ratio === "number" && ratio >= LEAST_RATIO && ratio <= 1 - LEAST_RATIO)) {
    throw new InputError(
      `The grading ratio must lie between 0 and 1, at least ${LEAST_RATIO} from both, but it is ${String(ratio)}.`,
    );
  }
  const maps = periodicMaps(mesh);
  const targets = new Set(checkedNumbers(vertices, "vertex", mesh.vertexCount));
  for (const vertex of targets) for (const map of maps) targets.add(map.get(vertex) ?? vertex);
  const leaving = (cell: number): Edge[] =>
    [...edgesOfCells(mesh, [cell])]
      .filter(([a, b]) => targets.has(a) !== targets.has(b))
      .map(([a, b]) => (targets.has(a) ? [a, b] : [b, a]));
  if (mesh.cell.shape === "cube")
    return subdivide(mesh, cutSheets(mesh, range(mesh.cellCount).flatMap(leaving), ratio));

  const cuts = new VertexSets(2);
  return subdivide(mesh, (cell) =>
    longestFirst(mesh.dimension, mesh.coordinates, maps, leaving(cell)).reduce(
      (pieces, edge) => pieces.flatMap((piece) => cutSimplex(piece, edge, ratio, mesh.vertexCount + cuts.add(edge))),
      [wholeCell(mesh, cell)],
    ),
  );
}
