import type { Workspace } from "../kernels/workspace.ts";
import type { CliqueValues } from "../sparse/cliques.ts";
import type { Team } from "../threads/team.ts";
import { memoryNeeds } from "./analyse.ts";
import type { Branch } from "./branches.ts";
import { Heap, type Block } from "./heap.ts";
import { contributionLength, frontLayout } from "./layout.ts";
import { fillClique } from "./multifrontal.ts";
import {
  AT,
  CLIQUES,
  DELAYED,
  GIVEN_UP,
  OFFERED,
  QUEUE,
  ROWS,
  STATE,
  STATUS_LENGTH,
  TAKEN,
  type SharedElimination,
} from "./worker.ts";

/**
 * The branches without children, the first to be done last in the list. As many subtrees as there are threads advance
 * side by side, each depth first: few contributions wait, and the large fronts at their tops are ready at the same time.
 */
function orderLeaves(branches: readonly Branch[], threads: number): number[] {
  const longest = (1.5 * branches.at(-1)!.seconds) / threads;
  const leaves: { index: number; key: number }[] = [];
  (function visit(index: number, start: number, whole: number): void {
    const { children, seconds } = branches[index];
    if (children.length === 0) leaves.push({ index, key: start / whole });
    for (const child of children) {
      if (seconds > longest) visit(child, 0, branches[child].seconds);
      else visit(child, start, whole);
      start += branches[child].seconds;
    }
  })(branches.length - 1, 0, 1);
  return leaves.sort((a, b) => b.key - a.key || b.index - a.index).map(({ index }) => index);
}

/** The calling thread's further duty: it alone can compute cliques, so it makes the branches ready and offers them. */
export class Schedule {
  state: "running" | "done" | "given up" = "running";
  private readonly shared: SharedElimination;
  private readonly values: CliqueValues;
  private readonly doubles: Float64Array;
  private readonly team: Team;
  private readonly heap: Heap;
  private readonly blocks = new Map<number, Block>();
  /** The branches that can be offered, as a stack; those that are out; and the unfinished children of each. */
  private readonly ready: number[];
  private readonly out = new Set<number>();
  private readonly awaited: number[];

  constructor(shared: SharedElimination, values: CliqueValues, { doubles }: Workspace, length: number, team: Team) {
    const { branches, rows } = shared.plan;
    [this.shared, this.values, this.doubles, this.team] = [shared, values, doubles, team];
    this.heap = new Heap(rows, length);
    this.ready = orderLeaves(branches, shared.threads);
    this.awaited = branches.map(({ children }) => children.length);
  }

  /** Takes note of finished branches, and offers others until each thread has one in store. */
  advance(): void {
    const { queue, threads, statuses } = this.shared;
    const { ready, heap, out } = this;
    this.collect();
    while (this.state === "running" && ready.length > 0 && queue[OFFERED] - Atomics.load(queue, TAKEN) < threads) {
      if (this.offer(ready.at(-1)!)) this.collect();
      else if (out.size > 0) return;
      else {
        heap.compact(this.doubles);
        for (const [index, { at }] of this.blocks) statuses[index * STATUS_LENGTH + AT] = at;
        if (!this.offer(ready.at(-1)!)) this.state = "given up";
      }
    }
  }

  private collect(): void {
    const { statuses, plan, kind } = this.shared;
    for (const index of this.out) {
      const state = Atomics.load(statuses, index * STATUS_LENGTH + STATE);
      if (state === GIVEN_UP) this.state = "given up";
      if (state === 0 || state === GIVEN_UP) continue;
      const { children, parent } = plan.branches[index];
      this.out.delete(index);
      this.blocks.get(index)!.length = contributionLength(statuses[index * STATUS_LENGTH + ROWS], kind);
      for (const child of children) {
        this.heap.release(this.blocks.get(child)!);
        this.blocks.delete(child);
      }
      if (parent < 0) this.state = "done";
      else if (--this.awaited[parent] === 0) this.ready.push(parent);
    }
  }

  /** False if the heap has no room for the branch now. */
  private offer(index: number): boolean {
    const { statuses, queue, plan, kind } = this.shared;
    const { from, to, children, entries } = plan.branches[index];
    const delayed = children.reduce((sum, child) => sum + statuses[child * STATUS_LENGTH + DELAYED], 0);
    // The size of a single front is known by now. A subtree gets room for the pivots that it may delay.
    const work =
      to - from === 1
        ? frontLayout(plan.pivotCounts[from] + delayed + plan.boundaryCounts[from], 0, kind).end
        : Math.ceil(1.5 * memoryNeeds(plan, kind).branchWork[index]) + 2 ** 15;
    const block = this.heap.take(work + (kind.complex ? 2 : 1) * entries);
    if (!block) return false;
    for (let c = plan.frontCliqueStarts[from], at = block.at + work; c < plan.frontCliqueStarts[to]; c++)
      at = fillClique(plan, this.values, plan.frontCliques[c], this.doubles, at);
    statuses[index * STATUS_LENGTH + AT] = block.at;
    statuses[index * STATUS_LENGTH + CLIQUES] = block.at + work;
    this.blocks.set(index, block);
    this.out.add(this.ready.pop()!);
    queue[QUEUE + queue[OFFERED]] = index;
    Atomics.add(queue, OFFERED, 1);
    this.team.signal();
    return true;
  }
}
