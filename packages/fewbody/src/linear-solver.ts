import type { Accuracy, AccuracyOptions, Argument } from "@kantor/base/public";
import type { LinearSolveOptions, LinearSolver } from "@kantor/linalg/public";

/** The options of a solver that inverts finite-element matrices. */
export interface SparseSolveOptions extends AccuracyOptions {
  /** Solves each of those systems, in place of `directSolver`. Its residuals are checked and corrected. */
  readonly linearSolver?: LinearSolver;
}

/** What `invert` is to be told. */
export type Solving = LinearSolveOptions & { readonly memory: number };

export function readSolving(options: Argument, { memory }: Accuracy): Solving {
  const solver = options.optional("linearSolver");
  if (solver && typeof solver.at("prepare").value !== "function") solver.expected("an object with a method prepare");
  return { solver: solver?.value as LinearSolver | undefined, memory };
}
