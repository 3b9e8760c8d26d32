import { changeOf, largestRatio, LEAST_PASSES, scalesOf, usualErrors } from "./estimate.ts";
import type { Pass, PassEstimate, SequenceOptions, SequenceResult } from "./types.ts";

/** A pass that may be the answer. Later passes can raise its errors. */
interface Candidate<T> {
  readonly pass: T;
  readonly unknowns: number;
  readonly scales: readonly number[];
  readonly incomplete?: string;
  errors: number[];
}

/** When a pass's own errors are this share of its whole error, finer passes cannot do much better. */
const DOMINANT_SHARE = 0.8;

const relativeError = ({ errors, scales, incomplete }: Candidate<unknown>): number =>
  incomplete ? Infinity : largestRatio(errors, scales);

/** The passes of one sequence. It keeps the best, and decides when the sequence ends. */
export class History<T extends Pass> {
  /** Set once the sequence has ended. */
  result?: SequenceResult<T>;
  /** These two have the latest first. */
  readonly passes: T[] = [];
  private readonly changes: (readonly number[])[] = [];
  private readonly steps: SequenceResult<T>["steps"] = [];
  private readonly options: SequenceOptions<T>;
  private candidates: Candidate<T>[] = [];

  constructor(options: SequenceOptions<T>) {
    this.options = options;
  }

  /** Whether there are passes enough for an answer. */
  get hasAnswer(): boolean {
    return this.passes.length >= (this.options.estimate ? 1 : LEAST_PASSES);
  }

  add(pass: T, unknowns: number): void {
    if (![...pass.values, ...(pass.errors ?? [])].every(Number.isFinite)) return;
    const { tolerance, patience = 4, estimate } = this.options;
    const previous = this.passes.at(0);
    const { errors, allowed, incomplete, obstacle } = this.compare(pass);
    const scales = allowed?.map((error) => error / tolerance) ?? scalesOf(this.options, pass);
    const latest = { pass, unknowns, scales, incomplete, errors: [...errors] };
    if (previous) this.steps.push({ unknowns, error: largestRatio(this.changes[0], scales) });

    const isGood = this.hasAnswer && relativeError(latest) <= tolerance;
    if (isGood || incomplete || previous?.values.length !== pass.values.length) this.candidates = [];
    this.reviseCandidates(latest);
    this.candidates.push(latest);
    if (isGood) return this.end();
    if (obstacle) return this.end(obstacle);

    const scores = this.scores();
    const least = Math.min(...scores);
    if (least === Infinity) return;
    const sinceBest = scores.length - 1 - scores.indexOf(least);
    const own = estimate ? 0 : largestRatio(pass.errors ?? [], scales);
    if (sinceBest > 0 && own > Math.max(tolerance, DOMINANT_SHARE * relativeError(latest)))
      this.giveUp("most of it is round-off or another part that refinement does not lower.");
    else if (sinceBest >= patience) this.giveUp("finer discretisations do not lower it.");
  }

  /** Ends with the best pass. The cause completes a sentence on its error. */
  giveUp(cause: string): void {
    const [{ incomplete }, error] = [this.best, relativeError(this.best)];
    const size = Number.isFinite(error)
      ? `The error is ${error.toExponential(1)}, above the tolerance ${this.options.tolerance}`
      : "The passes are too few to tell the error";
    this.end(`${incomplete ?? size}, and ${cause}`);
  }

  /** Of equally good ones, the latest. */
  private get best(): Candidate<T> {
    const scores = this.scores();
    return this.candidates[scores.lastIndexOf(Math.min(...scores))];
  }

  /** The errors of all candidates on the scales of the latest, so that a value that shrinks does not hide progress. */
  private scores(): number[] {
    const { scales } = this.candidates.at(-1)!;
    return this.candidates.map((candidate) => relativeError({ ...candidate, scales }));
  }

  private compare(pass: T): PassEstimate {
    const { options, passes, changes } = this;
    if (passes.length > 0) changes.unshift(changeOf(options, pass, passes[0]));
    passes.unshift(pass);
    return options.estimate?.(passes, changes) ?? { errors: usualErrors(options, passes, changes) };
  }

  /** An earlier pass is no better than its distance from the next, nor than later ones prove it to be. */
  private reviseCandidates(latest: Candidate<T>): void {
    for (const earlier of this.candidates) {
      if (relativeError(earlier) === Infinity) continue;
      const gaps =
        earlier === this.candidates.at(-1)
          ? this.changes[0]
          : changeOf(this.options, earlier.pass, latest.pass).map((gap, i) => gap - latest.errors[i] || 0);
      earlier.errors = earlier.errors.map((error, i) => Math.max(error, gaps[i]));
    }
  }

  private end(reason?: string): void {
    const { pass, errors, unknowns } = this.best;
    this.result = { best: pass, errors, unknowns, converged: !reason, ...(reason && { reason }), steps: this.steps };
  }
}
