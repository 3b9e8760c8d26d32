import { ConvergenceError, describeBytes, largest, reportProgress, sum } from "@kantor/base";
import { directionCount } from "@kantor/fem";
import { copyComplex, type ComplexArray } from "@kantor/linalg";
import { buildHamiltonian } from "./hamiltonian.ts";
import { magnusStepper } from "./magnus.ts";
import type { SpatialModel } from "./model.ts";
import { Pade } from "./pade.ts";
import { measure, NORM } from "./record.ts";
import { stepDoubling } from "./step-doubling.ts";
import type { TimePanel } from "./timeline.ts";

/** One pass through the time. */
export interface Run {
  readonly model: SpatialModel;
  readonly panels: readonly TimePanel[];
  readonly times: number[];
  /** [column][time] */
  readonly columns: number[][];
  /** For each column, the error that round-off may have made. */
  readonly roundOff: number[];
  readonly state: ComplexArray;
  readonly states: ComplexArray[];
  readonly snapshots: { time: number; state: ComplexArray }[];
  /** [cell][direction], the largest at any time; empty unless the run was watched. */
  readonly indicators: Float64Array;
  /** For each edge, the probability in its strip at the start and at its largest, and when it first became notable. */
  readonly strips: { first: number; peak: number; arrival?: number }[];
  /** The share of the time that was crossed: less than 1 if the packet met a cut-off. */
  readonly reached: number;
  readonly dipole: boolean;
  readonly steps: number;
  readonly factorizations: number;
}

interface MarchOptions {
  readonly dipole: boolean;
  /** If given, the indicators are watched, and the run ends once the amplitude at a cut-off exceeds this and the indicators. */
  readonly cutoffLimit?: number;
  /** By default as the request has it. */
  readonly keepStates?: boolean;
}

/** Steps between two looks at the indicators, and between two reports of progress. */
const STRIDE = 32;

export const countSteps = (panels: readonly TimePanel[]): number => sum(panels.map(({ steps }) => steps));

export const zeroIndicators = ({ discrete: { space } }: SpatialModel): Float64Array =>
  new Float64Array(space.mesh.cellCount * directionCount(space.mesh));

/** Crosses the panels. Steps that are 0 are chosen on the way. */
export function march(model: SpatialModel, panels: readonly TimePanel[], options: MarchOptions): Run {
  const { request, observer } = model;
  const { time, order, task } = request;
  const { dipole, cutoffLimit, keepStates = request.keepStates } = options;
  const hamiltonian = buildHamiltonian(model, dipole && order === 6);
  const pade = new Pade(model);
  const stepper = magnusStepper(hamiltonian, pade, order);
  const choose = stepDoubling(model, hamiltonian, stepper, panels.length);
  const planned = panels.every(({ steps }) => steps > 0) ? `${countSteps(panels)} steps` : "choosing steps";
  const activity = `${planned} with ${model.size} unknowns, about ${describeBytes(model.bytes)}`;

  const u = copyComplex(model.start);
  const times: number[] = [];
  const [columns, sizes, states]: [number[][], number[], ComplexArray[]] = [[], [], []];
  const snapshots = request.snapshots
    .slice(0, request.snapshots.length - sum(panels.map((panel) => panel.snapshots.length)))
    .map((at) => ({ time: at, state: model.start }));
  const indicators = cutoffLimit === undefined ? new Float64Array(0) : zeroIndicators(model);
  const strips: Run["strips"] = observer.strips(u).map((first) => ({ first, peak: first }));
  const record = (now: number): void => {
    const found = measure(model, hamiltonian, u, now);
    if (!found.values.every(Number.isFinite))
      throw new ConvergenceError(`The state is no longer finite at t = ${now}. Check the scale of the coefficients.`);
    times.push(now);
    found.values.forEach((value, k) => {
      (columns[k] ??= []).push(value);
      sizes[k] = Math.max(sizes[k] ?? 0, found.sizes[k]);
    });
    if (keepStates) states.push(copyComplex(u));
  };
  /** Whether the packet has met a cut-off. What is no larger than the error of the mesh may be only that error. */
  const look = (now: number, closely: boolean): boolean => {
    if (closely && cutoffLimit !== undefined) observer.raiseIndicators(u, indicators);
    if (closely) reportProgress(activity, (now - time[0]) / (time[1] - time[0]));
    let amplitude = 0;
    observer.strips(u).forEach((probability, e) => {
      const strip = strips[e];
      strip.peak = Math.max(strip.peak, probability);
      if (probability > Math.max(task.tolerance, 100 * strip.first)) strip.arrival ??= now;
      if (observer.edges[e].cut) amplitude = Math.max(amplitude, Math.sqrt(probability));
    });
    return cutoffLimit !== undefined && amplitude > cutoffLimit && amplitude > largest(indicators);
  };

  record(time[0]);
  if (cutoffLimit !== undefined)
    for (const level of model.levels.slice(0, request.populations)) observer.raiseIndicators(level, indicators);
  let [steps, stopped] = [0, look(time[0], true) ? time[0] : undefined];
  for (const panel of panels) {
    if (stopped !== undefined) break;
    if (panel.steps === 0) choose(panel, u);
    const step = (panel.to - panel.from) / panel.steps;
    // Very short steps carry the packet no way at all.
    const stride = Math.min(8, Math.ceil(panel.steps / 8 / STRIDE));
    for (let k = 1; k <= panel.steps && stopped === undefined; k++, steps++) {
      stepper(u, panel.from + (k - 1) * step, step, panel.shift);
      const now = panel.from + k * step;
      const closely = k === panel.steps || k % (stride * STRIDE) === 0;
      if ((closely || k % stride === 0) && look(now, closely)) stopped = now;
    }
    if (panel.sampled) record(panel.to);
    for (const at of panel.snapshots) snapshots.push({ time: at, state: copyComplex(u) });
  }
  const drift = request.loss ? 0 : largest(columns[NORM].map((norm) => norm - 1));
  const noise = 4 * drift + Number.EPSILON * (32 + 8 * Math.sqrt(pade.solves));
  return {
    model,
    panels,
    times,
    columns,
    roundOff: sizes.map((size) => size * noise),
    state: u,
    states,
    snapshots,
    indicators,
    strips,
    reached: stopped === undefined ? 1 : Math.min(0.999, (stopped - time[0]) / (time[1] - time[0])),
    dipole: hamiltonian.dipole !== undefined,
    steps,
    factorizations: pade.factorizations,
  };
}
