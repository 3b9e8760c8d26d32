import { difference, excessOf, Pursuit, scaled, type Errors } from "./compare.ts";
import type { Spectrum } from "./levels.ts";
import { countSteps, march, type Run } from "./march.ts";
import { MOST_STEPS, type Request } from "./request.ts";
import type { TimePanel } from "./timeline.ts";

export const shortened = (panels: readonly TimePanel[], factor: number): TimePanel[] =>
  panels.map((panel) => ({ ...panel, steps: Math.ceil(panel.steps * factor - 1e-9) }));

/** Shortens all steps, run by run, and bounds their error by the change from one run to the next. */
export class StepControl {
  /** That of the last run; unknown before two have been compared. */
  errors?: Errors;
  /** Nothing more can be gained. */
  spent = false;
  readonly pursuit = new Pursuit();
  private readonly request: Request;
  private readonly tolerance: number;
  private last?: { excess: number; ratio: number; order: number };

  constructor(request: Request, tolerance: number) {
    this.request = request;
    this.tolerance = tolerance;
  }

  /** The next steps: those that should meet the tolerance, or if the present ones do, slightly shorter ones to show it. */
  next({ panels }: Run): TimePanel[] {
    const least = this.request.order === 2 ? 2 : 1.5;
    if (!this.last) return shortened(panels, least);
    const { excess, ratio, order } = this.last;
    const wanted = ((5 * excess) / ratio ** order) ** (1 / order);
    const most = Math.min(order > 0.8 * this.request.order ? 100 : 4, MOST_STEPS / countSteps(panels));
    return shortened(panels, Math.max(least, Math.min(wanted, most)));
  }

  /** The mesh has changed so much that the steps must be tried anew. */
  forget(): void {
    [this.errors, this.last] = [undefined, undefined];
  }

  judge(run: Run, before: Run): void {
    const { request, tolerance, last, pursuit } = this;
    const change = difference(request, run, before);
    const excess = excessOf(change, run, tolerance, pursuit.demanding);
    const ratio = run.steps / before.steps;
    // Each change is about the error of the earlier run, so two of them show the order that is really reached.
    const seen =
      last && Math.min(request.order, Math.max(0.3, Math.log(last.excess / excess) / Math.log(last.ratio) || 0));
    const rounding = change.columns.every((error, k) => error <= 4 * run.roundOff[k]);
    const least = seen !== undefined && seen > 0.8 * request.order ? 1 : 2;
    this.errors = scaled(change, rounding ? 1 : Math.max(least, 2 / (ratio ** (seen ?? 1) - 1)));
    this.last = { excess, ratio, order: seen ?? request.order };
    this.spent =
      pursuit.hopeless(excessOf(this.errors, run, tolerance, false), run, tolerance) || run.steps > MOST_STEPS / 2;
  }
}

/** The error of a step that the user has fixed, from a run with half that step. */
export function fixedStepErrors(request: Request, spectrum: Spectrum, run: Run): Errors {
  const halved = march({ ...request, keepStates: false }, spectrum, run.model, {
    panels: shortened(run.panels, 2),
    dipole: run.dipole,
  });
  return scaled(difference(request, run, halved), 2);
}
