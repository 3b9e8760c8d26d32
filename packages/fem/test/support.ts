import { seededRandom } from "@kantor/base";
import { solveLinear } from "@kantor/linalg";
import { box, createMesh, shuffleVertices, transformMesh } from "@kantor/mesh";
import { assembleSystem, inner, integrate, minus } from "../src/public.ts";

/** The unit box in uneven cells with shuffled vertices. Its faces stay flat, and with `degree` its cells are curved. */
export function unevenBox(dimension, cell, cells = 2, seed = 1, degree = 1) {
  const [from, to] = [0, 1].map((x) => new Array(dimension).fill(x));
  const bend = (point) => point.map((x, a) => x + 0.4 * x * (1 - x) * (degree > 1 ? point[(a + 1) % dimension] : 1));
  return shuffleVertices(transformMesh(box({ from, to, cells, cell }), bend, { degree }), { seed });
}

/** [0, 1] in four cells, of which the first two are "near" and the others "far". */
export const twoRegions = () =>
  createMesh({
    coordinates: [[0], [0.2], [0.5], [0.6], [1]],
    cells: [0, 1, 2, 3].map((k) => [k, k + 1]),
    boundaries: { left: [[0]], right: [[4]] },
    regions: { near: [0, 1], far: [2, 3] },
  });

export function randomFunction(V, seed) {
  const random = seededRandom(seed);
  return V.function(Array.from({ length: (V.complex ? 2 : 1) * V.size }, () => random() - 0.5));
}

export function solve(V, bilinear, linear) {
  const { matrix, vector } = assembleSystem(bilinear, linear);
  return V.function(solveLinear(matrix, vector));
}

/** The L² distance. */
export const distance = (mesh, a, b) => Math.sqrt(integrate(mesh, inner(minus(a, b), minus(a, b))));

export const SHAPES = [
  [1, "cube"],
  [2, "cube"],
  [2, "simplex"],
  [3, "cube"],
  [3, "simplex"],
];
