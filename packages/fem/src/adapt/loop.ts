import { ConvergenceError, largest, LimitError, type Verdict } from "@kantor/base";
import type { CellShape } from "@kantor/mesh";
import type { Layout } from "../cell/discrete.ts";
import type { Indicators } from "../estimate/indicators.ts";
import { tooSlow, type Progress, type StallRule } from "./stall.ts";

/** A result with an error for each of its values. */
export interface Estimated extends Verdict {
  readonly errors: number[];
}

/** Why a refiner misses a tolerance, and what to do. Each follows the words "The tolerance was not reached: ". */
export interface Causes {
  /** The error falls too slowly, or not at all. */
  readonly stalled: string;
  /** Nothing can be refined any more. */
  readonly exhausted: string;
  /** By how much the estimates may be too low in that case. Default 1. */
  readonly underestimate?: number;
}

/** A discretisation that can improve itself. */
export interface Refiner<I = Indicators, L = Layout> {
  /** A grid can also be laid out in simplices. */
  layout(shape?: CellShape): L;
  /** False if nothing could be changed. */
  refine(indicators: I): boolean;
  /** Read only once the loop has ended. The default is for the hp refinement of a mesh. */
  readonly causes?: Causes;
}

/** One solve, measured against the tolerance. */
export interface AdaptiveStep<T extends Estimated, I = Indicators> {
  readonly result: T;
  /** The largest ratio of an error to what refinement aims for: nothing is left to do at 1 or below. */
  readonly excess: number;
  readonly indicators: I;
  /** The error need not fall yet, as while the domain is enlarged. Any later step replaces this one as the best. */
  readonly growing?: boolean;
}

/** When to give up. */
export interface AdaptOptions {
  /** The most solves. */
  readonly mostSteps?: number;
  /** Default `tooSlow`. */
  readonly stalled?: StallRule;
  /** Returns the last result rather than the best, for estimates that a later step can prove too low. */
  readonly keepLast?: boolean;
  /** Throws when a refinement fails or is too large, even if there is an earlier result. */
  readonly rethrow?: boolean;
}

/** Enough to grade a mesh down to the spacing of doubles, one layer at a time. */
const MOST_STEPS = 80;

const HP_CAUSES: Causes = {
  stalled:
    "refinement lowers the error too slowly. A strong singularity, or a jump that the mesh does not follow, can do this. Loosen the tolerance.",
  exhausted:
    "the mesh cannot be made finer or longer in double precision. Loosen the tolerance, put a singular point at 0, or move its power of the distance into the weight.",
  // At a singularity this strong, each layer that is missing adds about as much as the last one did.
  underestimate: 100,
};

/** A reason that the result has already, such as a missing eigenvalue, comes first. */
function giveUp<T extends Estimated>(result: T, cause: string): T {
  return { ...result, converged: false, reason: result.reason ?? `The tolerance was not reached: ${cause}` };
}

/**
 * Solves, estimates and refines until the tolerance holds. If it cannot, the best result is returned with the reason.
 * The result also lists the size and the largest error of all `steps`. The refiner is left at its last layout.
 */
export function adapt<T extends Estimated, I = Indicators, L = Layout>(
  refiner: Refiner<I, L>,
  solve: (layout: L) => AdaptiveStep<T, I>,
  { mostSteps = MOST_STEPS, stalled = tooSlow, keepLast, rethrow }: AdaptOptions = {},
): T {
  const steps: { unknowns: number; error: number }[] = [];
  let best: { result: T; excess: number } | undefined;
  let history: Progress[] = [];
  try {
    for (;;) {
      const step = solve(refiner.layout());
      const { unknowns, errors } = step.result;
      steps.push({ unknowns, error: largest(errors) });
      const result = { ...step.result, steps };
      const excess = Number.isNaN(step.excess) ? Infinity : step.excess;
      if (excess <= 1) return result;
      if (!best || keepLast || excess <= best.excess) best = { result, excess: step.growing ? Infinity : excess };
      history = step.growing ? [] : [...history, { excess, unknowns }];
      if (steps.length >= mostSteps || (history.length > 0 && stalled(history)))
        return giveUp(best.result, (refiner.causes ?? HP_CAUSES).stalled);
      if (!refiner.refine(step.indicators)) {
        const { exhausted, underestimate = 1 } = refiner.causes ?? HP_CAUSES;
        return giveUp({ ...best.result, errors: best.result.errors.map((error) => underestimate * error) }, exhausted);
      }
    }
  } catch (error) {
    if (!best || rethrow || !(error instanceof LimitError || error instanceof ConvergenceError)) throw error;
    const fault = error instanceof LimitError ? "is too large" : "failed";
    return giveUp(best.result, `the next refinement ${fault}. ${error.message}`);
  }
}
