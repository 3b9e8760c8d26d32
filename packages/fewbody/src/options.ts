import { Argument, type Accuracy, type AccuracyOptions } from "@kantor/base/public";
import type { LinearSolveOptions, LinearSolver } from "@kantor/linalg/public";

/** The options of a solver that inverts finite-element matrices. */
export interface SparseSolveOptions extends AccuracyOptions {
  /** Solves each of those systems, in place of `directSolver`. Its residuals are checked and corrected. */
  readonly linearSolver?: LinearSolver;
}

/** What `invert` is to be told. */
export type Solving = LinearSolveOptions & { readonly memory: number };

/** Checks `linearSolver`. */
export function readSolving(options: unknown, { memory }: Accuracy): Solving {
  const solver = new Argument(options).optional("linearSolver");
  if (solver && typeof solver.at("prepare").value !== "function") solver.expected("an object with a method prepare");
  return { solver: solver?.value as LinearSolver | undefined, memory };
}

/** The entries of a list that must have from `least` to `most` of them. One that is left out is empty. */
export function boundedList(given: Argument | undefined, least: number, most: number, entries: string): Argument[] {
  const what = `a list of ${least > 0 ? `${least} to` : "at most"} ${most} ${entries}`;
  const list = given?.list(what) ?? [];
  return given && (list.length < least || list.length > most) ? given.expected(what) : list;
}
