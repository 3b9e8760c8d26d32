import { InputError, LimitError, limits, range } from "@kantor/base";
import { isList } from "./arrays.ts";
import type { ReferenceCell } from "./reference.ts";

/** Two sides that are one: `to` is `from` moved by `translation`. */
export interface PeriodicJoin {
  readonly from: string;
  readonly to: string;
  readonly translation: number[];
  /** A facet code on `from`, the code of its image on `to`, and so on. */
  readonly pairs: Int32Array;
  /** A vertex on `from`, its image on `to`, and so on. */
  readonly vertices: Int32Array;
}

/** A curved cell's map is the one through its vertices plus a polynomial displacement that vanishes at them. */
export interface Curvature {
  readonly degree: number;
  /** For each cell, the displacement at the equally spaced nodes of that degree; nothing for a straight cell. */
  readonly displacements: readonly (Float64Array | undefined)[];
}

/** A conforming mesh of simplices or of cubes. Immutable: never write to its arrays. */
export interface Mesh {
  readonly dimension: number;
  readonly cell: ReferenceCell;
  readonly vertexCount: number;
  readonly cellCount: number;
  readonly axes: string[];
  /** `[vertex][axis]`. */
  readonly coordinates: Float64Array;
  /** `[cell][local vertex]`. Simplices list their vertices by ascending number; det J may have either sign. */
  readonly cells: Int32Array;
  /** Facet codes, cell * facets per cell + local facet. A facet inside the mesh is listed from one side. */
  readonly boundaries: Map<string, Int32Array>;
  /** Cell numbers. */
  readonly regions: Map<string, Int32Array>;
  readonly periodic: PeriodicJoin[];
  readonly curvature?: Curvature;
}

/** Which vertices each cell has: all that the topology depends on. */
export type Connectivity = Pick<Mesh, "cell" | "cells">;

type Parts = Pick<Mesh, "cell" | "axes" | "coordinates" | "cells"> & Partial<Mesh>;

/** Completes a mesh whose parts are known to be sound. */
export function meshFrom({ cell, axes, coordinates, cells, boundaries, regions, periodic, curvature }: Parts): Mesh {
  return Object.freeze({
    dimension: cell.dimension,
    cell,
    vertexCount: coordinates.length / cell.dimension,
    cellCount: cells.length / cell.vertices.length,
    axes,
    coordinates,
    cells,
    boundaries: boundaries ?? new Map(),
    regions: regions ?? new Map(),
    periodic: periodic ?? [],
    curvature,
  });
}

export function axisNames(dimension: number, axes?: readonly string[]): string[] {
  if (axes === undefined) return range(dimension).map((a) => "xyz"[a] ?? `x${a + 1}`);
  const named = isList(axes) && axes.every((name) => typeof name === "string" && name !== "");
  if (named && axes.length === dimension && new Set(axes).size === dimension) return [...axes];
  throw new InputError(`axes must hold ${dimension} different names, but it is [${String(axes)}].`, ["axes"]);
}

/** Refuses a mesh before it is built. Cubes of many dimensions reach the limit sooner, by their lists of vertices. */
export function checkCellCount(cell: ReferenceCell, count: number): void {
  const most = Math.min(limits.cells, (16 * limits.cells) / cell.vertices.length);
  if (count > most) {
    throw new LimitError(
      `The mesh would have ${count} cells, and the limit is ${most}. Use fewer cells, of a higher degree.`,
    );
  }
}

export function cellVertices(mesh: Connectivity, cell: number): number[] {
  const size = mesh.cell.vertices.length;
  return mesh.cell.vertices.map((_, v) => mesh.cells[cell * size + v]);
}

export function vertexPoint({ coordinates, dimension }: Mesh, vertex: number): number[] {
  const point: number[] = [];
  for (let a = 0; a < dimension; a++) point.push(coordinates[vertex * dimension + a]);
  return point;
}

/** A point as messages show it. */
export const showPoint = (point: readonly number[]): string =>
  `(${point.map((x) => Number(x.toPrecision(8))).join(", ")})`;
