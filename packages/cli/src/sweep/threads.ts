import { setImmediate } from "node:timers/promises";
import { createContext, Script } from "node:vm";
import { DEFAULT_MEMORY, withProgress } from "@kantor/base";
import { WorkerPool, type Work } from "./pool.ts";

/** The main thread must hear Ctrl-C and save what others finish, so it solves no point that takes longer. */
const SHORT_MILLISECONDS = 1000;
/** Starting a thread must not be broken off halfway, so none starts later than this into a point. */
const LATEST_START = 0.7 * SHORT_MILLISECONDS;
/** The time of a point is a running mean over about so many. */
const AVERAGED_POINTS = 5;
/** Others are started once a sweep has run for the first of these, if the rest would take the second. */
const [LEAST_SPENT, LEAST_LEFT] = [300, 1500];
/** The least share of the allowance that is worth a thread. */
const LEAST_SHARE = 128 * 2 ** 20;

const [context, call] = [createContext({}), new Script("step()")];

/** Runs a step, or breaks it off if it is not short. That may leave the solver in any state, so this thread must then solve no more. */
export function ifShort<T>(step: () => T): T | undefined {
  context.step = step;
  try {
    return call.runInContext(context, { timeout: SHORT_MILLISECONDS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  }
}

/** Solves points on this thread, whose code is warm, for as long as they are short. Returns the one that was not. */
async function solveHere(pool: WorkerPool, { sweep, memory }: Work): Promise<number | undefined> {
  const start = performance.now();
  let [begun, pace] = [start, 0];
  function startOthers(): void {
    const now = performance.now();
    if (now - begun > LATEST_START) return;
    if (now - start > LEAST_SPENT && Math.max(pace, now - begun) * pool.unclaimed > LEAST_LEFT)
      pool.startWorkers(pool.size - 1);
  }
  for (let index, count = 0; pool.hasRoom() && (index = pool.claim()) !== undefined; count++) {
    const own = index;
    const point = ifShort(() => withProgress(startOthers, () => sweep.solve(own, memory)));
    if (!point) return own;
    // The first point is slow for its cold code, and tells little of the others.
    if (count > 0) pace += (performance.now() - begun - pace) / Math.min(count, AVERAGED_POINTS);
    pool.take(point);
    // Lets the bar be drawn, Ctrl-C be heard and the others' points be saved.
    await setImmediate();
    begun = performance.now();
    startOthers();
  }
  return undefined;
}

/**
 * Solves points on this machine. Each has the whole allowance of memory, so that its result does not depend on the
 * threads. When together they take more, half as many go on.
 */
export async function solveOnThreads(work: Work): Promise<void> {
  const { threads, memory = DEFAULT_MEMORY } = work;
  let [indices, most] = [work.indices, Math.min(threads, Math.floor(memory / LEAST_SHARE))];
  for (let isFirst = true; indices.length > 0; isFirst = false) {
    const pool = new WorkerPool({ ...work, indices }, Math.max(1, Math.min(most, indices.length)));
    try {
      const long = isFirst ? await solveHere(pool, work) : undefined;
      if (long !== undefined) pool.addWorker(long);
      pool.startWorkers(pool.size);
      await pool.finished();
    } finally {
      await pool.stop();
    }
    [indices, most] = [[...pool.unsolved], Math.floor(pool.size / 2)];
  }
}
