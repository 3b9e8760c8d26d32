import { ConvergenceError, largest, LimitError } from "@kantor/base";
import type { CellShape } from "@kantor/mesh";
import type { Layout } from "../assembly/discrete.ts";
import type { Indicators } from "../estimate/indicators.ts";
import type { Result } from "../types.ts";

/** A discretisation by Lagrange elements that can improve itself. */
export interface Refiner {
  /** A grid can also be laid out in simplices. */
  layout(shape?: CellShape): Layout;
  /** False if nothing could be changed. */
  refine(indicators: Indicators): boolean;
}

/** One solve, judged against the tolerance. */
export interface Verdict<T extends Result> {
  readonly result: T;
  /** The largest ratio of an error to what refinement aims for: nothing is left to do at 1 or below. */
  readonly excess: number;
  readonly indicators: Indicators;
  /** The domain is still being enlarged, so the error need not fall yet. */
  readonly growing?: boolean;
}

const MOST_STEPS = 80;

export function giveUp<T extends Result>(result: T, cause: string): T {
  return { ...result, converged: false, reason: result.reason ?? `The tolerance was not reached: ${cause}` };
}

/** Adds to each result the steps that have led to it. Later steps are added to the same list. */
export function stepRecorder(): <T extends Result>(result: T) => T {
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
export function adapt<T extends Result>(refiner: Refiner, solve: (layout: Layout) => Verdict<T>): T {
  let best: Verdict<T> | undefined;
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

/** How many degrees to add for a share to fall to a tenth, if it falls by `decay` with every two. */
export function degreesNeeded(share: number, decay: number): number {
  return Math.max(
    1,
    Math.ceil((2 * Math.log(10 * Math.max(share, 0.2))) / -Math.log(Math.min(0.5, Math.max(decay, 1e-6)))),
  );
}

/** Above this decay the solution is taken not to be smooth on a cell. */
export const SLOW_DECAY = 0.04;
/** The ratio of the sizes of successive layers round a singular point. */
export const LAYER_RATIO = 0.2;

/** How many layers to add at a singular point that has `had` some: never more than that again, as it may be no singularity. */
export const layersNeeded = (share: number, had: number, most: number): number =>
  Math.max(1, Math.min(had, most, Math.ceil(Math.log(10 * share) / 3)));
