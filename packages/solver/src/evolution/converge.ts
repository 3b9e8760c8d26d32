import { largest, LimitError } from "@kantor/base";
import type { Layout } from "@kantor/fem";
import {
  added,
  cutErrors,
  difference,
  excessOf,
  larger,
  Pursuit,
  scaled,
  uniformErrors,
  type Errors,
} from "./compare.ts";
import type { Spectrum } from "./levels.ts";
import { march, type Run } from "./march.ts";
import type { Stage } from "./mesh.ts";
import { SpatialModel } from "./model.ts";
import type { Request } from "./request.ts";
import { firstPanels, meetsWall, Runner } from "./runner.ts";
import { fixedStepErrors, StepControl } from "./steps.ts";

/** A run with its errors, round-off aside. */
export interface Settled {
  readonly run: Run;
  /** Those that the tolerance is to bound. */
  readonly errors: Errors;
  /** That of a step which the user has fixed. */
  readonly stepErrors?: Errors;
  /** What to say if the errors are above the tolerance. */
  readonly cause?: string;
}

const SLOW =
  "refinement lowers the error too slowly. A singular potential, or an initial state that jumps, has a kink or does not meet the boundary conditions, can do this. Loosen the tolerance.";
const ESCAPES =
  "the packet keeps reaching the cut-off, where it is reflected, however far that is moved. Use a finite domain with absorbing layers.";

/** On a given space: once if the steps are given, by the user or by a `guide`, and otherwise to the tolerance. */
export function settleSteps(request: Request, spectrum: Spectrum, layout: Layout, guide?: Run): Settled {
  const { tolerance } = request.task;
  const model = new SpatialModel(request, spectrum, layout);
  const panels = guide?.panels ?? firstPanels(request, model);
  let run = march(request, spectrum, model, { panels, dipole: guide?.dipole ?? true });
  if (!guide && run.dipole && meetsWall(run)) run = march(request, spectrum, model, { panels, dipole: false });
  if (guide || request.step !== undefined) return { run, errors: uniformErrors(run, 0) };
  const control = new StepControl(request, tolerance);
  do {
    const before = run;
    run = march(request, spectrum, model, { panels: control.next(run), dipole: run.dipole });
    control.judge(run, before);
  } while (!control.spent && excessOf(control.errors!, run, tolerance, control.pursuit.demanding) > 1);
  return { run, errors: control.errors!, cause: SLOW };
}

/**
 * Chooses the mesh, the cut-offs and the steps. Each error is the change from a coarser mesh plus that from longer steps.
 * Long steps freeze fast waves, which then look alike on all meshes. So one comparison outlasts refinements of the other
 * kind only if those leave the state itself nearly as it was.
 */
export function settle(request: Request, spectrum: Spectrum, stage: Stage, tolerance: number): Settled {
  const runner = new Runner(request, spectrum, stage, tolerance);
  const control = new StepControl(request, tolerance);
  const pursuit = new Pursuit();
  const slight = Math.sqrt(tolerance) / 30;
  let run = runner.first();
  let mesh: { change: Errors; errors: Errors; indicator: number } | undefined;
  let [meshSpent, meshRounds] = [false, 0];
  const meshErrors = (): Errors => added(mesh?.errors ?? uniformErrors(run, Infinity), cutErrors(run));
  const stepErrors = (): Errors => control.errors ?? uniformErrors(run, request.step === undefined ? Infinity : 0);

  const refineMesh = (excess: number): void => {
    const before = run;
    run = runner.finer(before, excess);
    const [indicator, earlier] = [largest(run.indicators), largest(before.indicators)];
    const fall = earlier < 1e-12 ? 0 : Math.min(0.9, indicator / earlier);
    const change = difference(request, run, before);
    // Where the indicators fall slowly, two meshes can agree by chance.
    const feared = mesh && fall > 0.3 ? larger(change, scaled(mesh.change, fall / 4)) : change;
    mesh = { change, errors: scaled(feared, Math.max(1.5, (2 * fall) / (1 - fall))), indicator };
    meshSpent = pursuit.hopeless(excessOf(meshErrors(), run, tolerance, false), run, tolerance) || runner.escapes;
    if (meshRounds++ > 0 && change.state > slight && !control.spent) control.forget();
  };
  const refineSteps = (): void => {
    const before = run;
    run = runner.complete(run.model, control.next(run));
    control.judge(run, before);
    meshRounds = 0;
    if (!mesh || meshSpent) return;
    const moved = control.errors!.state > slight && excessOf(control.errors!, run, tolerance, false) > 0.5;
    if (moved || largest(run.indicators) > Math.max(10 * mesh.indicator, runner.target / 10)) mesh = undefined;
  };

  let cause = SLOW;
  try {
    for (;;) {
      const space = excessOf(meshErrors(), run, tolerance, pursuit.demanding);
      const time = excessOf(stepErrors(), run, tolerance, control.pursuit.demanding);
      if (space + time <= 1) break;
      // Once one kind of refinement is spent, the other need go no further than its error.
      const wantsMesh = !meshSpent && space > 0.5 && !(control.spent && space < time);
      const wantsSteps = !control.spent && time > 0.5 && !(meshSpent && time < space) && !(mesh && time < space / 4);
      if (wantsSteps && (!wantsMesh || stepErrors().state > slight)) refineSteps();
      else if (wantsMesh) refineMesh(space);
      else break;
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    cause = `the next refinement is too large. ${error.message}`;
  }
  return {
    run,
    errors: added(meshErrors(), stepErrors()),
    stepErrors: request.step === undefined ? undefined : fixedStepErrors(request, spectrum, run),
    cause: runner.escapes ? ESCAPES : cause,
  };
}
