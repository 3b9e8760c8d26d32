import { adapt, type AdaptiveStep, type Estimated, type Layout, type Refiner } from "@kantor/fem";
import { added, uniformErrors, type Errors } from "./compare.ts";
import { march, type Run } from "./march.ts";
import { MeshControl } from "./mesh-control.ts";
import type { Marks } from "./mesh.ts";
import { SpatialModel } from "./model.ts";
import type { Request } from "./request.ts";
import { firstPanels, meetsWall, Runner } from "./runner.ts";
import { fixedStepErrors, StepControl } from "./step-control.ts";
import type { TimePanel } from "./timeline.ts";

/** A run with its errors, round-off aside. */
export interface EstimatedRun {
  readonly run: Run;
  /** Those that the tolerance is to bound. */
  readonly estimate: Errors;
  /** That of a step which the user has fixed. */
  readonly stepErrors?: Errors;
  /** What to say if the errors are above the tolerance. Without it the tolerance does not apply. */
  readonly reason?: string;
}

type Panels = readonly TimePanel[];

/** The errors of the mesh and of the steps, as multiples of what is allowed. */
interface Excesses {
  readonly space: number;
  readonly time: number;
}

const SLOW =
  "refinement lowers the error too slowly. A singular potential, or an initial state that jumps, has a kink or does not meet the boundary conditions, can do this. Loosen the tolerance.";
const ESCAPES =
  "the packet keeps reaching the cut-off, where it is reflected, however far that is moved. Use a finite domain with absorbing layers.";

/** What to refine next, if anything. Once one kind of refinement is spent, the other need go no further than its error. */
function choose({ space, time }: Excesses, steps: StepControl, mesh?: MeshControl): "mesh" | "steps" | undefined {
  const meshSpent = !mesh || mesh.spent;
  const wantsMesh = !meshSpent && space > 0.5 && !(steps.spent && space < time);
  const meshDominates = meshSpent ? time < space : mesh.isKnown && time < space / 4;
  const wantsSteps = !steps.spent && time > 0.5 && !meshDominates;
  if (wantsSteps && (!wantsMesh || mesh.isNotable(steps.errors.state))) return "steps";
  return wantsMesh ? "mesh" : undefined;
}

/**
 * The adaptive loop over whole runs, each of which has a finer mesh or shorter steps than the one before. The error is
 * the change from a coarser mesh plus that from longer steps. Without `mesh` the space stays as it is.
 */
function adaptRuns(first: Run, rerun: (panels: Panels) => Run, steps: StepControl, mesh?: MeshControl): EstimatedRun {
  let run = first;
  let refined: "mesh" | "steps" | undefined;
  const refiner: Refiner<Excesses, Panels> = {
    layout: () => (refined === "steps" ? steps.next(run) : run.panels),
    refine(excesses) {
      refined = choose(excesses, steps, mesh);
      return refined === "mesh" ? mesh!.runner.refineEverywhere(run, excesses.space) : refined === "steps";
    },
    causes: { stalled: SLOW, exhausted: SLOW },
  };
  const solve = (panels: Panels): AdaptiveStep<Estimated & EstimatedRun, Excesses> => {
    const before = run;
    if (refined) run = rerun(panels);
    if (refined === "mesh") mesh!.compare(run, before, steps);
    if (refined === "steps") {
      steps.compare(run, before);
      mesh?.reconsider(run, steps);
    }
    const [space, time] = [mesh?.excess(run) ?? 0, steps.excess(run)];
    const estimate = mesh ? added(mesh.errors(run), steps.errors) : steps.errors;
    const result = { run, estimate, errors: estimate.columns, unknowns: run.model.size, converged: true, notes: [] };
    return { result, excess: space + time, indicators: { space, time } };
  };
  // Each kind of refinement is watched for a stall on its own.
  const { estimate, reason } = adapt(refiner, solve, { stalled: () => false, keepLast: true });
  return { run, estimate, reason: reason ?? `The tolerance was not reached: ${SLOW}` };
}

/** On a given space: once if the steps are given, by the user or by a `guide`, and otherwise to the tolerance. */
export function convergeSteps(request: Request, layout: Layout, guide?: Run): EstimatedRun {
  const model = new SpatialModel(request, layout);
  const panels = guide?.panels ?? firstPanels(model);
  let run = march(model, panels, { dipole: guide?.dipole ?? true });
  if (!guide && run.dipole && meetsWall(run)) run = march(model, panels, { dipole: false });
  if (guide || request.step !== undefined) return { run, estimate: uniformErrors(run, 0) };
  const steps = new StepControl(request, request.task.tolerance, run);
  return adaptRuns(run, (shorter) => march(model, shorter, { dipole: run.dipole }), steps);
}

/** Chooses the mesh, the cut-offs and the steps. */
export function converge(request: Request, space: Refiner<Marks>, tolerance: number): EstimatedRun {
  const runner = new Runner(request, space, tolerance);
  const first = runner.first();
  const [steps, mesh] = [new StepControl(request, tolerance, first), new MeshControl(runner, tolerance)];
  const found = adaptRuns(first, (panels) => runner.complete(panels), steps, mesh);
  return {
    ...found,
    stepErrors: request.step === undefined ? undefined : fixedStepErrors(found.run),
    reason: runner.escapes ? `The tolerance was not reached: ${ESCAPES}` : found.reason,
  };
}
