import { Argument } from "./argument.ts";
import { InputError } from "./errors.ts";
import { DEFAULT_MEMORY } from "./limits.ts";

/** What the options of every solver have. */
export interface AccuracyOptions {
  /** |error| <= tolerance * max(|value|, floor); each solver states its default and its floor. */
  readonly tolerance?: number;
  /** Bytes that the solve may use; default 4 GiB. */
  readonly memory?: number;
}

/** One solve of a refinement, with the largest of its errors. */
export interface RefinementStep {
  readonly unknowns: number;
  readonly error: number;
}

/** What the result of every solver has. */
export interface Verdict {
  /** False when the tolerance was not reached or not all that was asked for exists; `reason` then says why. */
  readonly converged: boolean;
  readonly reason?: string;
  /** The size of the last linear system, constrained values left out. */
  readonly unknowns: number;
  /** Things the user should know that do not make the result wrong. */
  readonly notes: string[];
}

/** The tolerance and the memory, with their defaults filled in. */
export type Accuracy = Required<AccuracyOptions>;

/** Checks `tolerance` and `memory`. Other keys are left to the caller. */
export function readAccuracy(options: AccuracyOptions, defaultTolerance: number): Accuracy {
  const { tolerance = defaultTolerance, memory = DEFAULT_MEMORY } = options;
  if (!(typeof tolerance === "number" && tolerance >= 1e-16 && tolerance < 1)) {
    throw new InputError(
      `The tolerance is ${String(tolerance)}, but it must be a number from 1e-16 to below 1, such as 1e-8.`,
      ["tolerance"],
    );
  }
  if (!(typeof memory === "number" && memory > 0))
    throw new InputError(`The memory is ${String(memory)}, but it must be a number of bytes.`, ["memory"]);
  return { tolerance, memory };
}

/** Checks `tolerance` and `memory`, and refuses all other keys but `others`. */
export function checkAccuracy(options: unknown, defaultTolerance: number, others: readonly string[] = []): Accuracy {
  new Argument(options).allow([...others, "tolerance", "memory"]);
  return readAccuracy(options as AccuracyOptions, defaultTolerance);
}
