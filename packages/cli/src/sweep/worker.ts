// A thread that solves points until none is left. It posts the index of each as it begins, and then the point.
import { parentPort, workerData } from "node:worker_threads";
import { nodeThreads, withThreads } from "../threads/public.ts";
import { openJob } from "./job.ts";
import type { Work } from "./pool.ts";

export interface WorkerInput extends Pick<Work, "job" | "indices" | "memory"> {
  /** The threads that one solve may use. */
  readonly threads: number;
  /** How many of the indices have been claimed, by all threads. */
  readonly claimed: Int32Array;
  /** A point that was claimed for this thread. */
  readonly first?: number;
}

const { job, indices, memory, threads, claimed, first } = workerData as WorkerInput;
const sweep = await openJob(job);
const next = (): number | undefined => indices[Atomics.add(claimed, 0, 1)];
withThreads(nodeThreads(threads), () => {
  for (let index = first ?? next(); index !== undefined; index = next()) {
    parentPort!.postMessage(index);
    parentPort!.postMessage(sweep.solve(index, memory));
  }
});
// Whatever a plugin has left running must not keep the thread alive.
process.exit(0);
