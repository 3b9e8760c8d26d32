import { range } from "../sparse/lists.ts";
import type { Groups } from "./groups.ts";
import { Smoother } from "./smooth.ts";

/** Least share of the cliques on either side of a cut. */
const BALANCE = 0.25;
/** Cliques from which a breadth-first order is tried beside the geometric ones. */
const SEARCH_FROM = 200;
/** Cliques from which a cut is smoothed, and the most passes of that. */
const SMOOTH_FROM = 100;
const SMOOTH_PASSES = 6;

/**
 * Splits sets of cliques in two so that few unknowns are shared. A set is a range of `cliques`; each axis keeps the same
 * range sorted along it, and the best cut of any of those orders, or of a breadth-first order, is taken.
 */
export class Bisector {
  readonly cliques: Int32Array;
  /** Groups that an earlier cut has taken. */
  readonly taken: Uint8Array;
  private readonly groups: Groups;
  private readonly axes: Int32Array[] = [];
  private readonly queue: Int32Array;
  private readonly side: Uint8Array;
  private readonly cliqueMark: Int32Array;
  private readonly groupMark: Int32Array;
  private readonly unseen: Int32Array;
  private smoother: Smoother | undefined;
  private mark = 0;

  constructor(groups: Groups, centres: Float64Array | undefined) {
    const count = groups.ofClique.starts.length - 1;
    const dimension = centres && count > 0 ? centres.length / count : 0;
    for (let axis = 0; centres && axis < dimension; axis++) {
      this.axes.push(
        range(count).sort((a, b) => centres[a * dimension + axis] - centres[b * dimension + axis] || a - b),
      );
    }
    this.groups = groups;
    this.cliques = range(count);
    this.queue = new Int32Array(count);
    this.side = new Uint8Array(count);
    this.cliqueMark = new Int32Array(count);
    this.taken = new Uint8Array(groups.count);
    this.groupMark = new Int32Array(groups.count);
    this.unseen = new Int32Array(groups.count);
  }

  /** Reorders the range into two parts, and takes the groups they share. The second part starts at `middle`. */
  split(from: number, to: number): { middle: number; shared: number[] } {
    const { axes, cliques, side } = this;
    let best = { order: cliques, middle: from + 1, cost: Infinity };
    if (to - from > 2) {
      const search = axes.length === 0 || (axes.length > 1 && to - from >= SEARCH_FROM);
      for (const order of search ? [...axes, this.breadthFirst(from, to)] : axes) {
        const cut = this.bestCut(order, from, to);
        if (cut.cost < best.cost) best = cut;
      }
    }
    for (let i = from; i < to; i++) side[best.order[i]] = i < best.middle ? 0 : 1;
    let middle = this.partition(cliques, from, to);
    let shared = this.sharedGroups(from, middle, to);
    for (let pass = 0; pass < SMOOTH_PASSES && to - from >= SMOOTH_FROM && shared.length > 1; pass++) {
      const least = Math.min(middle - from, to - middle, Math.floor(0.4 * (to - from)));
      this.smoother ??= new Smoother(this.groups, this.taken, side);
      if (!this.smoother.improve(shared, [middle - from - least, to - middle - least])) break;
      middle = this.partition(cliques, from, to);
      shared = this.sharedGroups(from, middle, to);
    }
    for (const order of axes) this.partition(order, from, to);
    for (const group of shared) this.taken[group] = 1;
    return { middle, shared };
  }

  private bestCut(order: Int32Array, from: number, to: number): { order: Int32Array; middle: number; cost: number } {
    const { taken, groupMark, unseen } = this;
    const { cliques, sizes } = this.groups;
    const { starts, items } = this.groups.ofClique;
    const mark = ++this.mark;
    const least = Math.max(1, Math.floor(BALANCE * (to - from)));
    let shared = 0;
    let cost = Infinity;
    let middle = from + 1;
    for (let i = from; i < to - least; i++) {
      for (let at = starts[order[i]], end = starts[order[i] + 1]; at < end; at++) {
        const group = items[at];
        if (taken[group]) continue;
        if (groupMark[group] !== mark) {
          groupMark[group] = mark;
          unseen[group] = cliques.starts[group + 1] - cliques.starts[group];
          shared += sizes[group];
        }
        if (--unseen[group] === 0) shared -= sizes[group];
      }
      const ratio = (shared + 0.01) / ((i + 1 - from) * (to - i - 1));
      if (i + 1 - from >= least && ratio < cost) {
        cost = ratio;
        middle = i + 1;
      }
    }
    return { order, middle, cost };
  }

  /** The range in breadth-first order, from the clique that a first such search reaches last. */
  private breadthFirst(from: number, to: number): Int32Array {
    const { queue, cliqueMark, groupMark, taken } = this;
    const { ofClique, cliques } = this.groups;
    for (let pass = 0, seed = this.cliques[from]; pass < 2; pass++, seed = queue[to - 1]) {
      const mark = ++this.mark;
      for (let head = from, tail = from, next = from; head < to; head++) {
        if (head === tail) {
          while (cliqueMark[seed] === mark) seed = this.cliques[next++];
          cliqueMark[(queue[tail++] = seed)] = mark;
        }
        for (let at = ofClique.starts[queue[head]]; at < ofClique.starts[queue[head] + 1]; at++) {
          const group = ofClique.items[at];
          if (taken[group] || groupMark[group] === mark) continue;
          groupMark[group] = mark;
          for (let k = cliques.starts[group]; k < cliques.starts[group + 1]; k++) {
            if (cliqueMark[cliques.items[k]] !== mark) cliqueMark[(queue[tail++] = cliques.items[k])] = mark;
          }
        }
      }
    }
    return queue;
  }

  private partition(order: Int32Array, from: number, to: number): number {
    const { side, queue } = this;
    let middle = from;
    let second = 0;
    for (let i = from; i < to; i++) {
      if (side[order[i]]) queue[second++] = order[i];
      else order[middle++] = order[i];
    }
    for (let i = 0; i < second; i++) order[middle + i] = queue[i];
    return middle;
  }

  private sharedGroups(from: number, middle: number, to: number): number[] {
    const shared: number[] = [];
    const { cliques, groupMark, taken } = this;
    const { starts, items } = this.groups.ofClique;
    const mark = ++this.mark;
    for (let i = from; i < to; i++) {
      for (let at = starts[cliques[i]], end = starts[cliques[i] + 1]; at < end; at++) {
        const group = items[at];
        if (i < middle) groupMark[group] = mark;
        else if (groupMark[group] === mark && !taken[group]) {
          groupMark[group] = 0;
          shared.push(group);
        }
      }
    }
    return shared;
  }
}
