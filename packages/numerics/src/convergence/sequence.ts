import { ConvergenceError, DEFAULT_MEMORY, describeBytes, InputError, LimitError, reportProgress } from "@kantor/base";
import { LEAST_PASSES } from "./estimate.ts";
import { History } from "./history.ts";
import type { Pass, Sequence, SequenceResult, SharedStep, StepSize } from "./types.ts";

/** Far more than refinement by any factor can use. It ends a sequence that has no last step and never has an error. */
const MOST_PASSES = 1000;
/** After this many passes with values that are not finite, further ones are not expected to do better. */
const MOST_LEFT_OUT = 20;

const describeNeed = ({ unknowns, bytes = 0 }: StepSize, memory: number): string =>
  `${unknowns ?? "its"} unknowns, which need about ${describeBytes(bytes)} of memory; the limit is ${describeBytes(memory)}`;

function reportStep(level: number, { unknowns, bytes }: StepSize): void {
  if (unknowns === undefined) return;
  const size = bytes === undefined ? "" : `, about ${describeBytes(bytes)}`;
  reportProgress(`refinement ${level + 1}: ${unknowns} unknowns${size}`);
}

/**
 * Solves on finer and finer discretisations until the tolerance holds. If it cannot, the best pass is returned with the
 * reason. The error comes from the changes over the last three passes, unless the sequence has its own `estimate`.
 */
export function convergeSequence<T extends Pass>(sequence: Sequence<T>): SequenceResult<T> {
  const step = (level: number): SharedStep<T> | undefined => {
    const own = sequence.step(level);
    return own && { unknowns: own.unknowns, bytes: own.bytes, solve: (_, [previous]) => [own.solve(previous)] };
  };
  return convergeSequences(1, { ...sequence, step })[0];
}

/** The same for `count` sequences that are cheaper to solve together. Each ends by itself, and is then solved no more. */
export function convergeSequences<T extends Pass>(
  count: number,
  sequence: Sequence<T, SharedStep<T>>,
): SequenceResult<T>[] {
  const { tolerance, memory = DEFAULT_MEMORY } = sequence;
  if (!(tolerance > 0))
    throw new InputError(`The tolerance is ${String(tolerance)}, but it must be a positive number.`, ["tolerance"]);
  const isTooLarge = (step?: StepSize): boolean => (step?.bytes ?? 0) > memory;
  const opening = Array.from({ length: sequence.estimate ? 1 : LEAST_PASSES }, (_, level) => sequence.step(level));
  const large = opening.findLast(isTooLarge);
  if (large) throw new LimitError(`An answer with an error takes ${describeNeed(large, memory)}. Allow more memory.`);

  const histories = Array.from({ length: count }, () => new History(sequence));
  const unfinished = (): History<T>[] => histories.filter(({ result }) => !result);
  const giveUp = (cause: string, failure?: LimitError): void => {
    for (const history of unfinished()) {
      if (!history.hasAnswer)
        throw failure ?? new ConvergenceError(`The passes are too few to tell the error, and ${cause}`);
      history.giveUp(cause);
    }
  };
  const solve = (step: SharedStep<T>): void => {
    const indices = histories.flatMap(({ result }, index) => (result ? [] : [index]));
    const previous = indices.map((index) => histories[index].passes.at(0));
    const passes = step.solve(indices, previous);
    indices.forEach((index, k) => histories[index].add(passes[k], step.unknowns ?? 0));
  };

  for (let level = 0; unfinished().length > 0; level++) {
    const step = level < opening.length ? opening[level] : sequence.step(level);
    if (!step || level === MOST_PASSES) giveUp("the finest discretisation of this method has been reached.");
    else if (unfinished().every(({ passes }) => level - passes.length >= MOST_LEFT_OUT))
      giveUp(`${MOST_LEFT_OUT} passes gave values that are not finite.`);
    else if (isTooLarge(step)) giveUp(`the next discretisation has ${describeNeed(step, memory)}.`);
    else {
      reportStep(level, step);
      try {
        solve(step);
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        giveUp(`the next discretisation is too large. ${error.message}`, error);
      }
    }
  }
  return histories.map(({ result }) => result!);
}
