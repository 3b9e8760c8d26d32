/** Where a long solve stands. */
export interface Progress {
  /** What is being done, such as "refinement 3: 12000 unknowns". */
  readonly stage: string;
  /** How much of the stage is finished, from 0 to 1, if that is known. */
  readonly fraction?: number;
}

let listener: ((progress: Progress) => void) | undefined;

/**
 * Runs `work`, and tells `onProgress` where the solvers called by it stand. An error thrown by `onProgress` ends the solve.
 * Without `onProgress`, `work` reports to nobody.
 */
export function withProgress<T>(onProgress: ((progress: Progress) => void) | undefined, work: () => T): T {
  const outer = listener;
  listener = onProgress;
  try {
    return work();
  } finally {
    listener = outer;
  }
}

/** A solver reports first when its arguments have passed their checks: `kantor check` stops there. */
export function reportProgress(stage: string, fraction?: number): void {
  listener?.({ stage, fraction });
}
