import { largest, range } from "@kantor/base";
import { adapt, sampleField, type Refiner, type StallRule } from "@kantor/fem";
import { march, zeroIndicators, type Run } from "./march.ts";
import { degreesFor, type Marks } from "./mesh.ts";
import { SpatialModel } from "./model.ts";
import type { Request } from "./request.ts";
import { planPanels, type TimePanel } from "./timeline.ts";

const MOST_WIDENINGS = 24;
/** An indicator above this shows a packet that is not resolved at all, so that it need not fall yet. */
const UNRESOLVED = 0.01;
/** A run that costs more is not repeated only in the hope that the indicators will begin to fall. */
const DEAR_COST = 1e7;

/** Panels for a mesh, with some of its quadrature points to watch the coefficients at. */
export function firstPanels({ request, observer: { cells } }: SpatialModel): TimePanel[] {
  const d = request.task.axes.length;
  const count = Math.ceil(96 / request.task.operator.channels);
  const points = range(count).flatMap((k) => {
    const { points, weights } = cells[Math.floor(((k + 0.5) / count) * cells.length)];
    const q = Math.floor(((k * 0.6180339887) % 1) * weights.length);
    return [...points.subarray(q * d, (q + 1) * d)];
  });
  const places = Float64Array.from(points);
  const panels = planPanels(request, places);
  // The drives are assembled one by one and need not be Hermitian, but their sum must be.
  const fields = request.system.drives.flatMap((drive) => drive.fields);
  const stride = Math.ceil(panels.length / 100);
  const checked = fields.some((field) => field.imaginary || field.size > 1) ? panels : [];
  for (const { from, to } of checked.filter((_, k) => k % stride === 0))
    for (const field of request.operatorAt(from + 0.4142 * (to - from)).potential) sampleField(field, places, count);
  return panels;
}

/** The dipole form leaves out the force of the walls, so it is only for a packet that stays away from them. */
export const meetsWall = ({ strips, model: { observer, discrete } }: Run): boolean =>
  strips.length < 2 * discrete.space.mesh.dimension ||
  strips.some(({ peak }, e) => !observer.edges[e].cut && peak > 1e-9);

/** The cut-offs at which the amplitude has exceeded `least`, each to be moved by a `share` of the length. */
const reachedCuts = ({ strips, model }: Run, least: number, share: number): Marks["cuts"] =>
  model.observer.edges
    .filter(({ cut }, e) => cut && Math.sqrt(strips[e].peak) > least)
    .map(({ axis, end }) => ({ axis, end, share }));

type Attempt = Pick<Run, "indicators" | "model" | "steps">;

/** Makes runs on a space, and improves the space by what they show. */
export class Runner {
  /** The largest indicator that a cell may have. Means converge twice as fast as the state, whose error is far below it. */
  target: number;
  /** The amplitude at a cut-off that ends a run. */
  private readonly cutoffLimit: number;
  private dipole = true;
  private widenings = 0;
  private planned?: TimePanel[];
  private built?: SpatialModel;

  constructor(
    private readonly request: Request,
    private readonly space: Refiner<Marks>,
    private readonly tolerance: number,
  ) {
    this.target = Math.min(1e-3, tolerance ** 0.55);
    this.cutoffLimit = Math.sqrt(tolerance) / 30;
  }

  /** The cut-offs have been moved so often that they are now left where they are. */
  get escapes(): boolean {
    return this.widenings >= MOST_WIDENINGS;
  }

  /** A run on a mesh that resolves the packet at all times, with steps chosen on the way. */
  first(): Run {
    this.resolve(6, (model) => {
      const indicators = zeroIndicators(model);
      for (const u of [model.start, ...model.levels.slice(0, this.request.populations)])
        model.observer.raiseIndicators(u, indicators);
      return { model, indicators, steps: 0 };
    });
    const run = this.resolve(7, () => this.complete());
    if (!run.dipole || !meetsWall(run)) return run;
    this.dipole = false;
    return march(run.model, run.panels, { dipole: false, cutoffLimit: Infinity });
  }

  /** A run to the last time, on a larger domain if need be. Without panels the steps are chosen anew. */
  complete(given?: readonly TimePanel[]): Run {
    const { request, dipole, cutoffLimit } = this;
    for (;;) {
      const { model } = this;
      if (!given && (!this.planned || request.system.varying.length > 0)) this.planned = firstPanels(model);
      const panels = given ?? this.planned!.map((panel) => ({ ...panel }));
      const run = march(model, panels, { dipole, cutoffLimit: this.escapes ? Infinity : cutoffLimit });
      if (run.reached === 1) return run;
      this.widenings++;
      const share = Math.min(request.task.axes.length > 1 ? 0.5 : 1.5, 0.2 + 0.4 * (1 / run.reached - 1));
      const cuts = reachedCuts(run, cutoffLimit / 30, share);
      this.refine({ indicators: run.indicators, target: 3 * this.target, cuts });
    }
  }

  /** Makes the space finer everywhere. `excess` is the error over what is allowed, if that is known. */
  refineEverywhere(run: Run, excess: number): boolean {
    const { indicators } = run;
    const worst = largest(indicators);
    if (excess < Infinity && worst < 30 * this.target)
      this.target = Math.min(this.target, worst) * Math.max(0.02, Math.min(0.5, excess ** -0.5));
    // What comes back from a cut-off interferes with the rest, which is of first order in its amplitude.
    const cuts = reachedCuts(run, Math.min(this.cutoffLimit / 30, Math.max(this.tolerance, worst) / 10), 0.2);
    const degree = run.model.discrete.layout.degrees![0];
    if (degree >= degreesFor(this.request.task).highest)
      return this.refine({ indicators, target: Math.min(this.target, worst / 30), cuts });
    const target = excess < Infinity ? 3 * this.target : Infinity;
    return this.refine({ indicators, target, degree: degree + 2, cuts });
  }

  private get model(): SpatialModel {
    return (this.built ??= new SpatialModel(this.request, this.space.layout()));
  }

  private refine(marks: Marks): boolean {
    const changed = this.space.refine(marks);
    if (changed) this.built = undefined;
    return changed;
  }

  /** Cuts cells while that lowers the indicators well, or while they are so large that nothing is resolved. */
  private resolve<T extends Attempt>(mostSteps: number, attempt: (model: SpatialModel) => T): T {
    const { target } = this;
    let last: T;
    const stalled: StallRule = (history) => {
      const slow = history.length > 1 && history.at(-1)!.excess > history.at(-2)!.excess / 4;
      return slow && (largest(last.indicators) < UNRESOLVED || last.steps * last.model.stepCost > DEAR_COST);
    };
    adapt(
      { layout: () => this.model, refine: (marks: Marks) => this.refine(marks) },
      (model) => {
        last = attempt(model);
        const { indicators } = last;
        const result = { errors: [], unknowns: last.model.size, converged: true, notes: [] };
        return { result, excess: largest(indicators) / (2 * target), indicators: { indicators, target } };
      },
      { mostSteps, stalled, rethrow: true },
    );
    return last!;
  }
}
