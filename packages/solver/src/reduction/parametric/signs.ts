import { largest, range } from "@kantor/base";
import { blockDiagonal, blockOf, type Cluster } from "../clusters.ts";
import type { FastSpace } from "../fast/space.ts";
import { identity, overlaps, polarFactor, times } from "../matrices.ts";
import { degenerateGroups } from "./derivatives.ts";

/** States at a value of the parameter, with their signs chosen. */
export interface Oriented {
  readonly z: number;
  readonly block: Float64Array;
}

/** The rotation within each group that brings states nearest to earlier ones, given their overlaps. */
function nearestRotation(n: number, overlap: Float64Array, groups: readonly Cluster[]): Float64Array {
  return blockDiagonal(n, groups, (first, end) => {
    if (end - first > 1) return polarFactor(end - first, blockOf(n, overlap, first, end));
    // Past a true crossing a state continues one of another index.
    const row = overlap.subarray(first * n, end * n);
    return [row.reduce((most, entry) => (Math.abs(entry) > Math.abs(most) ? entry : most)) < 0 ? -1 : 1];
  });
}

/** The rotation that makes the first large entry of each state positive. */
export function firstRotation(n: number, block: Float64Array): Float64Array {
  const rotation = identity(n);
  for (let j = 0; j < n; j++) {
    const column = block.filter((_, k) => k % n === j);
    const most = largest(column);
    rotation[j * (n + 1)] = Math.sign(column.find((entry) => Math.abs(entry) > 1e-3 * most)!);
  }
  return rotation;
}

/**
 * The rotation of the states `block` at z that continues those of `from`. The way is halved until no step changes any of
 * the first `wanted` states much, so a narrow avoided crossing is followed through, unless its gap is below the errors.
 */
export function continuedRotation(
  fast: FastSpace,
  from: Oriented,
  to: Oriented & { readonly groups: readonly Cluster[] },
  wanted: number,
  depth = 0,
): Float64Array {
  const n = fast.count;
  const here = fast.statesAt(to.z);
  const overlap = overlaps(n, overlaps(n, here.weighted, to.block), overlaps(n, here.weighted, from.block));
  const rotation = nearestRotation(n, overlap, to.groups);
  const aligned = overlaps(n, rotation, overlap);
  const changed = range(wanted).filter((j) => aligned[j * (n + 1)] < 0.9);
  const isCrossing = (j: number): boolean =>
    [from.z, to.z].some((z) =>
      degenerateGroups(fast, z).some(([first, end]) => first <= j && j < end && end > first + 1),
    );
  const z = (from.z + to.z) / 2;
  if (changed.length === 0 || depth > 50 || z === from.z || z === to.z || (depth > 8 && changed.every(isCrossing)))
    return rotation;
  const { block } = fast.statesAt(z);
  const halfway = continuedRotation(fast, from, { z, block, groups: degenerateGroups(fast, z) }, wanted, depth + 1);
  return continuedRotation(fast, { z, block: times(n, block, halfway) }, to, wanted, depth + 1);
}
