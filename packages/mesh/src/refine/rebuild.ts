import { range, sum } from "@kantor/base";
import { mapValues } from "../arrays.ts";
import { collectCurvature, restrictDisplacement } from "../geometry/curved.ts";
import { mapPoints } from "../geometry/map.ts";
import { acrossJoin, vertexImages } from "../geometry/periodic.ts";
import { checkCellCount, meshFrom, type Mesh, type PeriodicJoin } from "../mesh.ts";
import { facetsOf, type ReferenceCell } from "../reference.ts";

/** A part of a cell. */
export interface Piece {
  /** Old vertices go by their numbers, and new ones by any numbers from `vertexCount` on. */
  readonly vertices: readonly number[];
  /** Where each vertex lies in the parent's reference cell. */
  readonly corners: readonly (readonly number[])[];
}

/** A mesh, and for each of its cells the cell of the earlier mesh that it came from. */
export interface Refinement {
  readonly mesh: Mesh;
  readonly parents: Int32Array;
}

/** The new cells. Those of one parent are consecutive, from `starts[parent]`. */
interface Offspring {
  readonly starts: number[];
  readonly cells: number[];
  readonly corners: (readonly number[])[];
}

/** One bit for each facet of the reference cell that holds the point. */
function facetsThrough({ shape, dimension: d }: ReferenceCell, point: readonly number[]): number {
  if (shape === "cube") return point.reduce((bits, x, a) => (x === 0 || x === 1 ? bits | (1 << (2 * a + x)) : bits), 0);
  const slanted = sum(point) > 1 - 1e-15 ? 1 << d : 0;
  return point.reduce((bits, x, a) => (x === 0 ? bits | (1 << (d - 1 - a)) : bits), slanted);
}

/** The new facets that make up an old one, each with the places of its vertices in the lists of `Offspring`. */
function partsOfFacet(
  cell: ReferenceCell,
  { starts, corners }: Offspring,
  code: number,
): { code: number; slots: number[] }[] {
  const facets = facetsOf(cell);
  const parent = Math.floor(code / facets.length);
  const parts = [];
  for (let child = starts[parent]; child < starts[parent + 1]; child++) {
    const first = child * cell.vertices.length;
    const on = cell.vertices.map((_, v) => (facetsThrough(cell, corners[first + v]) >> (code % facets.length)) & 1);
    const facet = facets.findIndex((vertices) => vertices.every((v) => on[v]));
    if (facet >= 0) parts.push({ code: child * facets.length + facet, slots: facets[facet].map((v) => first + v) });
  }
  return parts;
}

/** Pairs the new facets and vertices in reference coordinates, where even the thinnest layers are far apart. */
function carryJoin(mesh: Mesh, offspring: Offspring, join: PeriodicJoin): PeriodicJoin {
  const { cells, corners } = offspring;
  const oldImages = vertexImages(join);
  const images = new Map<number, number>();
  const pairs = range(join.pairs.length / 2).flatMap((i) => {
    const [from, to] = [join.pairs[2 * i], join.pairs[2 * i + 1]];
    const across = acrossJoin(mesh, oldImages, from, to);
    const targets = partsOfFacet(mesh.cell, offspring, to);
    const places = new Map(targets.flatMap(({ slots }) => slots.map((slot) => [cells[slot], corners[slot]] as const)));
    const codes = new Map(targets.map(({ code, slots }) => [String(slots.map((slot) => cells[slot]).sort()), code]));
    const imageOf = (slot: number): number => {
      const point = across(corners[slot]);
      const [image] = [...places].find(([, place]) => place.every((x, a) => Math.abs(x - point[a]) < 1e-14))!;
      images.set(cells[slot], image);
      return image;
    };
    const sources = partsOfFacet(mesh.cell, offspring, from);
    return sources.flatMap(({ code, slots }) => [code, codes.get(String(slots.map(imageOf).sort()))!]);
  });
  return { ...join, pairs: Int32Array.from(pairs), vertices: Int32Array.from([...images].flat()) };
}

/**
 * The mesh of the pieces of all cells, with its geometry, names and periodic sides carried over.
 * Old vertices keep their numbers unless `renumbering` gives them others.
 */
export function rebuild(
  mesh: Mesh,
  piecesOf: (cell: number) => readonly Piece[],
  renumbering?: readonly number[],
): Refinement {
  const { dimension: d, cell } = mesh;
  const size = cell.vertices.length;
  const numbers = new Map<number, number>();
  const added: number[] = [];
  const point = new Float64Array(d);
  const numberOf = (vertex: number, parent: number, corner: readonly number[]): number => {
    if (vertex < mesh.vertexCount) return renumbering?.[vertex] ?? vertex;
    if (!numbers.has(vertex)) {
      numbers.set(vertex, mesh.vertexCount + numbers.size);
      mapPoints(mesh, parent, corner, 1, point);
      added.push(...point);
    }
    return numbers.get(vertex)!;
  };

  const offspring: Offspring = { starts: [0], cells: [], corners: [] };
  const { starts, cells, corners } = offspring;
  const parents: number[] = [];
  for (let parent = 0; parent < mesh.cellCount; parent++) {
    for (const piece of piecesOf(parent)) {
      const first = parents.length * size;
      for (let v = 0; v < size; v++) {
        const number = numberOf(piece.vertices[v], parent, piece.corners[v]);
        let at = first + v;
        for (; cell.shape === "simplex" && at > first && cells[at - 1] > number; at--) {
          cells[at] = cells[at - 1];
          corners[at] = corners[at - 1];
        }
        cells[at] = number;
        corners[at] = piece.corners[v];
      }
      parents.push(parent);
    }
    starts.push(parents.length);
    checkCellCount(cell, parents.length);
  }

  const coordinates = new Float64Array(mesh.coordinates.length + added.length);
  mesh.coordinates.forEach(
    (x, at) => (coordinates[renumbering ? renumbering[Math.floor(at / d)] * d + (at % d) : at] = x),
  );
  coordinates.set(added, mesh.coordinates.length);
  const childrenOf = (parent: number): number[] =>
    range(starts[parent + 1] - starts[parent]).map((i) => starts[parent] + i);
  const facetParts = (code: number): number[] => partsOfFacet(cell, offspring, code).map((part) => part.code);
  const straight = meshFrom({
    cell,
    axes: mesh.axes,
    coordinates,
    cells: new Int32Array(cells),
    boundaries: mapValues(mesh.boundaries, (codes) => new Int32Array([...codes].flatMap(facetParts)).sort()),
    regions: mapValues(mesh.regions, (members) => new Int32Array([...members].flatMap(childrenOf))),
    periodic: mesh.periodic.map((join) => carryJoin(mesh, offspring, join)),
  });
  const restricted = (child: number): Float64Array | undefined =>
    restrictDisplacement(mesh, parents[child], corners.slice(child * size, (child + 1) * size));
  const curvature = mesh.curvature && collectCurvature(straight, mesh.curvature.degree, restricted);
  return { mesh: meshFrom({ ...straight, curvature }), parents: new Int32Array(parents) };
}
