import { tailFactor } from "@kantor/numerics";
import { difference, excessOf, Rounds, scaled, uniformErrors, type Errors } from "./compare.ts";
import { countSteps, march, type Run } from "./march.ts";
import { MOST_STEPS, type Request } from "./request.ts";
import type { TimePanel } from "./timeline.ts";

export const shortened = (panels: readonly TimePanel[], factor: number): TimePanel[] =>
  panels.map((panel) => ({ ...panel, steps: Math.ceil(panel.steps * factor - 1e-9) }));

/** An order of convergence below this is not believed, so that the errors stay finite. */
const LOWEST_ORDER = 0.3;
/** The steps are in their asymptotic range once they show this share of the order of the method. */
const ASYMPTOTIC = 0.8;

/** Shortens all steps, run by run, and bounds their error by the change from one run to the next. */
export class StepControl {
  /** Those of the last run: infinite until two have been compared, and 0 if the user has fixed the step. */
  errors!: Errors;
  /** Nothing more can be gained. */
  spent = false;
  private readonly rounds = new Rounds();
  private last?: { excess: number; ratio: number; order: number };

  constructor(
    private readonly request: Request,
    private readonly tolerance: number,
    first: Run,
  ) {
    this.forget(first);
  }

  excess(run: Run, withEnergy = this.rounds.includeEnergy): number {
    return excessOf(this.errors, run, this.tolerance, withEnergy);
  }

  /** The next steps: those that should meet the tolerance, or if the present ones do, slightly shorter ones to show it. */
  next({ panels }: Run): TimePanel[] {
    const least = this.request.order === 2 ? 2 : 1.5;
    if (!this.last) return shortened(panels, least);
    const { excess, ratio, order } = this.last;
    const wanted = ((5 * excess) / ratio ** order) ** (1 / order);
    const most = Math.min(order > ASYMPTOTIC * this.request.order ? 100 : 4, MOST_STEPS / countSteps(panels));
    return shortened(panels, Math.max(least, Math.min(wanted, most)));
  }

  /** The steps must be tried anew, as on a mesh that has changed much. */
  forget(run: Run): void {
    this.errors = uniformErrors(run, this.request.step === undefined ? Infinity : 0);
    this.last = undefined;
  }

  /** Takes in a run that has shorter steps than the one `before`. */
  compare(run: Run, before: Run): void {
    const { request, tolerance, last, rounds } = this;
    const change = difference(run, before);
    const excess = excessOf(change, run, tolerance, rounds.includeEnergy);
    const ratio = run.steps / before.steps;
    // Each change is about the error of the earlier run, so two of them show the order that is really reached.
    const seen =
      last &&
      Math.min(request.order, Math.max(LOWEST_ORDER, Math.log(last.excess / excess) / Math.log(last.ratio) || 0));
    const rounding = change.columns.every((error, k) => error <= 4 * run.roundOff[k]);
    const least = seen !== undefined && seen > ASYMPTOTIC * request.order ? 1 : 2;
    this.errors = scaled(change, rounding ? 1 : Math.max(least, tailFactor(ratio ** -(seen ?? 1))));
    this.last = { excess, ratio, order: seen ?? request.order };
    this.spent = rounds.add(this.excess(run, false), run, tolerance) || run.steps > MOST_STEPS / 2;
  }
}

/** The error of a step that the user has fixed, from a run with half that step. */
export function fixedStepErrors(run: Run): Errors {
  const halved = march(run.model, shortened(run.panels, 2), { dipole: run.dipole, keepStates: false });
  return scaled(difference(run, halved), 2);
}
