import { Argument, brief, InputError, largest, limits, wholeNumber } from "@kantor/base";
import { adapt, noProgress, type AdaptiveStep, type Estimated } from "@kantor/fem";
import type { Mesh } from "@kantor/mesh";
import type { Range } from "../../problem/domain.ts";
import type { Equation, Ranges } from "../../types.ts";
import type { Family } from "../fast/family.ts";
import { FastProblem } from "../fast/problem.ts";
import type { FastSpace } from "../fast/space.ts";
import type { FastStates } from "../fast/states.ts";
import { splitEquation } from "../split.ts";
import type { ParametricOptions, ParametricPoint, ParametricResult } from "../types.ts";
import { derivativesAt, type Derivatives } from "./derivatives.ts";
import { toPoints } from "./points.ts";

const KEYS = ["parameters", "count", "range", "tolerance", "memory", "fastGrid", "eigensolver", "linearSolver"];

/** Couplings converge more slowly than eigenvalues, so each step asks this much more of those. */
const TIGHTENING = 1000;
/** The coarse derivatives take steps of another length, so that the error of differentiation shows too. */
const OTHER_STEP = 0.7;
const STALLED = "the curves and couplings could not be made more accurate.";

/** The range in which differences are taken, and their first step. */
function readParameters({ parameters, range }: ParametricOptions): { range: Range; step: number } {
  const given = new Argument(parameters, ["parameters"]);
  if (!Array.isArray(parameters) || parameters.length === 0 || !parameters.every(Number.isFinite))
    given.fail("The parameters must be a list of finite numbers, such as [1, 2, 3].");
  const [least, most] = [Math.min, Math.max].map((pick) => parameters.reduce((a, b) => pick(a, b)));
  const size = most - least || Math.abs(most) || 1;
  const [from, to] = range ?? (least < most ? [least, most] : [least - size / 4, most + size / 4]);
  if (!(from <= least && most <= to && from < to))
    given.fail(`The parameters reach from ${least} to ${most}, but must lie in [${from}, ${to}].`);
  return { range: [from, to], step: Math.min(size, to - from) / 8 };
}

/** What the tolerance of an eigenvalue is relative to, as in `solveEigen`. */
const scaleOf = ({ values, kinetic, next }: FastStates, j: number): number =>
  Math.max(Math.abs(values[j]), Math.min(1, Math.max(kinetic[j], (next - values[0]) / values.length / 2)));

/** The fast problem with a state to spare, and as many more as make its last eigenspace whole at every parameter. */
function fastProblem(family: Family, options: ParametricOptions): FastProblem {
  const { parameters, count } = options;
  const z = parameters[parameters.length >> 1];
  const fast = new FastProblem(family, count + 1, z, options);
  const bound = fast.space.statesAt(z).values.filter((value) => value < fast.farPotential).length;
  if (bound < count) {
    const fault = `only ${bound} states lie below the continuum, but ${count} were asked for`;
    throw new InputError(`At ${family.along} = ${brief(z)} ${fault}.`, ["count"]);
  }
  const isCut = (states: FastStates): boolean =>
    states.next - states.values[count - 1] < 1e-4 * scaleOf(states, count - 1);
  for (; fast.space.count < count + 40; fast.keep(fast.space.count + 2)) {
    fast.space.prepare(parameters);
    if (!parameters.some((at) => isCut(fast.space.statesAt(at)))) break;
  }
  return fast;
}

/** The largest error of a point, on the scale of the tolerance. */
function relativeError(space: FastSpace, { parameter, errors, H, Q }: ParametricPoint): number {
  const size = (matrix: number[][]): number => Math.max(1, largest(matrix.flat()));
  const values = errors.values.map((error, j) => error / scaleOf(space.statesAt(parameter), j));
  return Math.max(...values, errors.H / size(H), errors.Q / size(Q));
}

function solveFamily(family: Family, options: ParametricOptions): ParametricResult {
  const { range, step } = readParameters(options);
  const { parameters } = options;
  const count = wholeNumber(options.count, "The number of states", 1, limits.channels, ["count"]);
  const fast = fastProblem(family, options);
  const { tolerance } = fast.space.task;
  const derivatives = (space: FastSpace, firstStep: number): Derivatives[] => {
    space.prepare(parameters);
    return parameters.map((z) => derivativesAt(space, z, range, firstStep, count));
  };
  const solve = (aim: number): AdaptiveStep<ParametricResult & Estimated, undefined> => {
    fast.space.prepare(parameters);
    const weighted = parameters.map((z) => {
      const states = fast.space.statesAt(z);
      return { z, weights: states.values.map((_, j) => (j < count ? 1 / (aim * scaleOf(states, j)) : 0)) };
    });
    fast.refineFor(weighted);
    const coarse = derivatives(fast.space, OTHER_STEP * step);
    const space = fast.enriched(weighted);
    const points = toPoints(space, options, derivatives(space, step), coarse);
    const errors = points.map((point) => relativeError(space, point));
    const result = { converged: true, points, errors, unknowns: space.size, notes: [] };
    return { result, excess: largest(errors) / tolerance, indicators: undefined };
  };

  let aim = tolerance;
  const refine = (): boolean => {
    aim = Math.max(aim / TIGHTENING, 1e-18);
    return !fast.exhausted;
  };
  const refiner = { layout: () => aim, refine, causes: { stalled: STALLED, exhausted: STALLED } };
  const policy = { mostSteps: 3, stalled: noProgress(1, 0.5) };
  const { converged, reason, points, unknowns, errors } = adapt(refiner, solve, policy);
  const details = `The results hold only to ${largest(errors).toPrecision(2)}. ${fast.failure ?? "Loosen the tolerance."}`;
  return { converged, reason: reason && `${reason} ${details}`, points, unknowns, notes: [] };
}

/** The lowest eigenvalues and eigenfunctions of an equation that depends on a parameter, with their derivatives and couplings. */
export function solveParametric(
  domain: Ranges | Mesh,
  equation: (parameter: number) => Equation,
  options: ParametricOptions,
): ParametricResult {
  new Argument(options).allow(KEYS);
  if (typeof equation !== "function")
    new Argument(equation, ["equation"]).expected("a function of the parameter, as in (z) => ({ potential })");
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
