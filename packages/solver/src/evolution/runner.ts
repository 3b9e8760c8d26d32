import { largest, range } from "@kantor/base";
import { sampleField } from "@kantor/fem";
import type { Spectrum } from "./levels.ts";
import { march, zeroIndicators, type Run } from "./march.ts";
import { degreesFor, type Stage } from "./mesh.ts";
import { SpatialModel } from "./model.ts";
import type { Request } from "./request.ts";
import { planPanels, type TimePanel } from "./timeline.ts";

const MOST_WIDENINGS = 24;

/** Panels for a mesh, with some of its quadrature points to watch the coefficients at. */
export function firstPanels(request: Request, { observer: { patches } }: SpatialModel): TimePanel[] {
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
export const meetsWall = ({ strips, model: { observer, discrete } }: Run): boolean =>
  strips.length < 2 * discrete.space.mesh.dimension ||
  strips.some(({ peak }, e) => !observer.edges[e].cut && peak > 1e-9);

/** Makes runs on a stage, and improves the stage by what they show. */
export class Runner {
  /** The largest indicator that a cell may have. Means converge twice as fast as the state, whose error is far below its indicator. */
  target: number;
  private readonly request: Request;
  private readonly spectrum: Spectrum;
  private readonly stage: Stage;
  private readonly tolerance: number;
  /** The amplitude at a cut-off that ends a run. */
  private readonly cutoffLimit: number;
  private dipole = true;
  private widenings = 0;
  private planned?: TimePanel[];

  constructor(request: Request, spectrum: Spectrum, stage: Stage, tolerance: number) {
    [this.request, this.spectrum, this.stage, this.tolerance] = [request, spectrum, stage, tolerance];
    this.target = Math.min(1e-3, tolerance ** 0.55);
    this.cutoffLimit = Math.sqrt(tolerance) / 30;
  }

  /** The cut-offs have been moved so often that they are now left where they are. */
  get escapes(): boolean {
    return this.widenings >= MOST_WIDENINGS;
  }

  /** A run on a mesh that resolves the packet at all times, with steps chosen on the way. */
  first(): Run {
    const { request, spectrum } = this;
    let start: SpatialModel | undefined = this.resolve(5, () => {
      const model = this.build();
      const indicators = zeroIndicators(model);
      for (const u of [model.start, ...model.levels.slice(0, request.populations)])
        model.observer.raiseIndicators(u, indicators);
      return { model, indicators, steps: 0 };
    }).model;
    const run = this.resolve(6, () => {
      const model = start ?? this.build();
      start = undefined;
      return this.complete(model);
    });
    if (!run.dipole || !meetsWall(run)) return run;
    this.dipole = false;
    return march(request, spectrum, run.model, { panels: run.panels, dipole: false, cutoffLimit: Infinity });
  }

  /** A run to the last time, on a larger domain if need be. Without panels the steps are chosen anew. */
  complete(model: SpatialModel, given?: readonly TimePanel[]): Run {
    const { request, spectrum, dipole, cutoffLimit } = this;
    for (; ; model = this.build()) {
      if (!given && (!this.planned || request.system.varying.length > 0)) this.planned = firstPanels(request, model);
      const panels = given ?? this.planned!.map((panel) => ({ ...panel }));
      const run = march(request, spectrum, model, {
        panels,
        dipole,
        cutoffLimit: this.escapes ? Infinity : cutoffLimit,
      });
      if (run.reached === 1) return run;
      this.widenings++;
      this.stage.split(run.indicators, 3 * this.target);
      this.widen(
        run,
        cutoffLimit / 30,
        Math.min(request.task.axes.length > 1 ? 0.5 : 1.5, 0.2 + 0.4 * (1 / run.reached - 1)),
      );
    }
  }

  /** The same steps on a mesh that is finer everywhere. `excess` is the error over what is allowed, if that is known. */
  finer(run: Run, excess: number): Run {
    const { stage } = this;
    const indicator = largest(run.indicators);
    if (excess < Infinity && indicator < 30 * this.target)
      this.target = Math.min(this.target, indicator) * Math.max(0.02, Math.min(0.5, excess ** -0.5));
    if (stage.degree < degreesFor(this.request.task).highest) {
      stage.degree += 2;
      if (excess < Infinity) stage.split(run.indicators, 3 * this.target);
    } else stage.split(run.indicators, Math.min(this.target, indicator / 30));
    // What comes back from a cut-off interferes with the rest, which is of first order in its amplitude.
    this.widen(run, Math.min(this.cutoffLimit / 30, Math.max(this.tolerance, indicator) / 10), 0.2);
    return this.complete(this.build(), run.panels);
  }

  private build(): SpatialModel {
    return new SpatialModel(this.request, this.spectrum, this.stage.layout());
  }

  private widen({ strips, model }: Run, least: number, share: number): void {
    model.observer.edges.forEach(({ cut, axis, end }, e) => {
      if (cut && Math.sqrt(strips[e].peak) > least) this.stage.widen(axis, end, share);
    });
  }

  /** Refines while that lowers the indicators well, or while they are so large that nothing is resolved. */
  private resolve<T extends Pick<Run, "indicators" | "model" | "steps">>(rounds: number, attempt: () => T): T {
    let [found, before] = [attempt(), Infinity];
    for (let round = 0; round < rounds; round++) {
      const indicator = largest(found.indicators);
      const dear = found.steps * found.model.analysis.factorEntries > 1e7;
      const stalled = indicator > before / 4 && (indicator < 0.01 || dear);
      if (indicator <= 2 * this.target || stalled || !this.stage.split(found.indicators, this.target)) break;
      [found, before] = [attempt(), indicator];
    }
    return found;
  }
}
