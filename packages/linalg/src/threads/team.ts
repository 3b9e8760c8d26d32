import { withThreads, type Executor } from "./executor.ts";
import { sharedIntegers } from "./shared.ts";

/** What a worker is sent: the name of a task in serve.ts and its data, which must be plain or shared. */
export interface Call {
  readonly task: string;
  readonly input: unknown;
  readonly threads: number;
  readonly control: Int32Array;
}

const [SIGNALS, CLOSED, RANKS, PRESENT, FAULT] = [0, 1, 2, 3, 4];
const LONGEST_FAULT = 200;
/** Milliseconds between two looks at whether the workers live. */
const WATCH = 100;

/**
 * The threads at one task. Work is never assigned, only claimed, so nobody waits for a worker that has not come.
 * Whoever changes what others may wait for sends a signal.
 */
export class Team {
  /** The executor is known to the calling thread alone. */
  constructor(
    private readonly control: Int32Array,
    private readonly executor?: Executor,
  ) {}

  /** How many signals have been sent. Read it before looking for work, and pass it to `wait` if there is none. */
  get signals(): number {
    return Atomics.load(this.control, SIGNALS);
  }

  get closed(): boolean {
    return Atomics.load(this.control, CLOSED) > 0;
  }

  signal(): void {
    Atomics.add(this.control, SIGNALS, 1);
    Atomics.notify(this.control, SIGNALS);
  }

  /** Sleeps until the next signal. On the calling thread it throws if a worker has failed. */
  wait(signals: number): void {
    const { control, executor } = this;
    if (!executor) return void Atomics.wait(control, SIGNALS, signals);
    const length = Atomics.load(control, FAULT);
    // A worker that died before it came has taken no work with it.
    const death = Atomics.load(control, PRESENT) > 0 ? executor.failure() : undefined;
    const fault = length > 0 ? String.fromCharCode(...control.subarray(FAULT + 1).subarray(0, length)) : death;
    if (fault !== undefined) throw new Error(`A worker thread failed: ${fault}. Try again with fewer threads.`);
    Atomics.wait(control, SIGNALS, signals, WATCH);
  }

  /** Sleeps until a condition holds, or until the task is given up, which it tells by false. */
  until(holds: () => boolean): boolean {
    for (let signals = this.signals; !holds(); signals = this.signals) {
      if (this.closed) return false;
      this.wait(signals);
    }
    return true;
  }
}

/** Calls the workers to a task and does the caller's part of it. When that ends, no worker touches the data any more. */
export function lead<T>(executor: Executor, call: Omit<Call, "control">, part: (team: Team) => T): T {
  const control = sharedIntegers(FAULT + 1 + LONGEST_FAULT);
  const team = new Team(control, executor);
  try {
    executor.broadcast({ ...call, control } satisfies Call);
    return withThreads(undefined, () => part(team));
  } finally {
    Atomics.store(control, CLOSED, 1);
    team.signal();
    for (let signals = team.signals; Atomics.load(control, PRESENT) > 0; signals = team.signals) team.wait(signals);
  }
}

/** Does a worker's part of a task, if that is still open and has a rank. The caller has rank 0. */
export function join({ control, threads }: Call, part: (team: Team, rank: number) => void): void {
  const team = new Team(control);
  Atomics.add(control, PRESENT, 1);
  try {
    const rank = Atomics.add(control, RANKS, 1) + 1;
    if (!team.closed && rank < threads) part(team, rank);
  } catch (error) {
    const text = String(error).slice(0, LONGEST_FAULT) || "unknown";
    for (let i = 0; i < text.length; i++) control[FAULT + 1 + i] = text.charCodeAt(i);
    Atomics.store(control, FAULT, text.length);
  } finally {
    Atomics.sub(control, PRESENT, 1);
    team.signal();
  }
}

/** Takes the next number under `end` from a shared counter, or −1 if none is left. */
export function claim(counters: Int32Array, at: number, end: number): number {
  for (let next = Atomics.load(counters, at); next < end; next = Atomics.load(counters, at))
    if (Atomics.compareExchange(counters, at, next, next + 1) === next) return next;
  return -1;
}
