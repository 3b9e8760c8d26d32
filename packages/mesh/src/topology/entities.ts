import { wholeNumber } from "@kantor/base";
import { cached } from "../arrays.ts";
import type { Connectivity, Mesh } from "../mesh.ts";
import { VertexSets } from "./table.ts";

export interface Entities {
  readonly count: number;
  /** `[cell][local entity]`: the entity's number in the mesh. */
  readonly ofCell: Int32Array;
}

/** Numbers the entities of dimension k, and keeps the table that finds one by its vertices. */
export function tabulateEntities({ cell, cells }: Connectivity, k: number): { sets: VertexSets; ofCell: Int32Array } {
  const locals = cell.entities[k];
  const size = cell.vertices.length;
  const vertices = new Int32Array(locals[0].length);
  const sets = new VertexSets(vertices.length);
  const ofCell = new Int32Array((cells.length / size) * locals.length);
  for (let first = 0, at = 0; first < cells.length; first += size) {
    for (const local of locals) {
      for (let i = 0; i < local.length; i++) vertices[i] = cells[first + local[i]];
      ofCell[at++] = sets.add(vertices);
    }
  }
  return { sets, ofCell };
}

function numberEntities(mesh: Mesh, k: number): Entities {
  wholeNumber(k, "The dimension of an entity", 0, mesh.dimension);
  if (k === 0) return { count: mesh.vertexCount, ofCell: mesh.cells };
  if (k === mesh.dimension) return { count: mesh.cellCount, ofCell: new Int32Array(mesh.cellCount).map((_, c) => c) };
  const { sets, ofCell } = tabulateEntities(mesh, k);
  return { count: sets.count, ofCell };
}

const numbered = cached((_: Mesh): Entities[] => []);

/** The mesh's vertices (k = 0), edges (k = 1), faces and so on. Periodic images count separately. */
export function entities(mesh: Mesh, k: number): Entities {
  return (numbered(mesh)[k] ??= numberEntities(mesh, k));
}

/** For each facet code, the code of the same facet in the neighbouring cell; -1 on the boundary, periodic or not. */
export const neighbours: (mesh: Mesh) => Int32Array = cached((mesh: Mesh) => {
  const { count, ofCell } = entities(mesh, mesh.dimension - 1);
  const first = new Int32Array(count).fill(-1);
  const across = new Int32Array(ofCell.length).fill(-1);
  for (let code = 0; code < ofCell.length; code++) {
    const other = first[ofCell[code]];
    if (other < 0) first[ofCell[code]] = code;
    else [across[code], across[other]] = [other, code];
  }
  return across;
});
