import { identity } from "./matrices.ts";

/** Neighbouring rows and columns, as [first, end). */
export type Cluster = readonly [first: number, end: number];

/** The runs of ascending values in which value j lies within `width(j)` of the one before. Indices count from `first`. */
export function clustersOf(values: readonly number[], width: (j: number) => number, first = 0): Cluster[] {
  const starts = values.flatMap((value, j) => (j === 0 || value - values[j - 1] > width(j) ? [j] : []));
  return starts.map((start, k) => [first + start, first + (starts[k + 1] ?? values.length)]);
}

/** The square block of a cluster, as a new matrix. */
export function blockOf(n: number, a: Float64Array, first: number, end: number): Float64Array {
  const m = end - first;
  return new Float64Array(m * m).map((_, k) => a[(first + Math.floor(k / m)) * n + first + (k % m)]);
}

/** The identity, with a block in the place of each cluster for which `block` gives one. */
export function blockDiagonal(
  n: number,
  clusters: readonly Cluster[],
  block: (first: number, end: number) => ArrayLike<number> | undefined,
): Float64Array {
  const matrix = identity(n);
  for (const [first, end] of clusters) {
    const [m, entries] = [end - first, block(first, end) ?? []];
    for (let k = 0; k < entries.length; k++) matrix[(first + Math.floor(k / m)) * n + first + (k % m)] = entries[k];
  }
  return matrix;
}
