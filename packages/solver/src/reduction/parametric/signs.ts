import type { FastProblem } from "../fast/space.ts";
import { identity, overlaps, polarFactor, times } from "../matrices.ts";
import { degenerateGroups } from "./derivatives.ts";

type Groups = readonly (readonly [number, number])[];

/** States at a value of the parameter, with their signs chosen. */
export interface Oriented {
  readonly z: number;
  readonly block: Float64Array;
}

/** The turn within each group that brings states nearest to earlier ones, given their overlaps. */
function nearestRotation(n: number, overlap: Float64Array, groups: Groups): Float64Array {
  const turn = identity(n);
  for (const [first, end] of groups) {
    const m = end - first;
    const at = (k: number): number => (first + Math.floor(k / m)) * n + first + (k % m);
    if (m > 1) {
      const part = new Float64Array(m * m).map((_, k) => overlap[at(k)]);
      polarFactor(m, part).forEach((entry, k) => (turn[at(k)] = entry));
      continue;
    }
    // Past a true crossing a state continues one of another index.
    const row = overlap.subarray(first * n, end * n);
    turn[at(0)] = row.reduce((most, entry) => (Math.abs(entry) > Math.abs(most) ? entry : most)) < 0 ? -1 : 1;
  }
  return turn;
}

/** The turn that makes the first large unknown of each state positive. */
export function firstRotation(n: number, block: Float64Array): Float64Array {
  const turn = identity(n);
  for (let j = 0; j < n; j++) {
    const column = block.filter((_, k) => k % n === j);
    const most = column.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
    turn[j * (n + 1)] = Math.sign(column.find((entry) => Math.abs(entry) > 1e-3 * most)!);
  }
  return turn;
}

/**
 * The turn of the states `block` at z that continues those of `from`. The way is halved until no step changes any of
 * the first `wanted` states much, so a narrow avoided crossing is followed through, unless its gap is below the errors.
 */
export function continuedRotation(
  fast: FastProblem,
  from: Oriented,
  to: Oriented & { readonly groups: Groups },
  wanted: number,
  depth = 0,
): Float64Array {
  const n = fast.count;
  const here = fast.statesAt(to.z);
  const overlap = overlaps(n, overlaps(n, here.weighted, to.block), overlaps(n, here.weighted, from.block));
  const turn = nearestRotation(n, overlap, to.groups);
  const aligned = overlaps(n, turn, overlap);
  const groupsAt = (z: number): Groups => degenerateGroups(fast.statesAt(z), fast.errorsOf(fast.statesAt(z)));
  const changed = Array.from({ length: wanted }, (_, j) => j).filter((j) => aligned[j * (n + 1)] < 0.9);
  const isCrossing = (j: number): boolean =>
    [from.z, to.z].some((z) => groupsAt(z).some(([first, end]) => first <= j && j < end && end - first > 1));
  const z = (from.z + to.z) / 2;
  if (changed.length === 0 || depth > 50 || z === from.z || z === to.z || (depth > 8 && changed.every(isCrossing)))
    return turn;
  const { block } = fast.statesAt(z);
  const middle = times(n, block, continuedRotation(fast, from, { z, block, groups: groupsAt(z) }, wanted, depth + 1));
  return continuedRotation(fast, { z, block: middle }, to, wanted, depth + 1);
}
