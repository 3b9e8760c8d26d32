import { readAccuracy, type SolveOptions } from "@kantor/solver";
import { Argument } from "../fusion/argument.ts";

export interface AccuracyOptions {
  /** |error| <= tolerance * max(|value|, floor); each solver states its default and its floor. */
  readonly tolerance?: number;
  /** Bytes that the solve may use; default 4 GiB. */
  readonly memory?: number;
}

export type Accuracy = Required<AccuracyOptions>;

/** What the result of every few-body solver has. */
export interface Verdict {
  /** False when the tolerance was not reached; `reason` then says why. */
  readonly converged: boolean;
  readonly reason?: string;
  /** The size of the last linear system. */
  readonly unknowns: number;
  /** Things the user should know that do not make the result wrong. */
  readonly notes: string[];
}

/** Checks `tolerance` and `memory`, and refuses all other keys but `others`. */
export function checkAccuracy(options: unknown, defaultTolerance: number, others: readonly string[] = []): Accuracy {
  new Argument(options).allow([...others, "tolerance", "memory"]);
  return readAccuracy(options as SolveOptions, defaultTolerance);
}
