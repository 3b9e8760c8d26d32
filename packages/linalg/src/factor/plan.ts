import { remember, sum } from "@kantor/base";
import type { Front } from "../ordering/tree.ts";
import type { CliquePattern } from "../sparse/cliques.ts";
import type { Lists } from "../sparse/lists.ts";
import { shareIntegers } from "../threads/shared.ts";
import { cutBranches, type Branches } from "./branches.ts";

/** The elimination tree in flat arrays by front, children before parents. Lists are laid out as in `Lists`. */
export interface FlatTree {
  readonly size: number;
  readonly childCounts: Int32Array;
  readonly pivotCounts: Int32Array;
  readonly boundaryCounts: Int32Array;
  readonly largestCliques: Int32Array;
  /** The groups of each front: its pivots, then its boundary. */
  readonly frontGroupStarts: Int32Array;
  readonly frontGroups: Int32Array;
  readonly frontCliqueStarts: Int32Array;
  readonly frontCliques: Int32Array;
  /** The unknowns of each group, and of each clique. */
  readonly groupStarts: Int32Array;
  readonly groupUnknowns: Int32Array;
  readonly cliqueStarts: Int32Array;
  readonly cliqueUnknowns: Int32Array;
}

/** All that a thread must know of a pattern to factorise and solve. */
export type EliminationPlan = FlatTree & Branches;

export function makePlan(
  { size, starts, indices }: CliquePattern,
  fronts: readonly Front[],
  groups: Lists,
): EliminationPlan {
  const count = fronts.length;
  const [childCounts, pivotCounts, boundaryCounts, largestCliques] = [0, 1, 2, 3].map(() => new Int32Array(count));
  const [frontGroupStarts, frontCliqueStarts] = [new Int32Array(count + 1), new Int32Array(count + 1)];
  const frontGroups = new Int32Array(sum(fronts.map(({ pivots, boundary }) => pivots.length + boundary.length)));
  const frontCliques = new Int32Array(starts.length);
  for (let f = 0, g = 0, c = 0; f < count; f++) {
    const front = fronts[f];
    childCounts[f] = front.children.length;
    pivotCounts[f] = front.pivotCount;
    boundaryCounts[f] = front.boundaryCount;
    for (const group of front.pivots) frontGroups[g++] = group;
    for (const group of front.boundary) frontGroups[g++] = group;
    for (const clique of front.cliques) {
      frontCliques[c++] = clique;
      largestCliques[f] = Math.max(largestCliques[f], starts[clique + 1] - starts[clique]);
    }
    frontGroupStarts[f + 1] = g;
    frontCliqueStarts[f + 1] = c;
  }
  const tree = {
    ...{ size, childCounts, pivotCounts, boundaryCounts, largestCliques },
    ...{ frontGroupStarts, frontGroups, frontCliqueStarts, frontCliques },
    ...{ groupStarts: groups.starts, groupUnknowns: groups.items, cliqueStarts: starts, cliqueUnknowns: indices },
  };
  return { ...tree, ...cutBranches(tree) };
}

const shared = new WeakMap<EliminationPlan, EliminationPlan>();

/** The plan in a form that is cheap to post. */
export const sharedPlan = (plan: EliminationPlan): EliminationPlan => remember(shared, plan, () => shareIntegers(plan));
