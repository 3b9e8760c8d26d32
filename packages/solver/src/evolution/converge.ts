import { largest, LimitError, range } from "@kantor/base";
import type { Layout } from "../assembly/discrete.ts";
import { sampleField } from "../equation/field.ts";
import { added, difference, excessOf, Pursuit, scaled, type Errors } from "./compare.ts";
import type { Spectrum } from "./levels.ts";
import { emptyTails, march, type Run } from "./march.ts";
import { Model } from "./model.ts";
import { ENERGY } from "./record.ts";
import type { Request } from "./request.ts";
import { degreesFor, type Stage } from "./stage.ts";
import { fixedStepErrors, StepControl } from "./steps.ts";
import { planPanels, type Panel } from "./timeline.ts";

/** A run with its errors, round-off aside. */
export interface Settled {
  readonly run: Run;
  /** Those that the tolerance is to bound. */
  readonly errors: Errors;
  /** That of a step which the user has fixed. */
  readonly stepErrors?: Errors;
  /** Why refinement ended early. */
  readonly cause?: string;
}

const SLOW =
  "refinement lowers the error too slowly. An initial state with a jump or a kink, or one that does not meet the boundary conditions, can do this. Loosen the tolerance.";
const MOST_WIDENINGS = 24;

const noErrors = ({ columns }: Run, size = 0): Errors => ({ columns: columns.map(() => size), state: size });

/** Panels for a mesh, with some of its quadrature points to watch the coefficients at. */
function firstPanels(request: Request, { meter: { patches } }: Model): Panel[] {
  const d = request.task.axes.length;
  const count = Math.ceil(96 / request.task.operator.channels);
  const points = range(count).flatMap((k) => {
    const { points, weights } = patches[Math.floor(((k + 0.5) / count) * patches.length)];
    const q = Math.floor(((k * 0.6180339887) % 1) * weights.length);
    return [...points.subarray(q * d, (q + 1) * d)];
  });
  const places = Float64Array.from(points);
  const panels = planPanels(request, places);
  // The drives are assembled one by one and need not be Hermitian, but their sum must be.
  const fields = request.system.drives.flatMap((drive) => drive.fields);
  const stride = Math.ceil(panels.length / 100);
  for (const { from, to } of fields.some((field) => field.imaginary || field.size > 1)
    ? panels.filter((_, k) => k % stride === 0)
    : [])
    for (const field of request.operatorAt(from + 0.4142 * (to - from)).potential) sampleField(field, places, count);
  return panels;
}

/** The dipole form leaves out the force of the walls, so it is only for a packet that stays away from them. */
const meetsWall = ({ strips, model: { meter, discrete } }: Run): boolean =>
  strips.length < 2 * discrete.space.mesh.dimension || strips.some(({ peak }, e) => !meter.edges[e].cut && peak > 1e-9);

/** On a given space: once if the steps are given, by the user or by a `guide`, and otherwise to the tolerance. */
export function settleSteps(request: Request, spectrum: Spectrum, layout: Layout, guide?: Run): Settled {
  const { tolerance } = request.task;
  const model = new Model(request, spectrum, layout);
  const panels = guide?.panels ?? firstPanels(request, model);
  let run = march(request, spectrum, model, { panels, dipole: guide?.dipole ?? true });
  if (!guide && run.dipole && meetsWall(run)) run = march(request, spectrum, model, { panels, dipole: false });
  if (guide || request.step !== undefined) return { run, errors: noErrors(run) };
  const control = new StepControl(request, tolerance);
  do {
    const before = run;
    run = march(request, spectrum, model, { panels: control.next(run), dipole: run.dipole });
    control.judge(run, before);
  } while (!control.spent && excessOf(control.errors!, run, tolerance, control.pursuit.demanding) > 1);
  return { run, errors: control.errors!, cause: SLOW };
}

/** What the part of the packet at the cut-offs could change. */
function cutErrors({ strips, model: { meter }, columns }: Run): Errors {
  const probability = strips.reduce((total, { peak }, e) => total + (meter.edges[e].cut ? peak : 0), 0);
  const first = columns.length - meter.sizes.length;
  const size = (k: number): number => (k >= first ? meter.sizes[k - first] : k === ENERGY ? largest(columns[k]) : 1);
  return {
    columns: columns.map((column, k) => (largest(column) > 0 ? 2 * probability * size(k) : 0)),
    state: Math.sqrt(probability),
  };
}

/** Chooses the mesh, the cut-offs and the steps. Each error is the change from a coarser mesh plus that from longer steps. */
export function settle(request: Request, spectrum: Spectrum, stage: Stage, tolerance: number): Settled {
  const { task } = request;
  const alarm = Math.sqrt(tolerance) / 30;
  // Means converge about twice as fast as the state, and the tail is itself far above the state's error.
  let target = Math.min(1e-3, tolerance ** 0.55);
  let [dipole, widenings] = [true, 0];
  let planned: Panel[] | undefined;

  const build = (): Model => new Model(request, spectrum, stage.layout());
  const widen = ({ strips, model }: Run, least: number, share: number): void =>
    model.meter.edges.forEach(({ cut, axis, end }, e) => {
      if (cut && Math.sqrt(strips[e].peak) > least) stage.widen(axis, end, share);
    });
  /** A run to the last time, on a larger domain if need be. Without panels the steps are chosen anew. */
  const complete = (model: Model, panels?: readonly Panel[]): Run => {
    for (;;) {
      if (!panels && (!planned || request.system.varying.length > 0)) planned = firstPanels(request, model);
      const course = { panels: panels ?? planned!.map((panel) => ({ ...panel })), dipole };
      const run = march(request, spectrum, model, { ...course, alarm: widenings < MOST_WIDENINGS ? alarm : Infinity });
      if (run.reached === 1) return run;
      widenings++;
      stage.split(run.tails, 3 * target);
      widen(run, alarm / 30, Math.min(task.axes.length > 1 ? 0.5 : 1.5, 0.2 + 0.4 * (1 / run.reached - 1)));
      model = build();
    }
  };
  /** Refines while that lowers the tails well, or while they are so large that nothing is resolved. */
  const resolve = <T extends { tails: Float64Array; model: Model; steps?: number }>(
    attempt: () => T,
    rounds: number,
  ): T => {
    let [found, before] = [attempt(), Infinity];
    for (let round = 0; round < rounds; round++) {
      const tail = largest(found.tails);
      const dear = (found.steps ?? 0) * found.model.analysis.factorEntries > 1e7;
      const stalled = tail > before / 4 && (tail < 0.01 || dear);
      if (tail <= 2 * target || stalled || !stage.split(found.tails, target)) break;
      [found, before] = [attempt(), tail];
    }
    return found;
  };

  let first: Model | undefined = resolve(() => {
    const model = build();
    const tails = emptyTails(model);
    for (const u of [model.start, ...model.levels.slice(0, request.populations)]) model.meter.raiseTails(u, tails);
    return { model, tails };
  }, 4).model;
  let run = resolve(() => {
    const model = first ?? build();
    first = undefined;
    return complete(model);
  }, 6);
  if (run.dipole && meetsWall(run))
    [dipole, run] = [
      false,
      march(request, spectrum, run.model, { panels: run.panels, dipole: false, alarm: Infinity }),
    ];

  const control = new StepControl(request, tolerance);
  const pursuit = new Pursuit();
  let mesh: { errors: Errors; tail: number; spent: boolean } | undefined;
  const meshErrors = (): Errors => added(mesh?.errors ?? noErrors(run, Infinity), cutErrors(run));
  const stepErrors = (): Errors =>
    request.step === undefined ? (control.errors ?? noErrors(run, Infinity)) : noErrors(run);

  const refineMesh = (excess: number): void => {
    const tail = largest(run.tails);
    if (excess < Infinity && tail < 30 * target)
      target = Math.min(target, tail) * Math.max(0.02, Math.min(0.5, excess ** -0.5));
    if (stage.degree < degreesFor(task).highest) {
      stage.degree += 2;
      if (excess < Infinity) stage.split(run.tails, 3 * target);
    } else stage.split(run.tails, Math.min(target, tail / 30));
    // What comes back from a cut-off interferes with the rest, which is of first order in its amplitude.
    widen(run, Math.min(alarm / 30, Math.max(tolerance, tail) / 10), 0.2);
    const before = run;
    run = complete(build(), run.panels);
    const fall = tail < 1e-12 ? 0 : Math.min(0.9, largest(run.tails) / tail);
    const errors = scaled(difference(request, run, before), Math.max(1.5, (2 * fall) / (1 - fall)));
    const spent = pursuit.hopeless(excessOf(added(errors, cutErrors(run)), run, tolerance, false), run, tolerance);
    mesh = { errors, tail: largest(run.tails), spent: spent || widenings >= MOST_WIDENINGS };
  };
  const refineSteps = (): void => {
    const before = run;
    run = complete(run.model, control.next(run));
    control.judge(run, before);
    // Shorter steps can set free fast waves for which the mesh has not been tried.
    if (mesh && !mesh.spent && largest(run.tails) > Math.max(10 * mesh.tail, target / 10)) mesh = undefined;
  };

  let cause = SLOW;
  try {
    for (;;) {
      const space = excessOf(meshErrors(), run, tolerance, pursuit.demanding);
      const time = excessOf(stepErrors(), run, tolerance, control.pursuit.demanding);
      if (space + time <= 1) break;
      // Once one kind of refinement is spent, the other need go no further than its error.
      if (!mesh?.spent && space > 0.5 && !(control.spent && space < time)) refineMesh(space);
      else if (!control.spent && time > 0.5 && !(mesh?.spent && time < space)) refineSteps();
      else break;
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    cause = `the next refinement is too large. ${error.message}`;
    if (request.step === undefined && !control.errors) {
      const before = run;
      run = march(request, spectrum, run.model, { panels: control.next(run), dipole: run.dipole });
      control.judge(run, before);
    }
  }
  if (widenings >= MOST_WIDENINGS)
    cause =
      "the packet keeps reaching the cut-off, where it is reflected, however far that is moved. Use a finite domain with absorbing layers.";
  return {
    run,
    errors: added(meshErrors(), stepErrors()),
    stepErrors: request.step === undefined ? undefined : fixedStepErrors(request, spectrum, run),
    cause,
  };
}
