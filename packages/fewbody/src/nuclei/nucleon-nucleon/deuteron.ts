/*
 * ψ(k) = (s(k) O₀ + d(k) O₁) |1 m⟩ with O₀ = 1 and O₁ = S₁₂(k̂)/√8 (Veerasamy 2011, chapter 6). Traces over the triplet states
 * turn the Schrödinger equation into two radial equations.
 */
import { checkAccuracy, dot, range, reportProgress, type AccuracyOptions } from "@kantor/base/public";
import { factorizeDense, symmetricEigen } from "@kantor/linalg/public";
import { convergeSequence, type Pass, type Step } from "@kantor/numerics/public";
import { norm, product } from "../../dense.ts";
import { cosineGrid } from "../../momentum/amplitude/directions.ts";
import type { Interaction } from "../../momentum/amplitude/interaction.ts";
import { forceMoments, kernelMatrix } from "../../momentum/amplitude/kernel.ts";
import { planGrids, type AmplitudeGrid } from "../../momentum/amplitude/plan.ts";
import {
  combination,
  compose,
  IDENTITY,
  SPIN_SPIN,
  spinPair,
  TRIPLET,
  type SpinOperator,
} from "../../momentum/spin/operator.ts";
import { evaluator, spinTrace } from "../../momentum/spin/trace.ts";
import { BEAM, checkNucleons, DIRECTION_OPERATORS, directionAt, directionVectors } from "./operators.ts";
import type { DeuteronResult, NucleonSystem } from "./types.ts";

/** The traces are polynomials in cos γ of a degree below this. */
const RINGS = 7;

/** 2π tr P₁ O_α(k̂′) w_c O_β(k̂) / 3 at each ring, as [c][ring][α][β]. */
function ringTraces(): Float64Array {
  // The factor 1/√8 is left for later, so that the reduction is exact.
  const own = (k: string): SpinOperator[] => [IDENTITY, combination([3, spinPair(k)], [-1, SPIN_SPIN])];
  const traces = DIRECTION_OPERATORS.map((w) =>
    evaluator(own("out").flatMap((left) => own("in").map((right) => spinTrace(compose(TRIPLET, left, w, right))))),
  );
  const norms = [1, Math.sqrt(8), Math.sqrt(8), 8];
  const rings = cosineGrid(RINGS).points.map((x) => directionVectors(directionAt(x), BEAM));
  const values = traces.flatMap((at) => rings.flatMap((vectors) => at(vectors)));
  return Float64Array.from(values, ([re], j) => (2 * Math.PI * re) / (3 * norms[j % norms.length]));
}

interface DeuteronPass extends Pass {
  readonly wave: DeuteronResult["wave"];
}

type Eigenpair = { energy: number; state: Float64Array; roundOff: number };

/** The lowest eigenvalue, if it is negative. Inverse iteration rids it of the round-off that the highest momenta bring. */
function lowestPair(n: number, matrix: Float64Array): Eigenpair | undefined {
  const [shift] = symmetricEigen(n, matrix, { vectors: false }).values;
  if (shift >= 0) return undefined;
  const shifted = matrix.map((value, at) => (at % (n + 1) ? value : value - 1.001 * shift));
  const factors = factorizeDense(n, shifted);
  const state = new Float64Array(n).fill(1);
  let [energy, change] = [shift, 0];
  for (let step = 0; step < 8; step++) {
    factors.solve(state, 1);
    const length = norm(state);
    state.forEach((value, i) => (state[i] = value / length));
    const quotient = dot(state, product(n, 1, n, matrix, state));
    [energy, change] = [quotient, quotient - energy];
  }
  const diagonal = state.reduce((total, value, i) => total + value * value * Math.abs(matrix[i * (n + 1)]), 0);
  return energy < 0 ? { energy, state, roundOff: Math.abs(change) + 1e-12 * diagonal } : undefined;
}

function lowestState(force: Interaction, kinetic: number, traces: Float64Array, grid: AmplitudeGrid): DeuteronPass {
  const mesh = grid.mesh();
  const [momenta, weights] = [Array.from(mesh.points), Array.from(mesh.weights)];
  const size = 2 * momenta.length;
  const moments = forceMoments(force.between(momenta), momenta.length, cosineGrid(RINGS), grid.samples);
  const factors = range(size).map((i) => momenta[i >> 1] * Math.sqrt(weights[i >> 1]));
  const hamiltonian = kernelMatrix([moments], [traces], 2).map((value, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    return factors[i] * value * factors[j] + (i === j ? momenta[i >> 1] ** 2 : 0);
  });
  const lowest = lowestPair(size, hamiltonian);
  if (!lowest) return { values: [0, 0], wave: undefined };
  const { energy, state, roundOff } = lowest;
  const [s, d] = [0, 1].map((alpha) => momenta.map((_, a) => (Math.sign(state[0]) || 1) * state[2 * a + alpha]));
  const wave = (part: number[]): number[] => part.map((value, a) => value / factors[2 * a]);
  return {
    values: [kinetic * energy, dot(d, d)],
    errors: [kinetic * roundOff, 1e-13],
    wave: { momenta, weights, s: wave(s), d: wave(d) },
  };
}

/** The deuteron's energy, D-state probability and wave function. The default tolerance is 1e-6, with a floor of 1. */
export function solveDeuteron(system: NucleonSystem, options: AccuracyOptions = {}): DeuteronResult {
  const accuracy = checkAccuracy(options, 1e-6);
  const { kinetic, interactions } = checkNucleons(system, [0]);
  reportProgress("choosing the grids");
  // The energy is a small difference of the kinetic and the potential one.
  const [gridAt, traces] = [planGrids(interactions, 0, accuracy.tolerance / 30), ringTraces()];

  function step(level: number): Step<DeuteronPass> | undefined {
    const grid = gridAt(level);
    if (!grid) return undefined;
    const bytes = 8 * grid.count * (grid.count * (7 * RINGS + 24) + 7 * grid.samples) + 2 ** 23;
    return { unknowns: 2 * grid.count, bytes, solve: () => lowestState(interactions[0], kinetic, traces, grid) };
  }

  const { best, errors, ...verdict } = convergeSequence({ ...accuracy, step });
  if (!best.wave) {
    const reason = "No bound state was found: the force is too weak to bind a deuteron.";
    return { ...verdict, converged: false, reason, notes: [] };
  }
  const [energy, dStateProbability] = best.values;
  const [error, dStateProbabilityError] = errors;
  return { ...verdict, notes: [], energy, error, dStateProbability, dStateProbabilityError, wave: best.wave };
}
