import { InputError } from "@kantor/base";
import { sharingProducts } from "../dense/multiply.ts";
import { borrowWorkspace, returnWorkspace } from "../kernels/pool.ts";
import { LARGEST_WORKSPACE } from "../kernels/workspace.ts";
import type { CliqueValues, MatrixKind } from "../sparse/cliques.ts";
import { executorFor } from "../threads/executor.ts";
import { sharedIntegers } from "../threads/shared.ts";
import { lead, type Team } from "../threads/team.ts";
import { memoryNeeds, type Analysis } from "./analyse.ts";
import { SHORTEST_SHARED } from "./branches.ts";
import { noPivots } from "./multifrontal.ts";
import { sharedPlan } from "./plan.ts";
import { createSharedProduct, productSharer } from "./products.ts";
import { Schedule } from "./schedule.ts";
import type { EliminationResult } from "./serial.ts";
import type { FactorStorage } from "./storage.ts";
import { createUpdateTable } from "./updates.ts";
import { EliminationWorker, IDLE, PIVOTS, QUEUE, STATUS_LENGTH, WRITTEN, type SharedElimination } from "./worker.ts";

/** Seconds of work that make one more thread worth waking. */
const SECONDS_PER_THREAD = 0.01;

/** The doubles of a workspace for some threads, or 0 if the memory that is allowed is too little. */
function workspaceLength({ plan, spare = Infinity }: Analysis, kind: MatrixKind, threads: number): number {
  const { work } = memoryNeeds(plan, kind);
  const entries = plan.branches.reduce((most, branch) => Math.max(most, branch.entries), 0);
  const cliques = (kind.complex ? 2 : 1) * entries + 2 ** 16;
  const wanted = (2 + Math.log2(threads) / 2) * work + 2 * threads * cliques;
  const length = Math.floor(Math.min(wanted, LARGEST_WORKSPACE, work + spare / 8));
  return length >= 1.5 * work + cliques ? length : 0;
}

/**
 * The elimination on all threads, with the very results of one. Nothing if threads are not at hand, not worth it or
 * short of room, or if the input is wrong: one thread then does it all, and names the first fault.
 */
export function eliminateInParallel(
  analysis: Analysis,
  values: CliqueValues,
  storage: FactorStorage | undefined,
): EliminationResult | undefined {
  const { plan } = analysis;
  const { branches } = plan;
  const kind = { symmetry: values.symmetry, complex: values.complex };
  const seconds = (kind.complex ? 3 : 1) * (kind.symmetry === "general" ? 2 : 1) * branches.at(-1)!.seconds;
  const executor = seconds >= SHORTEST_SHARED ? executorFor(seconds) : undefined;
  if (!executor) return undefined;
  const threads = Math.floor(Math.min(executor.threads, seconds / SECONDS_PER_THREAD));
  const length = workspaceLength(analysis, kind, threads);
  const workspace = length > 0 ? borrowWorkspace(plan, 8 * length, true) : undefined;
  if (!workspace?.memory) return undefined;
  const { storageStarts } = memoryNeeds(plan, kind);
  let slab: Float64Array | undefined;
  try {
    slab = storage?.share(storageStarts.at(-1)!);
  } catch (error) {
    // The engine may refuse one buffer of that size, and yet give many small ones.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  const shared: SharedElimination = {
    ...{ plan: sharedPlan(plan), kind, memory: workspace.memory, threads, storage: slab, storageStarts },
    statuses: sharedIntegers(branches.length * STATUS_LENGTH),
    queue: sharedIntegers(QUEUE + branches.length),
    updates: createUpdateTable(threads),
    products: createSharedProduct(),
  };
  workspace.doubles.fill(0, 0, plan.rows);

  const isDone = lead(executor, { task: "eliminate", input: shared, threads }, (team: Team) => {
    const schedule = new Schedule(shared, values, workspace, length, team);
    const worker = new EliminationWorker({ ...shared, plan }, workspace, team, 0);
    let seen = -1;
    worker.afterPanel = () => {
      if (seen === team.signals) return;
      seen = team.signals;
      schedule.advance();
    };
    try {
      const sharer = productSharer(shared.products, team, () => Atomics.load(shared.queue, IDLE));
      sharingProducts(sharer, () => {
        for (worker.afterPanel(); schedule.state === "running"; worker.afterPanel()) worker.step(seen);
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return schedule.state === "done";
  });
  const outcome = { ...noPivots(), weights: workspace.doubles.slice(0, storage && isDone ? plan.size : 0) };
  returnWorkspace(plan, workspace);
  if (!isDone) return undefined;
  storage?.rewind();
  branches.forEach((_, index) => {
    const [negative, negligible, zero, largestFront] = shared.statuses.subarray(index * STATUS_LENGTH + PIVOTS);
    outcome.negative += negative;
    outcome.negligible += negligible;
    outcome.zero += zero;
    outcome.largestFront = Math.max(outcome.largestFront, largestFront);
    storage?.adopt(storageStarts[index], shared.statuses[index * STATUS_LENGTH + WRITTEN]);
  });
  return outcome;
}
