import { InputError } from "@kantor/base";

/** Worker threads that help the calling thread. Solves are synchronous, so neither call may need the event loop. */
export interface Executor {
  /** The most threads at work, the calling one included. */
  readonly threads: number;
  /** Posts a message to each worker, which hands it to `serveThread`. A worker may be late or never come. */
  broadcast(message: unknown): void;
  /** How a worker has died, if one has. */
  failure(): string | undefined;
}

/** Seconds of work that one thread does before any other is called: starting them would cost as much. */
const START_UP_SECONDS = 0.15;

let current: Executor | undefined;
const offered = new WeakMap<Executor, number>();

/** Runs `work`, and lets the solvers called by it use the threads of `executor`. Without one they use the calling thread alone. */
export function withThreads<T>(executor: Executor | undefined, work: () => T): T {
  const methods = [executor?.broadcast, executor?.failure];
  if (executor !== undefined && !(executor?.threads >= 1 && methods.every((method) => typeof method === "function")))
    throw new InputError(
      'The first argument of withThreads must be an executor, such as nodeThreads() of "kantor/threads".',
    );
  const outer = current;
  current = executor;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** The executor in force, if it has workers to give. */
export function availableExecutor(): Executor | undefined {
  return current && current.threads >= 2 && current.failure() === undefined ? current : undefined;
}

/** The executor for a job that would take one thread about `seconds`, unless all jobs so far were too little to start it. */
export function executorFor(seconds: number): Executor | undefined {
  const executor = availableExecutor();
  if (!executor) return undefined;
  const total = (offered.get(executor) ?? 0) + seconds;
  offered.set(executor, total);
  return total >= START_UP_SECONDS ? executor : undefined;
}
