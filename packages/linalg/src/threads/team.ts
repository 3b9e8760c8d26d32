import { withThreads, type Executor } from "./executor.ts";
import { sharedIntegers } from "./shared.ts";

/** What a worker is sent: the name of a task in serve.ts and its data, which must be plain or shared. */
export interface Call {
  readonly task: string;
  readonly input: unknown;
  readonly seats: number;
  readonly control: Int32Array;
}

const [BELL, CLOSED, SEATED, PRESENT, FAULT] = [0, 1, 2, 3, 4];
const LONGEST_FAULT = 200;
/** Milliseconds between two looks at whether the workers live. */
const WATCH = 100;

/**
 * The threads at one task. Work is never assigned, only claimed, so nobody waits for a worker that has not come.
 * Whoever changes what others may wait for rings the bell.
 */
export class Team {
  private readonly control: Int32Array;
  /** Known to the calling thread alone. */
  private readonly executor: Executor | undefined;

  constructor(control: Int32Array, executor?: Executor) {
    this.control = control;
    this.executor = executor;
  }

  /** How often the bell has rung. Read it before looking for work, and pass it to `wait` if there is none. */
  get rings(): number {
    return Atomics.load(this.control, BELL);
  }

  get closed(): boolean {
    return Atomics.load(this.control, CLOSED) > 0;
  }

  ring(): void {
    Atomics.add(this.control, BELL, 1);
    Atomics.notify(this.control, BELL);
  }

  /** Sleeps until the next ring. On the calling thread it throws if a worker has failed. */
  wait(rings: number): void {
    const { control, executor } = this;
    if (!executor) return void Atomics.wait(control, BELL, rings);
    const length = Atomics.load(control, FAULT);
    // A worker that died before it came has taken no work with it.
    const death = Atomics.load(control, PRESENT) > 0 ? executor.failure() : undefined;
    const fault = length > 0 ? String.fromCharCode(...control.subarray(FAULT + 1).subarray(0, length)) : death;
    if (fault !== undefined) throw new Error(`A worker thread failed: ${fault}. Try again with fewer threads.`);
    Atomics.wait(control, BELL, rings, WATCH);
  }

  /** Sleeps until a condition holds, or until the task is given up, which it tells by false. */
  until(holds: () => boolean): boolean {
    for (let rings = this.rings; !holds(); rings = this.rings) {
      if (this.closed) return false;
      this.wait(rings);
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
    team.ring();
    for (let rings = team.rings; Atomics.load(control, PRESENT) > 0; rings = team.rings) team.wait(rings);
  }
}

/** Does a worker's part of a task, if that is still open and has a seat. The caller has seat 0. */
export function join({ control, seats }: Call, part: (team: Team, seat: number) => void): void {
  const team = new Team(control);
  Atomics.add(control, PRESENT, 1);
  try {
    const seat = Atomics.add(control, SEATED, 1) + 1;
    if (!team.closed && seat < seats) part(team, seat);
  } catch (error) {
    const text = String(error).slice(0, LONGEST_FAULT) || "unknown";
    for (let i = 0; i < text.length; i++) control[FAULT + 1 + i] = text.charCodeAt(i);
    Atomics.store(control, FAULT, text.length);
  } finally {
    Atomics.sub(control, PRESENT, 1);
    team.ring();
  }
}

/** Takes the next number under `end` from a shared counter, or −1 if none is left. */
export function claim(counters: Int32Array, at: number, end: number): number {
  for (let next = Atomics.load(counters, at); next < end; next = Atomics.load(counters, at))
    if (Atomics.compareExchange(counters, at, next, next + 1) === next) return next;
  return -1;
}
