// The tree is cut into branches that threads can take one at a time. The cut depends on the pattern alone and one
// thread follows it too, so every sum has one order, however many threads there are.
import { frontOperations } from "./layout.ts";
import type { FlatTree } from "./plan.ts";

/** The fronts [from, to): a whole subtree, or one front whose children lie in other branches. */
export interface Branch {
  readonly from: number;
  readonly to: number;
  readonly children: number[];
  parent: number;
  /** About what one thread needs for the branch with all below it, and the entries of the branch's own cliques. */
  readonly seconds: number;
  readonly entries: number;
  /** Its ghost rows are the rows [firstRow, lastRow). */
  readonly firstRow: number;
  readonly lastRow: number;
}

/**
 * Branches that work at the same time add to the same unknowns higher up. So each has ghost rows for the unknowns of its
 * boundary, further rows after the last unknown, which its parent gathers.
 */
export interface Branches {
  /** Children before parents. */
  readonly branches: Branch[];
  /** The unknowns and the ghost rows together. */
  readonly rows: number;
  /** For each ghost row, from 0, its unknown, and the row that holds that unknown in the parent branch. */
  readonly ghostUnknowns: Int32Array;
  readonly parentRows: Int32Array;
}

/** A factorisation of fewer seconds is not worth sharing. */
export const SHORTEST_SHARED = 0.02;
/** A subtree is one branch if it has at most this share of the work, and its cliques fit the cache. */
const SHARE = 1 / 48;
const SHORTEST_BRANCH = 0.003;
const MOST_ENTRIES = 2 ** 20;

/** For the subtree of each front: its first front, its seconds of work and the entries of its cliques. */
function measure(tree: FlatTree): { firsts: Int32Array; seconds: Float64Array; entries: Float64Array } {
  const { childCounts, pivotCounts, boundaryCounts, frontCliqueStarts, frontCliques, cliqueStarts } = tree;
  const count = childCounts.length;
  const [firsts, seconds, entries] = [new Int32Array(count), new Float64Array(count), new Float64Array(count)];
  for (let f = 0; f < count; f++) {
    for (let at = frontCliqueStarts[f]; at < frontCliqueStarts[f + 1]; at++)
      entries[f] += (cliqueStarts[frontCliques[at] + 1] - cliqueStarts[frontCliques[at]]) ** 2;
    const size = pivotCounts[f] + boundaryCounts[f];
    seconds[f] = 4e-6 + 4e-9 * (entries[f] + size * size) + 6e-11 * frontOperations(size, pivotCounts[f]);
    firsts[f] = f;
    for (let c = 0; c < childCounts[f]; c++) {
      const child = firsts[f] - 1;
      seconds[f] += seconds[child];
      entries[f] += entries[child];
      firsts[f] = firsts[child];
    }
  }
  return { firsts, seconds, entries };
}

function boundaryOf(tree: FlatTree, front: number): number[] {
  const { frontGroupStarts, frontGroups, groupStarts, groupUnknowns } = tree;
  const unknowns: number[] = [];
  for (const group of frontGroups.subarray(frontGroupStarts[front], frontGroupStarts[front + 1]))
    for (let at = groupStarts[group]; at < groupStarts[group + 1]; at++) unknowns.push(groupUnknowns[at]);
  return unknowns.slice(tree.pivotCounts[front]);
}

export function cutBranches(tree: FlatTree): Branches {
  const { size, childCounts } = tree;
  const { firsts, seconds, entries } = measure(tree);
  const root = childCounts.length - 1;
  const longest = Math.max(SHORTEST_BRANCH, SHARE * seconds[root]);
  const branches: Branch[] = [];
  const ghostUnknowns: number[] = [];
  (function cut(front: number): number {
    const isWhole = seconds[root] < SHORTEST_SHARED || (seconds[front] <= longest && entries[front] <= MOST_ENTRIES);
    const below: number[] = [];
    for (let child = front - 1; !isWhole && child >= firsts[front]; child = firsts[child] - 1) below.push(child);
    const children = below.reverse().map(cut);
    for (const child of children) branches[child].parent = branches.length;
    const firstRow = size + ghostUnknowns.length;
    if (front < root) for (const unknown of boundaryOf(tree, front)) ghostUnknowns.push(unknown);
    branches.push({
      from: isWhole ? firsts[front] : front,
      to: front + 1,
      children,
      parent: -1,
      seconds: seconds[front],
      entries: below.reduce((own, child) => own - entries[child], entries[front]),
      firstRow,
      lastRow: size + ghostUnknowns.length,
    });
    return branches.length - 1;
  })(root);

  const parentRows = Int32Array.from(ghostUnknowns);
  const rowOf = new Int32Array(branches.length > 1 ? size : 0);
  for (const { children, firstRow, lastRow } of branches) {
    for (let row = firstRow; row < lastRow; row++) rowOf[ghostUnknowns[row - size]] = row;
    for (const child of children) {
      for (let k = branches[child].firstRow - size; k < branches[child].lastRow - size; k++)
        parentRows[k] = rowOf[ghostUnknowns[k]] || ghostUnknowns[k];
    }
    for (let row = firstRow; row < lastRow; row++) rowOf[ghostUnknowns[row - size]] = 0;
  }
  return { branches, rows: size + ghostUnknowns.length, ghostUnknowns: Int32Array.from(ghostUnknowns), parentRows };
}

/** What moving values between branches needs of a plan. */
export type GhostMap = Pick<Branches, "branches" | "parentRows"> & { readonly size: number };

/** Before a branch works upward: clears its ghost rows, and adds those of its children. Rows have `lanes` numbers, from x[at]. */
export function gatherBelow(plan: GhostMap, branch: Branch, x: Float64Array, at: number, lanes: number): void {
  const { size, branches, parentRows } = plan;
  x.fill(0, at + branch.firstRow * lanes, at + branch.lastRow * lanes);
  for (const child of branch.children) {
    for (let row = branches[child].firstRow; row < branches[child].lastRow; row++) {
      const [from, to] = [at + row * lanes, at + parentRows[row - size] * lanes];
      for (let lane = 0; lane < lanes; lane++) x[to + lane] += x[from + lane];
    }
  }
}

/** Before a branch works downward: gives its ghost rows the values of their unknowns. */
export function copyAbove(plan: GhostMap, branch: Branch, x: Float64Array, at: number, lanes: number): void {
  for (let row = branch.firstRow; row < branch.lastRow; row++) {
    const [from, to] = [at + plan.parentRows[row - plan.size] * lanes, at + row * lanes];
    for (let lane = 0; lane < lanes; lane++) x[to + lane] = x[from + lane];
  }
}
