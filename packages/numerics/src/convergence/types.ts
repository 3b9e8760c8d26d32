/** What one discretisation gives. */
export interface Pass {
  /**
   * The numbers that the tolerance applies to. A pass with one that is not finite is left out. If their number changes,
   * as when a further eigenvalue appears, no earlier pass can be the answer.
   */
  readonly values: readonly number[];
  /** For each value, an error that comparing passes would not show: round-off, a cut-off, an iteration's remainder. */
  readonly errors?: readonly number[];
}

/** The size of a discretisation, as far as it is known before the solve. */
export interface StepSize {
  readonly unknowns?: number;
  readonly bytes?: number;
}

/** A discretisation, not yet solved. */
export interface Step<T extends Pass> extends StepSize {
  /** It may build on the pass before. If it finds itself too large, it throws a `LimitError`, which ends the sequence. */
  solve(previous: T | undefined): T;
}

/** A discretisation that several sequences share, such as those of a list of energies. */
export interface SharedStep<T extends Pass> extends StepSize {
  /** A pass for each sequence that has not ended. Those are given by their indices, and with their last passes. */
  solve(indices: readonly number[], previous: readonly (T | undefined)[]): T[];
}

/** What is known of the error of the latest pass. */
export interface PassEstimate {
  /** The whole error of each value; Infinity while the passes are too few to tell. */
  readonly errors: readonly number[];
  /** The error that each value may have, if the tolerance and the floor do not say it. */
  readonly allowed?: readonly number[];
  /** What may still be missing, as a sentence without its full stop. Neither this pass nor an earlier one will then do. */
  readonly incomplete?: string;
  /** Why finer passes would not help, in whole sentences. Unless this pass will do, the sequence ends with this reason. */
  readonly obstacle?: string;
}

/** How passes are compared, and when they are good enough. */
export interface SequenceOptions<T extends Pass> {
  /** |error| <= tolerance * max(|value|, floor) */
  readonly tolerance: number;
  /** Default 1. */
  readonly floor?: number | ((index: number, values: readonly number[]) => number);
  /** Bytes that a step may use; default 4 GiB. */
  readonly memory?: number;
  /** The period of a value that is an angle, such as π for a phase shift. */
  readonly period?: (index: number) => number | undefined;
  /** How far each value of `pass` is from `other`, where a difference will not do, as for complex numbers or functions. */
  readonly change?: (pass: T, other: T) => readonly number[];
  /** The least share of the last change but one that counts as error. Default 1/4; take 1 for an erratic sequence. */
  readonly caution?: number;
  /** Passes without a better error after which to give up. Default 4. */
  readonly patience?: number;
  /**
   * Replaces the usual estimate and its `caution`, for a sequence of which more is known; see `tailBound`. It is given
   * all passes so far and the change of each from the one before, both with the latest first.
   */
  readonly estimate?: (passes: readonly T[], changes: readonly (readonly number[])[]) => PassEstimate;
}

/** Discretisations of one problem, and the accuracy that is wanted. */
export interface Sequence<T extends Pass, S = Step<T>> extends SequenceOptions<T> {
  /** Discretisation 0, 1, 2, ..., each finer in every respect by some factor; nothing after the last. It must be cheap. */
  step(level: number): S | undefined;
}

/** Where a sequence ended. */
export interface SequenceResult<T extends Pass> {
  readonly converged: boolean;
  /** Why the tolerance was not reached. */
  readonly reason?: string;
  /** The pass with the least error: the last, unless the tolerance was missed. */
  readonly best: T;
  readonly errors: number[];
  /** Of the step of the best pass; 0 if it did not say. */
  readonly unknowns: number;
  /** Each pass but the first, with its largest change from the one before, on the tolerance's scale. */
  readonly steps: { readonly unknowns: number; readonly error: number }[];
}
