import { Bisector } from "./bisect.ts";
import type { Groups } from "./groups.ts";

/** A node of the elimination tree. It sums its cliques and what its children leave, and eliminates its pivots. */
export interface Front {
  cliques: number[];
  children: Front[];
  /** Groups eliminated here, and groups passed on to the parent, both in the order of elimination. */
  pivots: number[];
  boundary: number[];
  /** The numbers of unknowns in those groups. */
  pivotCount: number;
  boundaryCount: number;
}

/** Zeros that a child may add to the factor, per row of its own front, to be saved the cost of being a front. */
const MERGE_ZEROS = 2;

/** Nested dissection (George 1973) of the cliques, down to single ones, whose interiors therefore go first. Children precede parents. */
export function eliminationTree(groups: Groups, centres: Float64Array | undefined): Front[] {
  const bisector = new Bisector(groups, centres);
  const { taken } = bisector;
  const { sizes, ofClique } = groups;
  const listedAt = new Int32Array(groups.count);
  let visit = 0;

  function dissect(from: number, to: number): Front {
    const front: Front = { cliques: [], children: [], pivots: [], boundary: [], pivotCount: 0, boundaryCount: 0 };
    const { pivots, boundary } = front;
    let parts: Front[] = [];
    if (to - from > 1) {
      const { middle, shared } = bisector.split(from, to);
      for (const group of shared) pivots.push(group);
      parts = [dissect(from, middle), dissect(middle, to)];
      visit++;
      for (const group of pivots) listedAt[group] = visit;
      for (const part of parts) {
        for (const group of part.boundary) {
          if (listedAt[group] !== visit) boundary.push(group);
          listedAt[group] = visit;
        }
      }
    } else if (to > from) {
      const clique = bisector.cliques[from];
      for (let at = ofClique.starts[clique]; at < ofClique.starts[clique + 1]; at++) {
        (taken[ofClique.items[at]] ? boundary : pivots).push(ofClique.items[at]);
      }
      if (pivots.length + boundary.length > 0) front.cliques.push(clique);
    }
    for (const group of pivots) front.pivotCount += sizes[group];
    for (const group of boundary) front.boundaryCount += sizes[group];
    for (const part of parts) adopt(front, part);
    return front;
  }

  const root = dissect(0, bisector.cliques.length);
  // Unknowns in no clique have zero rows. The root finds them singular.
  for (let group = 0; group < groups.count; group++) {
    if (groups.cliques.starts[group + 1] > groups.cliques.starts[group]) continue;
    root.pivots.push(group);
    root.pivotCount += sizes[group];
  }
  const fronts: Front[] = [];
  const rank = listedAt;
  let eliminated = 0;
  (function list(front: Front): void {
    front.children.forEach(list);
    for (const group of front.pivots) rank[group] = eliminated++;
    fronts.push(front);
  })(root);
  for (const { boundary } of fronts) boundary.sort((a, b) => rank[a] - rank[b]);
  return fronts;
}

function adopt(parent: Front, child: Front): void {
  const zeros = child.pivotCount * (parent.pivotCount + parent.boundaryCount - child.boundaryCount);
  if (zeros > MERGE_ZEROS * (child.pivotCount + child.boundaryCount)) {
    parent.children.push(child);
    return;
  }
  for (const clique of child.cliques) parent.cliques.push(clique);
  for (const grandchild of child.children) parent.children.push(grandchild);
  for (const group of parent.pivots) child.pivots.push(group);
  parent.pivots = child.pivots;
  parent.pivotCount += child.pivotCount;
}
