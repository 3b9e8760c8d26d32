import { multiply } from "@kantor/linalg";
import { bounds } from "@kantor/mesh";
import type { DofMap } from "./dof-map.ts";
import { cellCoefficients, type Vector } from "./vectors.ts";

/** Points that are tabulated at once. */
const BATCH = 256;

/** The products of the Lagrange polynomials on `nodes`, as [point][function], at points given as [point][axis]. */
function tabulateProducts(nodes: Float64Array, d: number, points: Float64Array, table: Float64Array): void {
  const n = nodes.length;
  const scales = nodes.map((own, i) => nodes.reduce((scale, other, j) => (i === j ? scale : scale / (own - other)), 1));
  const before = new Float64Array(n).fill(1);
  for (let q = 0, at = 0, size = n ** d; q < points.length; at += size) {
    table[at] = 1;
    for (let done = 1; done < size; done *= n) {
      const x = points[q++];
      for (let i = 1; i < n; i++) before[i] = before[i - 1] * (x - nodes[i - 1]);
      for (let i = n - 1, after = 1; i >= 0; after *= x - nodes[i--]) {
        const value = scales[i] * before[i] * after;
        for (let k = 0; k < done; k++) table[at + i * done + k] = value * table[at + k];
      }
    }
  }
}

/** Writes real functions on a box of equal Lagrange cubes, `side` along each axis, at some points: [point][channel][vector]. */
export function sampleBox(
  space: DofMap,
  side: number,
  vectors: readonly Vector[],
  points: Float64Array,
  target: Float64Array,
): void {
  const { mesh, channels } = space;
  const d = mesh.dimension;
  const { from, to } = bounds(mesh);
  const local = new Float64Array(points.length);
  // The points of each cell, as linked lists.
  const [heads, next] = [new Int32Array(mesh.cellCount).fill(-1), new Int32Array(points.length / d)];
  for (let point = 0; point < next.length; point++) {
    let cell = 0;
    for (let a = d - 1; a >= 0; a--) {
      const x = (side * (points[point * d + a] - from[a])) / (to[a] - from[a]);
      const index = Math.max(0, Math.min(side - 1, Math.floor(x)));
      local[point * d + a] = x - index;
      cell = cell * side + index;
    }
    next[point] = heads[cell];
    heads[cell] = point;
  }
  const width = vectors.length;
  const lanes = width * channels;
  const [members, batch, values] = [
    new Int32Array(BATCH),
    new Float64Array(BATCH * d),
    new Float64Array(BATCH * lanes),
  ];
  const table = new Float64Array(BATCH * space.elements[0].basisSize);
  space.elements.forEach((element, cell) => {
    const given = cellCoefficients(space, cell, vectors);
    const coefficients = given.map(
      (_, k) => given[k - (k % lanes) + (k % width) * channels + Math.floor((k % lanes) / width)],
    );
    for (let point = heads[cell]; point >= 0;) {
      let count = 0;
      for (; point >= 0 && count < BATCH; point = next[point], count++) {
        members[count] = point;
        for (let a = 0; a < d; a++) batch[count * d + a] = local[point * d + a];
      }
      tabulateProducts((element.factor ?? element).nodes!, d, batch.subarray(0, count * d), table);
      multiply(count, lanes, element.basisSize, table, coefficients, values);
      for (let q = 0; q < count; q++)
        for (let k = 0; k < lanes; k++) target[members[q] * lanes + k] = values[q * lanes + k];
    }
  });
}
