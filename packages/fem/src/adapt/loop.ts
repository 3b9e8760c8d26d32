import { ConvergenceError, largest, LimitError, type Verdict } from "@kantor/base";
import type { CellShape } from "@kantor/mesh";
import type { Layout } from "../assembly/discrete.ts";
import type { Indicators } from "../estimate/indicators.ts";

/** A result with an error for each of its values. */
export interface Estimated extends Verdict {
  readonly errors: number[];
}

/** A discretisation by Lagrange elements that can improve itself. */
export interface Refiner<I = Indicators, L = Layout> {
  /** A grid can also be laid out in simplices. */
  layout(shape?: CellShape): L;
  /** False if nothing could be changed. */
  refine(indicators: I): boolean;
}

/** One solve, judged against the tolerance. */
export interface AdaptiveStep<T extends Estimated, I = Indicators> {
  readonly result: T;
  /** The largest ratio of an error to what refinement aims for: nothing is left to do at 1 or below. */
  readonly excess: number;
  readonly indicators: I;
  /** The domain is still being enlarged, so the error need not fall yet. */
  readonly growing?: boolean;
}

const MOST_STEPS = 80;

export function giveUp<T extends Estimated>(result: T, cause: string): T {
  return { ...result, converged: false, reason: result.reason ?? `The tolerance was not reached: ${cause}` };
}

/** Adds to each result the steps that have led to it. Later steps are added to the same list. */
export function stepRecorder(): <T extends Estimated>(result: T) => T {
  const steps: { unknowns: number; error: number }[] = [];
  return (result) => {
    steps.push({ unknowns: result.unknowns, error: largest(result.errors) });
    return { ...result, steps };
  };
}

/** Whether the last steps show that no affordable number of further ones would do. */
function hopeless(history: readonly { excess: number; unknowns: number }[]): boolean {
  const [now, recent, earlier] = [history.at(-1)!, history.at(-4), history.at(-7)];
  if (earlier && now.excess > 0.7 * earlier.excess) return true;
  if (!recent || now.unknowns < 30_000) return false;
  const rate = Math.log(recent.excess / now.excess) / Math.log(Math.max(1.01, now.unknowns / recent.unknowns));
  return !(rate > 0 && now.unknowns * now.excess ** (1 / rate) < 1e8);
}

/** Solves and refines until the tolerance holds. If it cannot, the best result is returned with the reason. */
export function adapt<T extends Estimated, I = Indicators, L = Layout>(
  refiner: Refiner<I, L>,
  solve: (layout: L) => AdaptiveStep<T, I>,
): T {
  let best: AdaptiveStep<T, I> | undefined;
  let history: { excess: number; unknowns: number }[] = [];
  const record = stepRecorder();
  try {
    for (let step = 0; step < MOST_STEPS; step++) {
      const found = solve(refiner.layout());
      const verdict = { ...found, result: record(found.result) };
      if (verdict.excess <= 1) return verdict.result;
      if (!best || best.growing || verdict.excess <= best.excess) best = verdict;
      history = verdict.growing ? [] : [...history, { excess: verdict.excess, unknowns: verdict.result.unknowns }];
      if (history.length > 0 && hopeless(history)) break;
      if (!refiner.refine(verdict.indicators)) {
        // At a singularity this strong, each layer that is missing adds about as much as the last one did.
        return giveUp(
          { ...best.result, errors: best.result.errors.map((error) => 100 * error) },
          "the mesh cannot be made finer or longer in double precision. Loosen the tolerance, put a singular point at 0, or move its power of the distance into the weight.",
        );
      }
    }
  } catch (error) {
    if (!best || !(error instanceof LimitError || error instanceof ConvergenceError)) throw error;
    return giveUp(best.result, `the next refinement failed. ${error.message}`);
  }
  const causes = "A strong singularity, or a jump that the mesh does not follow, can do this.";
  return giveUp(best!.result, `refinement lowers the error too slowly. ${causes} Loosen the tolerance.`);
}
