import { largest, range, sum } from "@kantor/base";
import { costToConverge, evaluateField } from "@kantor/fem";
import { argument, distance, plus, polar, times, type Complex } from "@kantor/numerics";
import { computedWave } from "./initial.ts";
import type { Run } from "./march.ts";
import { ENERGY, NORM } from "./record.ts";

/** Errors of each column, and of the last state. */
export interface Errors {
  readonly columns: number[];
  readonly state: number;
}

/** Points at which the states on two meshes are compared. */
const MOST_POINTS = 1500;

/** The norm of the difference between the last states of two runs. */
function stateChange({ model, state }: Run, other: Run): number {
  if (model === other.model) return model.distance(state, other.state);
  const { task } = model.request;
  const { fields } = computedWave(other.model.solution(other.state), task);
  const { cells } = model.observer;
  const [d, n] = [task.axes.length, task.operator.channels];
  const stride = Math.ceil((cells.length * cells[0].weights.length * n) / MOST_POINTS);
  const pairs: { weight: number; u: Complex; v: Complex }[] = [];
  for (const at of cells) {
    const chosen = range(at.weights.length).filter((q) => (q * 0.6180339887 + at.cell * 0.7548776662) % 1 < 1 / stride);
    const points = Float64Array.from(chosen.flatMap((q) => [...at.points.subarray(q * d, (q + 1) * d)]));
    const [re, im] = fields.map((field) => evaluateField(field, points, chosen.length));
    const own = model.observer.values(at, state);
    chosen.forEach((q, k) => {
      for (let c = 0; c < n; c++) {
        const u: Complex = [own[2 * q * n + c], own[(2 * q + 1) * n + c]];
        pairs.push({ weight: at.weights[q] * stride, u, v: [re[k * n + c], im[k * n + c]] });
      }
    });
  }
  // The two may differ by a phase, as a computed level has none of its own.
  const overlaps = pairs.map(({ weight, u, v }) => times(u, [weight * v[0], -weight * v[1]]));
  const phase = polar(1, argument(overlaps.reduce(plus, [0, 0])));
  return Math.sqrt(sum(pairs.map(({ weight, u, v }) => weight * distance(u, times(phase, v)) ** 2)));
}

/** How far two runs differ at worst over the whole history, so that an accidental agreement at one time does not count. */
export const difference = (run: Run, other: Run): Errors => ({
  columns: run.columns.map((column, k) => largest(column.map((value, i) => value - other.columns[k][i]))),
  state: stateChange(run, other),
});

export const scaled = ({ columns, state }: Errors, factor: number): Errors => ({
  columns: columns.map((error) => error * factor),
  state: state * factor,
});

export const added = (a: Errors, b: Errors): Errors => ({
  columns: a.columns.map((error, k) => error + b.columns[k]),
  state: a.state + b.state,
});

export const uniformErrors = ({ columns }: Run, size: number): Errors => ({
  columns: columns.map(() => size),
  state: size,
});

/** What could be changed by the part of the packet at the cut-offs, and by that of the initial state which the mesh misses. */
export function cutErrors({ strips, model: { observer, missed }, columns }: Run): Errors {
  const atCuts = strips.reduce((total, { peak }, e) => total + (observer.edges[e].cut ? peak : 0), 0);
  const probability = atCuts + (missed > 1e-13 ? missed : 0);
  const first = columns.length - observer.sizes.length;
  const size = (k: number): number => (k >= first ? observer.sizes[k - first] : k === ENERGY ? largest(columns[k]) : 1);
  return {
    columns: columns.map((column, k) => (k !== NORM && largest(column) > 0 ? 2 * probability * size(k) : 0)),
    state: Math.sqrt(probability),
  };
}

export const allowedErrors = ({ columns }: Run, tolerance: number): number[] =>
  columns.map((column) => tolerance * Math.max(1, Math.abs(column.at(-1)!)));

/** The largest ratio of an error to what refinement can aim for. The energy of a rough state lags, and may be left out. */
export function excessOf({ columns }: Errors, run: Run, tolerance: number, energy: boolean): number {
  const aims = allowedErrors(run, tolerance).map((allowed, k) =>
    Math.max(allowed - run.roundOff[k], 2 * run.roundOff[k]),
  );
  return largest(columns.map((error, k) => (k === ENERGY && !energy ? 0 : error / aims[k])));
}

const MOST_ROUNDS = 15;
/** An error that no longer halves below this is round-off. */
const ROUND_OFF = 3e-12;
/** The cost of a run is its steps times the entries of a factor. A cheap one is worth trying whatever the rate. */
const [CHEAP_COST, MODEST_COST, MOST_COST] = [3e7, 1e9, 3e9];

/** The rounds of one kind of refinement. */
export class Rounds {
  private readonly rounds: { excess: number; cost: number }[] = [];

  /** In the first rounds the energy must meet the tolerance too. */
  get includeEnergy(): boolean {
    return this.rounds.length < 3;
  }

  /** Adds a round, whose `excess` leaves the energy out. True if no affordable number of further rounds would do. */
  add(excess: number, run: Run, tolerance: number): boolean {
    const [count, last, earlier] = [this.rounds.length, this.rounds.at(-1), this.rounds.at(-2)];
    const cost = run.steps * run.model.stepCost;
    this.rounds.push({ excess, cost });
    if (excess <= 1 || !last) return false;
    if (count >= MOST_ROUNDS || (excess * tolerance < ROUND_OFF && excess > last.excess / 2)) return true;
    if (!earlier || cost < CHEAP_COST) return false;
    // An error of the size of the values themselves has yet to begin its fall.
    if (excess * tolerance > 0.03 && cost < MODEST_COST && count < 6) return false;
    return !(costToConverge(earlier, { excess, cost }) < Math.max(MOST_COST, 30 * cost));
  }
}
