import { largest } from "@kantor/base";
import { tailFactor } from "@kantor/numerics";
import { added, cutErrors, difference, excessOf, Rounds, scaled, uniformErrors, type Errors } from "./compare.ts";
import type { Run } from "./march.ts";
import type { Runner } from "./runner.ts";
import type { StepControl } from "./step-control.ts";

/** Indicators below this are round-off, and show no rate. */
const NOISE = 1e-12;
/** Where the indicators fall by less than this, two meshes can agree by chance. */
const SLOW_FALL = 0.3;
/** The error is never taken to be less than this many times the last change. */
const SAFETY = 1.5;

const larger = (a: Errors, b: Errors): Errors => ({
  columns: a.columns.map((error, k) => Math.max(error, b.columns[k])),
  state: Math.max(a.state, b.state),
});

/**
 * Refines the mesh, run by run, and bounds its error by the change from one run to the next. Long steps freeze fast
 * waves, which then look alike on all meshes. So a comparison of one kind outlasts refinements of the other kind only if
 * those leave the state itself nearly as it was.
 */
export class MeshControl {
  /** Nothing more can be gained. */
  spent = false;
  private readonly rounds = new Rounds();
  private last?: { change: Errors; errors: Errors; indicator: number };
  private roundsWithTheseSteps = 0;

  constructor(
    readonly runner: Runner,
    private readonly tolerance: number,
  ) {}

  /** Two meshes have been compared, and the comparison still holds. */
  get isKnown(): boolean {
    return this.last !== undefined;
  }

  /** Whether the state has changed enough to matter to a mean, whose error is of second order in that of the state. */
  isNotable(stateChange: number): boolean {
    return stateChange > Math.sqrt(this.tolerance) / 30;
  }

  errors(run: Run): Errors {
    return added(this.last?.errors ?? uniformErrors(run, Infinity), cutErrors(run));
  }

  excess(run: Run, withEnergy = this.rounds.includeEnergy): number {
    return excessOf(this.errors(run), run, this.tolerance, withEnergy);
  }

  /** Takes in a run that has a finer mesh than the one `before`. */
  compare(run: Run, before: Run, steps: StepControl): void {
    const [indicator, earlier] = [largest(run.indicators), largest(before.indicators)];
    const fall = earlier < NOISE ? 0 : Math.min(1, indicator / earlier);
    const change = difference(run, before);
    const feared = this.last && fall > SLOW_FALL ? larger(change, scaled(this.last.change, fall / 4)) : change;
    this.last = { change, errors: scaled(feared, Math.max(SAFETY, tailFactor(fall))), indicator };
    this.spent = this.rounds.add(this.excess(run, false), run, this.tolerance) || this.runner.escapes;
    this.roundsWithTheseSteps++;
    if (this.roundsWithTheseSteps > 1 && this.isNotable(change.state) && !steps.spent) steps.forget(run);
  }

  /** Drops the last comparison if shorter steps have changed the state, or have set free waves that the mesh misses. */
  reconsider(run: Run, steps: StepControl): void {
    this.roundsWithTheseSteps = 0;
    if (!this.last || this.spent) return;
    const moved = this.isNotable(steps.errors.state) && steps.excess(run, false) > 0.5;
    const rougher = largest(run.indicators) > Math.max(10 * this.last.indicator, this.runner.target / 10);
    if (moved || rougher) this.last = undefined;
  }
}
