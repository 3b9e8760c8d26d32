import { DEFAULT_MEMORY, withProgress } from "@kantor/base";
import { setImmediate } from "node:timers/promises";
import { createContext, Script } from "node:vm";
import { Round, type Work } from "./round.ts";

/** The main thread must hear Ctrl-C and save what others finish, so it solves no point that takes longer. */
const SHORT_MILLISECONDS = 1000;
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
async function solveHere(round: Round, { sweep, memory }: Work): Promise<number | undefined> {
  const start = performance.now();
  let [begun, pace] = [start, 0];
  function callOthers(): void {
    const now = performance.now();
    // Starting a thread must not be broken off halfway.
    if (now - begun > 0.7 * SHORT_MILLISECONDS) return;
    if (now - start > LEAST_SPENT && Math.max(pace, now - begun) * round.unclaimed > LEAST_LEFT)
      round.staff(round.lanes - 1);
  }
  for (let index, count = 0; round.hasRoom() && (index = round.claim()) !== undefined; count++) {
    const own = index;
    const point = ifShort(() => withProgress(callOthers, () => sweep.solve(own, memory)));
    if (!point) return own;
    // The first point is slow for its cold code, and tells little of the others.
    if (count > 0) pace += (performance.now() - begun - pace) / Math.min(count, 5);
    round.take(point);
    // Lets the bar be drawn, Ctrl-C be heard and the others' points be saved.
    await setImmediate();
    begun = performance.now();
    callOthers();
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
    const round = new Round({ ...work, indices }, Math.max(1, Math.min(most, indices.length)));
    try {
      const long = isFirst ? await solveHere(round, work) : undefined;
      if (long !== undefined) round.addLane(long);
      round.staff(round.lanes);
      await round.finished();
    } finally {
      await round.stop();
    }
    [indices, most] = [round.unsolved, Math.floor(round.lanes / 2)];
  }
}
