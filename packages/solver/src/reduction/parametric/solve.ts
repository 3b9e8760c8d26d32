import { Argument, brief, InputError, LimitError, limits, wholeNumber } from "@kantor/base";
import { toSolution, type Solution } from "@kantor/fem";
import type { Mesh } from "@kantor/mesh";
import type { Range } from "../../problem/domain.ts";
import type { Equation, Ranges } from "../../types.ts";
import { FastProblem, type Family, type FastStates } from "../fast/space.ts";
import { columnsOf, congruent, times } from "../matrices.ts";
import { splitEquation } from "../split.ts";
import type { CurveTable, ParametricOptions, ParametricPoint, ParametricResult } from "../types.ts";
import { degenerateGroups, derivativesAt, type Derivatives } from "./derivatives.ts";
import { continuedRotation, firstRotation, type Oriented } from "./signs.ts";

const KEYS = ["parameters", "count", "range", "tolerance", "memory", "fastGrid"];

/** The range in which differences are taken, and their first step. */
function readParameters({ parameters, range }: ParametricOptions): { range: Range; step: number } {
  if (!Array.isArray(parameters) || parameters.length === 0 || !parameters.every(Number.isFinite))
    throw new InputError("The parameters must be a list of finite numbers, such as [1, 2, 3].", ["parameters"]);
  const [least, most] = [Math.min, Math.max].map((pick) => parameters.reduce((a, b) => pick(a, b)));
  const size = most - least || Math.abs(most) || 1;
  const [from, to] = range ?? (least < most ? [least, most] : [least - size / 4, most + size / 4]);
  if (!(from <= least && most <= to && from < to))
    throw new InputError(`The parameters reach from ${least} to ${most}, but must lie in [${from}, ${to}].`, [
      "parameters",
    ]);
  return { range: [from, to], step: Math.min(size, to - from) / 8 };
}

const scaleOf = ({ values, kinetic, next }: FastStates, j: number): number =>
  Math.max(Math.abs(values[j]), Math.min(1, Math.max(kinetic[j], (next - values[0]) / values.length / 2)));

/** The fast problem with a state to spare, and as many more as make its last level whole at every parameter. */
function fastProblem(
  family: Family,
  { parameters, count, tolerance, memory, fastGrid }: ParametricOptions,
): FastProblem {
  const z = parameters[parameters.length >> 1];
  const fast = new FastProblem(family, count + 1, z, { tolerance, memory, fastGrid });
  if (fast.statesAt(z).values[count - 1] >= fast.farPotential) {
    const fault = `only ${fast.statesAt(z).values.filter((value) => value < fast.farPotential).length} states lie below the continuum`;
    throw new InputError(`At ${family.along} = ${brief(z)} ${fault}, but ${count} were asked for.`, ["count"]);
  }
  const isCut = (states: FastStates): boolean =>
    states.next - states.values[count - 1] < 1e-4 * scaleOf(states, count - 1);
  for (; fast.count < count + 40; fast.keep(fast.count + 2)) {
    fast.prepare(parameters);
    if (!parameters.some((at) => isCut(fast.statesAt(at)))) break;
  }
  return fast;
}

/** How far H or Q differs between two spaces, in sums over degenerate groups, on which the choice of states has no effect. */
function distance(n: number, a: Float64Array, b: Float64Array, groups: readonly (readonly [number, number])[]): number {
  let most = 0;
  for (const [top, bottom] of groups) {
    for (const [left, right] of groups) {
      let [first, second] = [0, 0];
      for (let i = top; i < bottom; i++)
        for (let k = i * n + left; k < i * n + right; k++) [first, second] = [first + a[k] ** 2, second + b[k] ** 2];
      most = Math.max(most, Math.abs(Math.sqrt(first) - Math.sqrt(second)));
    }
  }
  return most;
}

/** All points on the present space, judged against the derivatives on a coarser one. */
function toPoints(
  fast: FastProblem,
  options: ParametricOptions,
  fine: Derivatives[],
  coarse: Derivatives[],
): ParametricPoint[] {
  const [n, { parameters, count }] = [fast.count, options];
  const { space, layout } = fast.discrete;
  const functions = (block: Float64Array): Solution[] =>
    columnsOf(block, n)
      .slice(0, count)
      .map((vector) => toSolution(space, vector, fast.task.frame, layout.rule));
  const rows = (matrix: Float64Array): number[][] =>
    Array.from({ length: count }, (_, i) => [...matrix.subarray(i * n, i * n + count)]);
  let last: Oriented | undefined;
  return parameters.map((z, k) => {
    const { block, derivative, slopes, H, Q, clusters } = fine[k];
    const turn = last ? continuedRotation(fast, last, { z, block, groups: clusters }, count) : firstRotation(n, block);
    last = { z, block: times(n, block, turn) };
    const states = fast.statesAt(z);
    const errors = fast.errorsOf(states).map((error, j) => error + states.noise[j]);
    const groups = degenerateGroups(states, errors).filter(([first]) => first < count);
    const errorOf = (own: Float64Array, other: Float64Array): number =>
      3 * distance(n, own, other, groups) + 5e-13 * Math.max(...rows(own).map((row) => Math.hypot(...row)));
    return {
      parameter: z,
      values: states.values.slice(0, count),
      slopes: slopes.slice(0, count),
      H: rows(congruent(n, H, turn)),
      Q: rows(congruent(n, Q, turn)),
      errors: { values: errors.slice(0, count), H: errorOf(H, coarse[k].H), Q: errorOf(Q, coarse[k].Q) },
      states: functions(last.block),
      derivatives: functions(times(n, derivative, turn)),
    };
  });
}

function solveFamily(family: Family, options: ParametricOptions): ParametricResult {
  const { range, step } = readParameters(options);
  const { parameters } = options;
  const count = wholeNumber(options.count, "The number of states", 1, limits.channels, ["count"]);
  const fast = fastProblem(family, options);
  const { tolerance } = fast.task;
  const derivatives = (shrink: number): Derivatives[] => {
    fast.prepare(parameters);
    return parameters.map((z) => {
      const wanted = degenerateGroups(fast.statesAt(z), fast.errorsOf(fast.statesAt(z))).find(
        ([, end]) => end >= count,
      )![1];
      return derivativesAt(fast, z, range, shrink * step, wanted);
    });
  };
  let best: { points: ParametricPoint[]; unknowns: number; excess: number } | undefined;
  let mend = "Loosen it.";
  try {
    for (let aim = tolerance; aim >= 1e-6 * tolerance; aim /= 1000) {
      const costs = (z: number): number[] =>
        fast
          .statesAt(z)
          .values.map((_, j) => (j < count ? 1 / (Math.max(aim, 1e-18) * scaleOf(fast.statesAt(z), j)) : 0));
      fast.prepare(parameters);
      const probes = parameters.map((z) => ({ z, costs: costs(z) }));
      fast.adapt(probes);
      // The errors of H and Q are their change with a richer space and other steps.
      const coarse = derivatives(0.7);
      fast.enrich(probes);
      const points = toPoints(fast, options, derivatives(1), coarse);
      const excesses = points.map(({ parameter, errors, H, Q }) => {
        const size = (matrix: number[][]): number =>
          Math.max(1, ...matrix.map((row) => Math.max(...row.map(Math.abs))));
        const values = errors.values.map((error, j) => error / scaleOf(fast.statesAt(parameter), j));
        return Math.max(...values, errors.H / size(H), errors.Q / size(Q)) / tolerance;
      });
      const [excess, before] = [excesses.reduce((a, b) => Math.max(a, b)), best?.excess ?? Infinity];
      if (!best || excess < before) best = { points, unknowns: fast.size, excess };
      if (excess <= 1 || excess > 0.5 * before || fast.exhausted) break;
      fast.restore();
    }
  } catch (error) {
    if (!best || !(error instanceof LimitError)) throw error;
    mend = error.message;
  }
  const { points, unknowns, excess } = best!;
  const missed = `The tolerance was not reached: the curves and couplings hold only to ${(excess * tolerance).toPrecision(2)}. ${mend}`;
  return { converged: excess <= 1, reason: excess <= 1 ? undefined : missed, points, unknowns, notes: [] };
}

/** The lowest levels and states of an equation that depends on a parameter, with their derivatives and couplings. */
export function solveParametric(
  domain: Ranges | Mesh,
  equation: (parameter: number) => Equation,
  options: ParametricOptions,
): ParametricResult {
  new Argument(options).allow(KEYS);
  if (typeof equation !== "function")
    throw new InputError("The equation must be a function of the parameter, as in (z) => ({ potential }).", [
      "equation",
    ]);
  return solveFamily({ domain, at: equation, along: "the parameter", movingWeight: true }, options);
}

/** The same for the fast problem of an equation in all coordinates, with the coordinate `along` as the parameter. */
export function adiabaticCurves(
  domain: Ranges,
  equation: Equation,
  options: Omit<ParametricOptions, "range"> & { readonly along: string },
): ParametricResult {
  new Argument(options).allow(["along", ...KEYS.filter((key) => key !== "range")]);
  const split = splitEquation(domain, equation, options.along);
  return solveFamily(split, { ...options, range: split.slice.range });
}

/** A row for each parameter: the curves, H on and above its diagonal, Q above it, and the largest error of each kind. */
export function curveTable({ points }: ParametricResult, parameter = "parameter"): CurveTable {
  const indices = points[0].values.map((_, j) => j);
  const pairs = (offset: number): number[][] => indices.flatMap((i) => indices.slice(i + offset).map((j) => [i, j]));
  const named = (name: string, offset: number): string[] => pairs(offset).map(([i, j]) => `${name}${i + 1}_${j + 1}`);
  return {
    headings: [
      parameter,
      ...indices.map((j) => `curve${j + 1}`),
      ...named("H", 0),
      ...named("Q", 1),
      "curveError",
      "HError",
      "QError",
    ],
    rows: points.map(({ parameter: z, values, H, Q, errors }) => [
      z,
      ...values,
      ...pairs(0).map(([i, j]) => H[i][j]),
      ...pairs(1).map(([i, j]) => Q[i][j]),
      Math.max(...errors.values),
      errors.H,
      errors.Q,
    ]),
  };
}
