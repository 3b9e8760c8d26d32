// The lowest eigenvalues of many real pencils of one pattern, each by one thread. Only numbers cross between threads.
import { ConvergenceError, InputError } from "@kantor/base";
import { analysisOf, type Analysis } from "../factor/analyse.ts";
import { sharedPlan, type EliminationPlan } from "../factor/plan.ts";
import { cliqueOffsets } from "../sparse/cliques.ts";
import { executorFor, type Executor } from "../threads/executor.ts";
import { sharedDoubles, sharedIntegers } from "../threads/shared.ts";
import { claim, lead, type Team } from "../threads/team.ts";
import { sliceSpectrum } from "./solve.ts";
import { storedPencil } from "./stored.ts";
import type { IndexedEigenpairs } from "./types.ts";

/** The lowest `count` eigenvalues and one more, with the vectors of the former. */
export type LowestEigenpairs = Pick<IndexedEigenpairs, "values" | "iterationErrors" | "vectors">;

export interface Batch {
  /** The number of pencils. */
  readonly length: number;
  /** Less than the number of unknowns. */
  readonly count: number;
  /** Approximate eigenvalues of pencil k, `count` + 1 or none. They must not depend on what has been taken. */
  estimates(k: number): readonly number[] | undefined;
  /** Writes the whole cliques of A one after another, and likewise those of B. */
  write(k: number, stiffness: Float64Array, mass: Float64Array): void;
  /** The pencils come in any order. */
  take(k: number, levels: LowestEigenpairs): void;
  /** Runs the whole work on pencil k, wherever an error in it would reach the caller. */
  around(k: number, step: () => void): void;
}

/** A slot holds the estimates and later the eigenvalues, their errors, the vectors, and the cliques. */
interface Slots {
  readonly plan: EliminationPlan;
  readonly count: number;
  readonly slots: Float64Array[];
  /** The counts of problems claimed and offered; the state of each slot; and the slots in the order of their offers. */
  readonly counts: Int32Array;
  readonly states: Int32Array;
  readonly queue: Int32Array;
}

const [FREE, OUT, SOLVED, FAILED] = [0, 1, 2, 3];
/** A worker's first searches run on cold code, so they count for this share toward starting it. */
const DISCOUNT = 0.3;
const SHORTEST_SHARED = 0.001;

const isRefusal = (error: unknown): boolean => error instanceof InputError || error instanceof ConvergenceError;
const cliquesAt = (size: number, count: number): number => 2 * (count + 1) + count * size;

function fill(batch: Batch, k: number, size: number, slot: Float64Array): void {
  const cliques = slot.subarray(cliquesAt(size, batch.count));
  slot.fill(NaN, 0, batch.count + 1).set(batch.estimates(k) ?? []);
  batch.write(k, cliques.subarray(0, cliques.length / 2), cliques.subarray(cliques.length / 2));
}

function search(analysis: Analysis, count: number, slot: Float64Array): void {
  const { size } = analysis;
  const pencil = storedPencil(analysis, slot.subarray(cliquesAt(size, count)));
  const found = sliceSpectrum(pencil, { count, guards: 1, estimates: slot.subarray(0, count + 1) });
  slot.set(found.values.slice(0, count + 1));
  slot.set(found.iterationErrors.slice(0, count + 1), count + 1);
  for (let j = 0; j < count; j++) slot.set(found.vectors[j], cliquesAt(size, count) - (count - j) * size);
}

function read(size: number, count: number, slot: Float64Array): LowestEigenpairs {
  const [values, iterationErrors] = [0, count + 1].map((at) => [...slot.subarray(at, at + count + 1)]);
  const vectors = Array.from({ length: count }, (_, j) => slot.subarray(2 * (count + 1) + j * size).slice(0, size));
  return { values, iterationErrors, vectors };
}

/** Solves a problem that is on offer. False if there is none. */
function searchNext(analysis: Analysis, { count, slots, counts, states, queue }: Slots, team: Team): boolean {
  const place = claim(counts, 0, Atomics.load(counts, 1));
  if (place < 0) return false;
  try {
    search(analysis, count, slots[queue[place]]);
    Atomics.store(states, queue[place], SOLVED);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    Atomics.store(states, queue[place], FAILED);
  }
  team.signal();
  return true;
}

export function helpWithPencils(shared: Slots, team: Team): void {
  const analysis = analysisOf(shared.plan);
  for (let signals = team.signals; !team.closed; signals = team.signals)
    if (!searchNext(analysis, shared, team)) team.wait(signals);
}

/** Removes from `left` what it solves. At a refusal it stops, and leaves it to one thread to name the first. */
function solveInParallel(
  analysis: Analysis,
  batch: Batch,
  left: Set<number>,
  slots: Float64Array[],
  executor: Executor,
): void {
  const { size, plan } = analysis;
  const waiting = [...left];
  const threads = slots.length >> 1;
  const [counts, states, queue] = [2, slots.length, waiting.length].map(sharedIntegers);
  const shared = { plan: sharedPlan(plan), count: batch.count, slots, counts, states, queue };
  const held: number[] = [];
  lead(executor, { task: "pencils", input: shared, threads }, (team) => {
    const find = (state: number): number => slots.findIndex((_, s) => Atomics.load(states, s) === state);
    for (let signals = team.signals; left.size > 0 && find(FAILED) < 0; signals = team.signals) {
      const [free, solved, offered] = [find(FREE), find(SOLVED), counts[1]];
      if (free >= 0 && offered < waiting.length) {
        held[free] = waiting[offered];
        fill(batch, held[free], size, slots[free]);
        [states[free], queue[offered]] = [OUT, free];
        Atomics.add(counts, 1, 1);
        team.signal();
      } else if (solved >= 0) {
        batch.take(held[solved], read(size, batch.count, slots[solved]));
        left.delete(held[solved]);
        states[solved] = FREE;
      } else if (!searchNext(analysis, shared, team)) team.wait(signals);
    }
  });
}

/** For each pattern, the buffers that served it and the seconds of its last search. */
const kept = new WeakMap<EliminationPlan, { own: Float64Array; slots: Float64Array[]; seconds?: number }>();

export function sliceSpectra(analysis: Analysis, batch: Batch): void {
  const { size, plan, spare = Infinity } = analysis;
  const { count } = batch;
  const length = cliquesAt(size, count) + 2 * cliqueOffsets(plan.cliqueStarts).at(-1)!;
  if (kept.get(plan)?.own.length !== length) kept.set(plan, { own: new Float64Array(length), slots: [] });
  const memo = kept.get(plan)!;
  const perThread =
    analysis.bytes({ symmetry: "symmetric", complex: false }) + 8 * (3 * length + size * (3 * count + 64));
  const left = new Set(Array.from({ length: batch.length }, (_, k) => k));
  let isTried = false;
  for (let k = 0; k < batch.length; k++) {
    const most = Math.floor(Math.min(left.size, spare / perThread));
    if (!isTried && most > 1 && memo.seconds! >= SHORTEST_SHARED) {
      isTried = true;
      const executor = executorFor(DISCOUNT * memo.seconds! * left.size);
      const slots = executor ? 2 * Math.floor(Math.min(most, executor.threads)) + 1 : 0;
      try {
        while (memo.slots.length < slots) memo.slots.push(sharedDoubles(length));
        if (executor) solveInParallel(analysis, batch, left, memo.slots.slice(0, slots), executor);
      } catch (error) {
        if (!isRefusal(error)) throw error;
      }
    }
    if (!left.delete(k)) continue;
    batch.around(k, () => {
      fill(batch, k, size, memo.own);
      const start = performance.now();
      search(analysis, count, memo.own);
      memo.seconds = (performance.now() - start) / 1000;
      batch.take(k, read(size, count, memo.own));
    });
  }
}
