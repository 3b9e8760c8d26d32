import { InputError } from "@kantor/base";
import {
  adapt,
  directionCount,
  dualErrors,
  findPoint,
  toSolution,
  totals,
  worstIndicators,
  type AdaptiveStep,
  type Point,
  type UniformStep,
} from "@kantor/fem";
import type { Discrete } from "../equation/discretise.ts";
import { cutoffErrors } from "../estimate/cutoff.ts";
import { dualLoads, largestValue, MOST_DUALS, scatteredPoints, valuesAt } from "../estimate/probes.ts";
import { linearSystem } from "../solve/linear.ts";
import type { Domain, Equation, SourceOptions, SourceResult, WeakEquation } from "../types.ts";
import { route } from "./route.ts";
import { startFor } from "./start.ts";
import { discretiseWithin, readTask, type Task } from "./task.ts";

type SourceStep = AdaptiveStep<SourceResult> & UniformStep<SourceResult>;

/** Solves on one space. The tolerance is checked at `points`; they are the user's probes if `reported`, or else it is checked everywhere too. */
function solveOnce(
  task: Task,
  discrete: Discrete,
  points: readonly Point[],
  reported: boolean,
  tolerance: number,
  estimate: boolean,
): SourceStep {
  const { space } = discrete;
  const places = points.map((point, p) => {
    try {
      return findPoint(space.mesh, task.frame, point);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Probe ${p + 1}: ${error.message}`, ["probes", p]) : error;
    }
  });
  const system = linearSystem(discrete, task);
  const { vector, correction } = system.primal();
  const values = places.flatMap((place) => valuesAt(space, place, vector));
  const largest = largestValue(space, vector);
  const floor = Math.min(1, largest) || 1;
  const allowed = values.map((value) => tolerance * Math.max(Math.hypot(...value), floor));
  // The duals are scaled to stay of order one.
  const unit = tolerance * floor;
  const duals = system.respond(
    dualLoads(
      space,
      places,
      allowed.map((error) => error / unit),
    ),
  );
  const { local, noise, pointwise } = dualErrors(discrete, vector, duals, estimate);
  const cutoffs = cutoffErrors(discrete, [vector, ...duals], [0, ...duals.map(() => 0)]);
  const cutoffError = (energy: readonly number[], v: number): number => 4 * Math.sqrt(energy[0] * energy[v + 1]);
  const estimated = totals(local.errors, duals.length).map((error, v) =>
    estimate ? cutoffs.reduce((sum, { energy }) => sum + cutoffError(energy, v), error) : 0,
  );
  const algebraic = places
    .flatMap((place) => valuesAt(space, place, correction))
    .map((change) => Math.hypot(...change));
  const rounding = values.map(
    (value, i) =>
      algebraic[i] + 16 * Number.EPSILON * Math.hypot(...value) + (noise[i % MOST_DUALS] * allowed[i]) / unit,
  );
  const errors = rounding.map((error, i) => error + (estimated[i % MOST_DUALS] * allowed[i]) / unit);

  const noisiest = rounding.reduce((most, error, i) => Math.max(most, error / allowed[i]), 0);
  const aim = unit * Math.max(1 - noisiest, 1 / 4, noisiest / 4);
  const count = estimate ? space.mesh.cellCount * directionCount(space.mesh) : 0;
  const { errors: indicators, decays } = worstIndicators(
    local,
    duals.map(() => aim),
    count,
  );
  let excess = Math.max(...estimated) / aim;
  const everywhere = tolerance * Math.max(largest, floor);
  for (let place = 0; !reported && place < count; place++) {
    const share = pointwise.errors[place] / everywhere;
    if (share > Math.max(0.5, indicators[place])) [indicators[place], decays[place]] = [share, pointwise.decays[place]];
    excess = Math.max(excess, share);
  }
  const cuts = new Map(
    cutoffs.map(({ side, energy, decayLength }) => [
      side,
      { share: Math.max(...duals.map((_, v) => cutoffError(energy, v))) / aim, decayLength: decayLength[0] },
    ]),
  );

  const beyond = estimate && excess <= 1 && errors.some((error, i) => error > allowed[i]);
  const listed = reported ? values : [];
  const result: SourceResult = {
    converged: !beyond,
    reason: beyond
      ? `The tolerance is beyond double precision: round-off alone is ${Math.max(...rounding).toPrecision(2)}. Loosen it.`
      : undefined,
    values: listed.map(([real]) => real),
    imaginaryValues: space.parts > 1 ? listed.map(([, imaginary]) => imaginary) : undefined,
    errors: errors.slice(0, listed.length),
    errorsCover: estimate ? "all" : "algebraic",
    solution: toSolution(space, vector, task.frame, discrete.layout.rule),
    unknowns: space.size * space.channels,
    notes: [],
  };
  const growing = [...cuts.values()].some(({ share }) => share > excess / 10);
  return { result, values, errors, allowed, excess, growing, indicators: { errors: indicators, decays, cuts } };
}

/** The solution u of L u = f. */
export function solveSource(
  domain: Domain,
  equation: Equation | WeakEquation,
  options: SourceOptions = {},
): SourceResult {
  const task = readTask("source", domain, equation, options, ["probes", "linearSolver"]);
  const { probes = [] } = options;
  const d = task.axes.length;
  if (!Array.isArray(probes))
    throw new InputError("The probes must be a list of points, such as [[0.25], [0.5]].", ["probes"]);
  probes.forEach((probe: Point, p) => {
    const inside = task.ranges?.every(([from, to], a) => probe?.[a] >= from && probe[a] <= to) ?? true;
    if (probe?.length === d && Array.from(probe).every(Number.isFinite) && inside) return;
    const fault =
      probe?.length === d ? "lies outside the domain" : `must be a list of ${d} coordinate${d > 1 ? "s" : ""}`;
    throw new InputError(`Probe ${p + 1}, [${String(probe)}], ${fault}.`, ["probes", p]);
  });
  let points: readonly Point[] = probes;
  const solve = (discrete: Discrete, tolerance: number, estimate: boolean): SourceStep => {
    if (points.length === 0) points = scatteredPoints(discrete.space.mesh);
    return solveOnce(task, discrete, points, probes.length > 0, tolerance, estimate);
  };
  return route(task, {
    once: (layout) => solve(discretiseWithin(task, layout), task.tolerance, false),
    adaptive(tolerance) {
      const { refiner } = startFor(task, { probes }, tolerance);
      let last: SourceStep | undefined;
      const result = adapt(refiner, (layout) => (last = solve(discretiseWithin(task, layout), tolerance, true)));
      return { last: { ...last!, result }, refiner };
    },
  });
}
