import { Worker } from "node:worker_threads";
import { DEFAULT_MEMORY, InputError } from "@kantor/base";
import { failedPoint, lacksMemory, type Sweep, type SweepPoint } from "@kantor/problem";
import type { Job } from "./job.ts";
import type { WorkerInput } from "./worker.ts";

/** What a thread takes besides the allowance: its code, its heap and its garbage. */
const THREAD_BYTES = 192 * 2 ** 20;
const WATCH_MILLISECONDS = 25;

export interface Work {
  readonly job: Job;
  readonly sweep: Sweep;
  /** The points to solve. */
  readonly indices: readonly number[];
  readonly threads: number;
  readonly memory?: number;
  take(point: SweepPoint): void;
}

/** Points that are solved side by side on `size` threads. Each claims the next by itself, and so never waits for the main thread. */
export class WorkerPool {
  readonly unsolved: Set<number>;
  private readonly claimed = new Int32Array(new SharedArrayBuffer(4));
  private readonly workers = new Set<Worker>();
  private isOver = false;
  private fault: unknown;
  private wake = (): void => {};

  constructor(
    private readonly work: Work,
    readonly size: number,
  ) {
    this.unsolved = new Set(work.indices);
  }

  get unclaimed(): number {
    return Math.max(0, this.work.indices.length - Atomics.load(this.claimed, 0));
  }

  claim(): number | undefined {
    return this.isOver ? undefined : this.work.indices[Atomics.add(this.claimed, 0, 1)];
  }

  /** Whether the process is so far within its memory that nobody needs to watch. */
  hasRoom(fraction = 0.5): boolean {
    const limit = (this.work.memory ?? DEFAULT_MEMORY) + this.size * THREAD_BYTES;
    return this.size === 1 || this.workers.size === 0 || process.memoryUsage.rss() <= fraction * limit;
  }

  take(point: SweepPoint): void {
    // What the machine has denied, it may give to fewer threads.
    if (this.size > 1 && point.failure === "solve" && lacksMemory(point)) return;
    this.work.take(point);
    this.unsolved.delete(point.index);
  }

  /** Starts workers until there are so many, or one for each point that is left. */
  startWorkers(workers: number): void {
    for (let count = Math.min(workers - this.workers.size, this.unclaimed); count > 0; count--) this.addWorker();
  }

  /** A worker that dies costs its point only, and is replaced. */
  addWorker(first?: number): void {
    if (this.isOver) return;
    const { job, sweep, indices, memory, threads } = this.work;
    const threadsEach = Math.floor(threads / this.size);
    const input: WorkerInput = { job, indices, memory, threads: threadsEach, claimed: this.claimed, first };
    const worker = new Worker(new URL("./sweep-worker.js", import.meta.url), { workerData: input });
    this.workers.add(worker);
    let [held, isOpen, error]: [number | undefined, boolean, Error?] = [undefined, false];
    const onMessage = (message: number | SweepPoint): void => {
      [held, isOpen] = [typeof message === "number" ? message : undefined, true];
      if (typeof message !== "number") this.take(message);
    };
    const onExit = (status: number): void => {
      this.workers.delete(worker);
      if (held === undefined && status === 0) return;
      error ??= new Error(`its thread exited with status ${status}`);
      if (!isOpen) throw error.name === "InputError" ? new InputError(error.message) : error;
      if (held !== undefined)
        this.take(failedPoint(held, sweep.at(held), "solve", `The solve broke off: ${error.message}.`));
      this.startWorkers(this.workers.size + 1);
    };
    worker.on("error", (thrown) => (error = thrown));
    worker.on("message", (message) => this.guard(() => onMessage(message)));
    worker.on("exit", (status) => this.guard(() => onExit(status)));
  }

  /** Waits until the points are done, or the threads together take too much memory. */
  async finished(): Promise<void> {
    while (!this.isOver && this.unsolved.size > 0 && this.workers.size > 0 && this.hasRoom(1)) {
      let timer: NodeJS.Timeout;
      await new Promise<void>((wake) => (timer = setTimeout((this.wake = wake), WATCH_MILLISECONDS)));
      clearTimeout(timer!);
    }
    if (this.fault) throw this.fault;
  }

  async stop(): Promise<void> {
    this.isOver = true;
    await Promise.all([...this.workers].map((worker) => worker.terminate()));
  }

  /** Runs the answer to an event, and keeps its error for `finished`. */
  private guard(step: () => void): void {
    try {
      if (!this.isOver) step();
    } catch (error) {
      [this.fault, this.isOver] = [error, true];
    }
    this.wake();
  }
}
