import { range, reportProgress, withProgress } from "@kantor/base/public";
import { lagrange } from "@kantor/element/public";
import { gmres, multiply, type LinearSolveOptions, type SparseEntry } from "@kantor/linalg/public";
import { interval } from "@kantor/mesh/public";
import type { Complex, StepSize } from "@kantor/numerics/public";
import { functionSpace, solveEigen } from "@kantor/solver/public";
import { breakupAmplitudes, elasticElement, elasticWave } from "./amplitudes.ts";
import { exchangeOperator } from "./exchange.ts";
import { Line, weighted } from "./line.ts";
import { resolvents } from "./local.ts";
import type { NeutronDeuteronModel } from "./model.ts";
import type { PlaneDiscretisation } from "./plan.ts";
import { fade } from "./transform.ts";
import type { NeutronDeuteronResult } from "./types.ts";

/** What one discretisation gives. */
export interface Amplitudes extends Pick<NeutronDeuteronResult, "breakup" | "elasticWave"> {
  /** η exp(2iδ) */
  readonly element: Complex;
  /** What the iteration has left, relative to the source. */
  readonly residual: number;
}

/** Vectors that the iteration keeps, and the most steps that it takes. */
const RESTART = 100;
const MOST_STEPS = 300;
/** For each component; only the progress depends on it. */
const USUAL_STEPS = 10;
/** The share of the cut-off in y from which the exchange term fades out. */
const FADE_FROM = 0.4;

/** The size of a discretisation, from counts alone. Bytes go to the factors, the exchange weights and the iteration. */
export function sizeOf({ forces }: NeutronDeuteronModel, { x, y, degree }: PlaneDiscretisation): Required<StepSize> {
  const plane = ((x.edges.length - 1) * degree - 1) * ((y.edges.length - 1) * degree - 1);
  const factor = 16 * plane * (0.35 * degree ** 2 + 4.5 * Math.log2(plane));
  const strip = x.strip * y.strip * degree ** 2;
  const exchange = strip * (2 + x.strip / 4) * (8 * (degree + 1) ** 2 + 80);
  return { unknowns: forces.length * plane, bytes: forces.length * (factor + 16 * RESTART * strip) + exchange };
}

/** The deuteron's level, and φ > 0 at the nodes, on the same elements as the three-body wave. */
function deuteronOn(x: Line, potential: (x: number) => number): [level: number, values: Float64Array] {
  const space = functionSpace(interval(x.edges.slice(0, x.real + 1)), lagrange({ degree: x.degree }));
  const equation = { potential: ([place]: readonly number[]) => (place < x.edges[x.strip] ? potential(place) : 0) };
  const { values, states } = withProgress(undefined, () => solveEigen(space, equation, { count: 1 }));
  return [values[0], x.nodes.map((place, i) => (i < x.real * x.degree ? states[0].at([place]) : 0))];
}

/** Adds ∬ V χ v to a load on all nodes, from Σ ∫ V χ v dx at the nodes of the strip. */
function addLoad(x: Line, masses: readonly SparseEntry[], rows: Float64Array, load: Float64Array): void {
  const [width, stride] = [x.stripSize, x.nodes.length];
  for (const [j, l, value] of masses)
    for (let i = 0; i < width; i++) load[j * stride + i] += value * rows[l * width + i];
}

/**
 * With χ = B P U in the strip and the local resolvent G, the equations are χ + B P G V χ = B P φ sin qy.
 * A vector holds χ as [real or imaginary][component][y node][x node].
 */
export function solvePass(
  model: NeutronDeuteronModel,
  plan: PlaneDiscretisation,
  angles: readonly number[],
  tolerance: number,
  solving: LinearSolveOptions,
): Amplitudes {
  const { forces, recoupling, energy, momentum } = model;
  const [x, y] = [plan.x, plan.y].map((cells) => new Line(cells, plan.degree));
  const [size, count, end] = [x.stripSize * y.stripSize, forces.length, y.edges[y.strip]];
  const part = (vector: Float64Array, imaginary: number, component: number): Float64Array =>
    vector.subarray((imaginary * count + component) * size, (imaginary * count + component + 1) * size);

  const [level, deuteron] = deuteronOn(x, forces[0].at);
  // At a low energy, q² may be less than the error of that level.
  const total = energy > 0 ? energy : level + momentum ** 2;
  const pairForces = forces.map(({ at }) => at);
  const inverses = resolvents([x, y], pairForces, total, solving);
  const potentials = pairForces.map((at) => x.matrix(weighted(at)));
  const masses = y.entries(weighted((place) => fade(place, FADE_FROM * end, end)));
  const exchange = exchangeOperator(x, y);
  const wave = [0, 1].map(() => new Float64Array(x.nodes.length * y.nodes.length));
  const rows = new Float64Array(size);

  /** Puts G V χ of a component into `wave`. */
  const propagate = (vector: Float64Array, component: number): void => {
    wave.forEach((load, imaginary) => {
      multiply(y.stripSize, x.stripSize, x.stripSize, part(vector, imaginary, component), potentials[component], rows);
      addLoad(x, masses, rows, load.fill(0));
    });
    inverses[component](wave[0], wave[1]);
  };
  /** Adds B P of a component, which is in `wave`. */
  const addExchange = (target: Float64Array, component: number): Float64Array => {
    const exchanged = exchange(wave[0], wave[1]);
    recoupling.forEach((row, i) => {
      for (const imaginary of [0, 1]) {
        const own = part(target, imaginary, i);
        for (let at = 0; at < size; at++) own[at] += row[component] * exchanged[imaginary * size + at];
      }
    });
    return target;
  };

  for (let j = 0; j < y.stripSize; j++) {
    const sine = Math.sin(momentum * y.nodes[j]);
    deuteron.forEach((value, i) => (wave[0][j * x.nodes.length + i] = value * sine));
  }
  const stage = `the exchange term: ${sizeOf(model, plan).unknowns} unknowns`;
  let steps = 0;
  const map = (vector: Float64Array): Float64Array => {
    reportProgress(stage, Math.min(1, steps++ / (USUAL_STEPS * count)));
    const image = vector.slice();
    for (let component = 0; component < count; component++) {
      propagate(vector, component);
      addExchange(image, component);
    }
    return image;
  };
  const source = addExchange(new Float64Array(2 * count * size), 0);
  const { solution, residual } = gmres(map, source, { complex: true, tolerance, restart: RESTART, steps: MOST_STEPS });

  const exchanged = range(count).map((i) => Float64Array.from([...part(solution, 0, i), ...part(solution, 1, i)]));
  const strip = { model, x, y, deuteron, potentials, exchanged };
  propagate(solution, 0);
  const breakup = energy > 0 ? breakupAmplitudes(strip, angles) : [];
  return { element: elasticElement(strip), breakup, elasticWave: elasticWave(strip, wave), residual };
}
