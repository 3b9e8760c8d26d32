import { ConvergenceError, describeBytes, LimitError, reportProgress, type Accuracy, type Verdict } from "@kantor/base";
import { tailFactor } from "./tail.ts";

/** What one discretisation gives. */
export interface Pass {
  /** The numbers that the tolerance applies to, as many in each pass. A pass with one that is not finite is left out. */
  readonly values: readonly number[];
  /** For each value, an error that comparing passes would not show: round-off, a cut-off, an iteration's remainder. */
  readonly errors?: readonly number[];
}

/** A discretisation, not yet solved. */
export interface Step<T extends Pass> {
  readonly unknowns: number;
  readonly bytes: number;
  solve(previous: T | undefined): T;
}

export interface Sequence<T extends Pass> extends Accuracy {
  /** Discretisation 0, 1, 2, ..., each finer in every respect by some factor; nothing after the last. It must be cheap. */
  step(level: number): Step<T> | undefined;
  /** |error| <= tolerance * max(|value|, floor). Default 1. */
  readonly floor?: number | ((index: number, values: readonly number[]) => number);
  /** The period of a value that is an angle, such as π for a phase shift. */
  readonly period?: (index: number) => number | undefined;
  /** The least share of the last change but one that counts as error. Default 1/4; take 1 for an erratic sequence. */
  readonly caution?: number;
  /** Passes without a better error after which to give up. Default 4. */
  readonly patience?: number;
}

export interface SequenceResult<T extends Pass> extends Omit<Verdict, "notes"> {
  /** The pass with the least error: the last, unless the tolerance was missed. */
  readonly best: T;
  readonly errors: number[];
  /** Each pass but the first, with its largest change from the one before, on the tolerance's scale. */
  readonly steps: { readonly unknowns: number; readonly error: number }[];
}

/**
 * Solves on finer and finer discretisations, at least three. The error is the last change, times the sum of a geometric series
 * if the changes fall slowly, and no less than the change before it leads one to expect: two passes may agree by accident.
 */
export function convergeSequence<T extends Pass>(refinement: Sequence<T>): SequenceResult<T> {
  const { step, tolerance, memory, floor = 1, period, caution = 0.25, patience = 4 } = refinement;
  const lack = ({ unknowns, bytes }: Step<T>): string =>
    `${unknowns} unknowns, which need about ${describeBytes(bytes)} of memory; the limit is ${describeBytes(memory)}`;
  const opening = [0, 1, 2].map((level) => step(level));
  const large = opening.findLast((own) => own && own.bytes > memory);
  if (large) throw new LimitError(`An answer with an error takes ${lack(large)}. Allow more memory.`);

  const passes: { pass: T; unknowns: number; errors: number[] }[] = [];
  const change = (a: Pass, b: Pass): number[] =>
    a.values.map((value, i) => {
      const [gap, turn] = [value - b.values[i], period?.(i)];
      return Math.abs(turn ? gap - turn * Math.round(gap / turn) : gap);
    });
  const relative = (errors: readonly number[], { values }: Pass): number =>
    errors.reduce((most, error, i) => {
      const size = Math.max(Math.abs(values[i]), typeof floor === "number" ? floor : floor(i, values));
      return Math.max(most, error && error / size);
    }, 0);

  function estimate(pass: T): number[] {
    const chain = [
      pass,
      ...passes
        .slice(-3)
        .map((own) => own.pass)
        .reverse(),
    ];
    if (chain.length < 3) return pass.values.map(() => Infinity);
    const changes = chain.slice(1).map((earlier, j) => change(chain[j], earlier));
    const [last, before, earliest = Infinity] = changes.map((own) => relative(own, pass));
    const ratio = last / before || 0;
    const expected = Math.max(caution, Math.min(1, before / earliest || 0));
    return pass.values.map(
      (value, i) =>
        Math.max(changes[0][i] * Math.max(1, tailFactor(ratio)), changes[1][i] * expected) +
        (pass.errors?.[i] ?? 0) +
        4 * Number.EPSILON * Math.abs(value),
    );
  }

  const score = (index: number): number => relative(passes[index].errors, passes[index].pass);
  let best = 0;
  let obstacle: string | undefined;
  for (let level = 0; ; level++) {
    const next = level < 3 ? opening[level] : step(level);
    if (!next) obstacle = "the finest discretisation of this method has been reached";
    else if (next.bytes > memory) obstacle = `the next discretisation has ${lack(next)}`;
    if (!next || obstacle) break;
    reportProgress(`refinement ${level + 1}: ${next.unknowns} unknowns, about ${describeBytes(next.bytes)}`);
    const pass = next.solve(passes.at(-1)?.pass);
    if (![...pass.values, ...(pass.errors ?? [])].every(Number.isFinite)) continue;
    const errors = estimate(pass);
    // An earlier pass is no better than its distance from the next, nor than later ones prove it to be.
    passes.forEach((earlier, j) => {
      const gaps = change(earlier.pass, pass).map((gap, i) => (j === passes.length - 1 ? gap : gap - errors[i]));
      earlier.errors = earlier.errors.map((error, i) => Math.max(error, gaps[i]));
    });
    const last = passes.push({ pass, errors, unknowns: next.unknowns }) - 1;
    best = passes.reduce((least, _, j) => (score(j) <= score(least) ? j : least), 0);
    if (score(best) <= tolerance) break;
    if (last - best >= patience) obstacle = "finer discretisations do not lower it";
    if (last > 1 && relative(pass.errors ?? [], pass) > Math.max(tolerance, 0.8 * score(last)) && best < last)
      obstacle = "most of it is round-off or another part that refinement does not lower";
    if (obstacle) break;
  }
  if (passes.length < 3) throw new ConvergenceError(`No three discretisations gave finite values, and ${obstacle}.`);
  const { pass, errors, unknowns } = passes[best];
  return {
    best: pass,
    errors,
    unknowns,
    converged: !obstacle,
    ...(obstacle && {
      reason: `The error is ${score(best).toExponential(1)}, above the tolerance ${tolerance}, and ${obstacle}.`,
    }),
    steps: passes
      .slice(1)
      .map((own, j) => ({ unknowns: own.unknowns, error: relative(change(own.pass, passes[j].pass), own.pass) })),
  };
}
