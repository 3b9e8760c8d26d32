import { seededRandom } from "@kantor/base";
import { expect } from "vitest";
import {
  box,
  embedPoints,
  facetNormal,
  invertJacobian,
  mapPoints,
  neighbours,
  referenceCell,
  shuffleVertices,
  tensorGrid,
  type CellShape,
  type Mesh,
} from "../src/index.ts";

export const range = (count: number) => Array.from({ length: count }, (_, i) => i);
export const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
export const kinds = (["cube", "simplex"] as const).flatMap((shape) => [1, 2, 3, 4].map((d) => ({ shape, d })));

export const unitBox = (cell: CellShape, d: number, cells = 1) =>
  box({ from: Array(d).fill(0), to: Array(d).fill(1), cells, cell });

/** The unit cube in two uneven cells a side, numbered at random. */
export function unevenBox(cell: CellShape, d: number, seed = 1) {
  const random = seededRandom(seed);
  return shuffleVertices(
    tensorGrid(
      range(d).map(() => [0, 0.3 + 0.4 * random(), 1]),
      { cell },
    ),
    { seed },
  );
}

export const vertex = (mesh: Mesh, v: number) => [
  ...mesh.coordinates.subarray(v * mesh.dimension, (v + 1) * mesh.dimension),
];
export const verticesOf = (mesh: Mesh, cell: number) =>
  mesh.cell.vertices.map((_, v) => mesh.cells[cell * mesh.cell.vertices.length + v]);
export const facetCount = (mesh: Mesh) => mesh.cell.entities[mesh.dimension - 1].length;
export const centre = (shape: CellShape, d: number) => Array<number>(d).fill(shape === "cube" ? 0.5 : 1 / (d + 1));
export const distance = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.hypot(...Array.from(a, (x, i) => x - b[i]));
export const outerFacets = (mesh: Mesh) => range(neighbours(mesh).length).filter((code) => neighbours(mesh)[code] < 0);

export function mapped(mesh: Mesh, cell: number, reference: ArrayLike<number>) {
  const d = mesh.dimension;
  const [point, jacobian, inverse] = [d, d * d, d * d].map((size) => new Float64Array(size));
  mapPoints(mesh, cell, reference, 1, point, jacobian);
  return { point: [...point], jacobian, inverse, determinant: invertJacobian(d, jacobian, 0, inverse) };
}

/** A flat facet's centre, and its outward normal times its area. */
export function facet(mesh: Mesh, code: number) {
  const d = mesh.dimension;
  const local = code % facetCount(mesh);
  const { shape } = referenceCell(mesh.cell.shape, d - 1);
  const reference = embedPoints(mesh.cell, d - 1, local, centre(shape, d - 1), 1);
  const { point, inverse, determinant } = mapped(mesh, Math.floor(code / facetCount(mesh)), reference);
  const scale = Math.abs(determinant) / (shape === "cube" ? 1 : factorial(d - 1));
  const normal = range(d).map(
    (i) => scale * facetNormal(mesh.cell, local).reduce((n, N, j) => n + N * inverse[j * d + i], 0),
  );
  return { point, normal, area: Math.hypot(...normal) };
}

export const sideArea = (mesh: Mesh, name: string) =>
  [...mesh.boundaries.get(name)!].reduce((total, code) => total + facet(mesh, code).area, 0);

/** A hanging node would leave a facet that has no neighbour and no name. */
export function expectConforming(mesh: Mesh) {
  const named = new Set([...mesh.boundaries.values()].flatMap((codes) => [...codes]));
  expect([...named].sort((a, b) => a - b)).toEqual(outerFacets(mesh));
  expect(new Set(mesh.cells).size).toBe(mesh.vertexCount);
  if (mesh.cell.shape === "cube") return;
  expect(
    range(mesh.cellCount).every((cell) => verticesOf(mesh, cell).every((v, i, all) => i === 0 || all[i - 1] < v)),
  ).toBe(true);
}

export function expectPeriodic(mesh: Mesh) {
  for (const { from, to, translation, pairs, vertices } of mesh.periodic) {
    expect(pairs.filter((_, i) => i % 2 === 0).sort()).toEqual(mesh.boundaries.get(from));
    expect(pairs.filter((_, i) => i % 2 === 1).sort()).toEqual(mesh.boundaries.get(to));
    const worst = (list: Int32Array, place: (n: number) => number[]) =>
      Math.max(
        ...range(list.length / 2).map((i) =>
          distance(
            place(list[2 * i]).map((x, a) => x + translation[a]),
            place(list[2 * i + 1]),
          ),
        ),
      );
    expect(worst(pairs, (code) => facet(mesh, code).point)).toBeLessThan(1e-13);
    expect(worst(vertices, (v) => vertex(mesh, v))).toBeLessThan(1e-13);
  }
}

/** The least |det J| / (longest edge)^d of any simplex. */
export function worstShape(mesh: Mesh) {
  return range(mesh.cellCount).reduce((worst, cell) => {
    const points = verticesOf(mesh, cell).map((v) => vertex(mesh, v));
    const longest = Math.max(...mesh.cell.entities[1].map(([i, j]) => distance(points[i], points[j])));
    return Math.min(worst, Math.abs(mapped(mesh, cell, mesh.cell.vertices[0]).determinant) / longest ** mesh.dimension);
  }, Infinity);
}
