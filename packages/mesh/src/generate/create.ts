import { InputError, limits, wholeNumber } from "@kantor/base";
import { isList, mapValues, sortedSet } from "../arrays.ts";
import { checkGeometry, type CellLabel } from "../geometry/validity.ts";
import { axisNames, checkCellCount, meshFrom, type Connectivity, type Mesh } from "../mesh.ts";
import { facetsOf, referenceCell, type CellShape, type ReferenceCell } from "../reference.ts";
import { wholeCell } from "../refine/edges.ts";
import { rebuild } from "../refine/rebuild.ts";
import { tabulateEntities } from "../topology/entities.ts";

/** A list of rows, or the same numbers in one flat list. */
type Rows = ArrayLike<number> | readonly ArrayLike<number>[];
type Named<Value> = ReadonlyMap<string, Value> | Readonly<Record<string, Value>>;

/** A mesh as plain arrays, for `createMesh`. */
export interface MeshArrays {
  /** One row for each vertex. */
  readonly coordinates: Rows;
  /** The vertex numbers of each cell, from 0. A cube's run as in `referenceCell`: (0,0), (1,0), (0,1), (1,1). */
  readonly cells: Rows;
  /** Needed only for flat lists. */
  readonly cell?: CellShape | ReferenceCell;
  /** Needed only for flat coordinates. */
  readonly dimension?: number;
  readonly axes?: readonly string[];
  /** For each name, one row of vertex numbers for each facet, or a flat list of facet codes. */
  readonly boundaries?: Named<Rows>;
  /** For each name, cell numbers. */
  readonly regions?: Named<ArrayLike<number>>;
}

const rowLength = (rows: Rows): number | undefined =>
  isList(rows?.[0]) ? (rows[0] as ArrayLike<number>).length : undefined;

const entriesOf = <Value>(named: Named<Value> = {}): [string, Value][] =>
  named instanceof Map ? [...named] : Object.entries(named);

/** The numbers of `rows`, each finite, or with `count` an index below it. */
function flatten(rows: Rows, width: number, name: string, count?: number): number[] {
  if (!isList(rows)) throw new InputError(`${name} must be a list, but it is ${String(rows)}.`);
  const nested = rowLength(rows) !== undefined;
  const flat = Array.from(rows as ArrayLike<number | ArrayLike<number>>).flatMap((row, i) => {
    if (!nested) return row as number;
    if (isList(row) && (row as ArrayLike<number>).length === width) return Array.from(row as ArrayLike<number>);
    throw new InputError(`Row ${i} of ${name} is [${String(row)}], but it needs ${width} numbers.`);
  });
  if (flat.length % width !== 0)
    throw new InputError(`${name} holds ${flat.length} numbers, which do not make rows of ${width}.`);
  const isIndex = (x: number): boolean => Number.isInteger(x) && x >= 0 && x < count!;
  const bad = flat.findIndex((x) => !(count === undefined ? Number.isFinite(x) : isIndex(x)));
  if (bad < 0) return flat;
  const wanted = count === undefined ? "finite numbers" : `whole numbers from 0 to ${count - 1}`;
  const row = Math.floor(bad / width);
  throw new InputError(`Row ${row} of ${name} holds ${String(flat[bad])}, but only ${wanted} are allowed.`);
}

/** Drops the vertices that no cell uses and keeps the order of the rest. `numbers` holds the new numbers, or -1. */
export function dropUnused(
  d: number,
  coordinates: ArrayLike<number>,
  cells: readonly number[],
): Pick<Mesh, "coordinates" | "cells"> & { numbers: Int32Array } {
  const numbers = new Int32Array(coordinates.length / d).fill(-1);
  for (const vertex of cells) numbers[vertex] = 0;
  const kept: number[] = [];
  numbers.forEach((used, vertex) => {
    if (used < 0) return;
    numbers[vertex] = kept.length / d;
    for (let a = 0; a < d; a++) kept.push(coordinates[vertex * d + a]);
  });
  const renumbered = new Int32Array(cells).map((vertex) => numbers[vertex]);
  return { coordinates: new Float64Array(kept), cells: renumbered, numbers };
}

/** Finds a facet's code by its vertices, in the first cell that has it. */
export function facetFinder(parts: Connectivity): (vertices: ArrayLike<number>) => number | undefined {
  const { sets, ofCell } = tabulateEntities(parts, parts.cell.dimension - 1);
  const codes = new Int32Array(sets.count);
  for (let code = ofCell.length - 1; code >= 0; code--) codes[ofCell[code]] = code;
  return (vertices) => codes[sets.find(vertices)];
}

/** Checks a mesh from outside, whose simplices may list their vertices in any order, and puts them in ascending order. */
export function admit(mesh: Mesh, label?: CellLabel): Mesh {
  checkGeometry(mesh, label);
  return mesh.cell.shape === "cube" ? mesh : rebuild(mesh, (cell) => [wholeCell(mesh, cell)]).mesh;
}

/** A mesh of straight cells from lists, which are checked and copied. Vertices that no cell uses are left out. */
export function createMesh(arrays: MeshArrays): Mesh {
  const given = typeof arrays.cell === "object" ? arrays.cell : { shape: arrays.cell, dimension: undefined };
  const dimension = arrays.dimension ?? given.dimension ?? rowLength(arrays.coordinates) ?? arrays.axes?.length;
  const d = wholeNumber(dimension, "dimension (the length of a row of coordinates)", 1, limits.dimensions);
  if (d > 1 && !given.shape && rowLength(arrays.cells) === undefined) {
    throw new InputError(
      'Give cells as one row of vertex numbers for each cell, or name their shape with cell: "simplex" or "cube".',
    );
  }
  const cell = referenceCell(given.shape ?? (rowLength(arrays.cells) === 2 ** d ? "cube" : "simplex"), d);
  const points = flatten(arrays.coordinates, d, "coordinates");
  const corners = flatten(arrays.cells, cell.vertices.length, "cells", points.length / d);
  const { coordinates, cells, numbers } = dropUnused(d, points, corners);
  const cellCount = wholeNumber(cells.length / cell.vertices.length, "The number of cells", 1);
  checkCellCount(cell, cellCount);

  const findFacet = facetFinder({ cell, cells });
  const boundaries = mapValues(entriesOf(arrays.boundaries), (rows, name) => {
    const label = `boundary "${name}"`;
    if (rowLength(rows) === undefined) return sortedSet(flatten(rows, 1, label, cellCount * facetsOf(cell).length));
    flatten(rows, facetsOf(cell)[0].length, label, numbers.length);
    const codes = (rows as readonly ArrayLike<number>[]).map((row, i) => {
      const code = findFacet(Array.from(row, (vertex) => numbers[vertex]));
      if (code !== undefined) return code;
      throw new InputError(`Row ${i} of ${label} is [${String(row)}], but no cell has a facet with these vertices.`);
    });
    return sortedSet(codes);
  });
  const regions = mapValues(entriesOf(arrays.regions), (members, name) =>
    sortedSet(flatten(members, 1, `region "${name}"`, cellCount)),
  );
  return admit(meshFrom({ cell, axes: axisNames(d, arrays.axes), coordinates, cells, boundaries, regions }));
}
