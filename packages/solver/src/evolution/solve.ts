import { brief, largest, reportProgress } from "@kantor/base";
import type { Refiner, UniformStep } from "@kantor/fem";
import { route } from "../problem/route.ts";
import type { Domain, Result } from "../types.ts";
import { allowedErrors, difference } from "./compare.ts";
import { converge, convergeSteps, type EstimatedRun } from "./converge.ts";
import { PacketGrid } from "./grid.ts";
import { findSpectrum } from "./levels.ts";
import type { Run } from "./march.ts";
import { PacketMesh, type Marks } from "./mesh.ts";
import { ENERGY, nameColumns } from "./record.ts";
import { readRequest, type Request } from "./request.ts";
import { asEvolution } from "./system.ts";
import type { EvolutionEquation, EvolutionOptions, EvolutionResult } from "./types.ts";

/** Its `errors` are those of the columns. */
interface ColumnErrors extends Result {
  readonly estimated: EstimatedRun;
}

function toReading(
  estimated: EstimatedRun,
  tolerance: number,
  errorsCover: Result["errorsCover"],
): UniformStep<ColumnErrors> {
  const { run } = estimated;
  const errors = estimated.estimate.columns.map((error, k) => error + run.roundOff[k]);
  const allowed = allowedErrors(run, tolerance).with(ENERGY, Infinity);
  const converged = estimated.reason === undefined || errors.every((error, k) => error <= allowed[k]);
  const rounding = largest(run.roundOff.filter((error, k) => error > allowed[k] / 3));
  const reason =
    rounding > 0
      ? `The tolerance is beyond double precision: round-off alone is ${rounding.toPrecision(2)}. Loosen it.`
      : estimated.reason;
  const unknowns = run.model.size;
  const result = {
    converged,
    reason: converged ? undefined : reason,
    errors,
    errorsCover,
    unknowns,
    notes: [],
    estimated,
  };
  return { result, values: run.columns, errors, allowed };
}

/** A note on each side of the domain from which the packet comes back, unless the user has said what happens there. */
function reflections({ task, loss }: Request, { strips, model }: Run): string[] {
  return model.observer.edges.flatMap(({ name, cut, wall }, e) => {
    const { first, peak, arrival } = strips[e];
    if (loss?.layers.has(name) && !cut) {
      if (peak < 1e-7) return [];
      return [
        `Up to ${peak.toPrecision(1)} of the probability gets through the layer to the side "${name}", and may come back. Widen the layer or raise its strength.`,
      ];
    }
    const stated = !cut && task.operator.sides.some((side) => side.name === name || side.name === "default");
    const natural =
      !cut && !model.discrete.conditions.get(model.discrete.space.mesh.boundaries.get(name)![0])?.fixedOrders;
    // A state that starts at a side, or at the origin of a radius, was made for that wall.
    const meant = !cut && peak < 30 * first && (first > 1e-4 || wall === 0);
    if (stated || natural || meant || peak <= task.tolerance || (cut && arrival === undefined)) return [];
    const when = arrival === undefined || first > task.tolerance ? "from the start" : `by t = ${brief(arrival)}`;
    const mend = cut
      ? "Use a finite domain with absorbing layers."
      : 'If it stands for open space, make that end infinite or add absorbing layers; if it is a wall, state "dirichlet" for it.';
    return [`The packet reaches the side "${name}" ${when} and is reflected there. ${mend}`];
  });
}

function evolve(domain: Domain, equation: EvolutionEquation, options: EvolutionOptions): EvolutionResult {
  const request = readRequest(domain, equation, options);
  const { task, initial, step, loss } = request;
  reportProgress("finding the initial state");
  const spectrum = findSpectrum(domain, request);
  let reference: EstimatedRun | undefined;
  const {
    estimated,
    errors: found,
    ...outcome
  } = route<ColumnErrors>(task, {
    once: (layout) => toReading(convergeSteps(request, spectrum, layout, reference?.run), task.tolerance, "algebraic"),
    adaptive(tolerance) {
      const space: Refiner<Marks> = task.mesh
        ? new PacketMesh(request)
        : new PacketGrid(request, [...("fields" in initial ? [initial] : []), ...spectrum.waves]);
      reference = converge(request, spectrum, space, tolerance);
      return {
        last: toReading(reference, tolerance, "all"),
        refiner: { layout: (shape) => space.layout(shape), refine: () => false },
      };
    },
  });
  const { run } = estimated;
  const { model } = run;
  const stepErrors = reference?.stepErrors;
  const errors = nameColumns(
    request,
    found.map((error, k) => error + (stepErrors?.columns[k] ?? 0)),
  );
  const own =
    reference && reference !== estimated ? reference.estimate.state + difference(request, run, reference.run).state : 0;

  const notes = [...spectrum.notes, ...reflections(request, run)];
  if (Math.abs(model.givenNorm - 1) > Math.max(1e-9, Math.min(1e-6, task.tolerance)))
    notes.unshift(`The initial state had the norm ${Number(model.givenNorm.toPrecision(10))}, and was normalised.`);
  if (loss) notes.push("The errors are those of the equation with its absorber: they leave out what that reflects.");
  if (step !== undefined)
    notes.push(
      stepErrors
        ? "The step is fixed, so the tolerance holds for the mesh alone. The errors include that of the step."
        : "The step is fixed, and the errors leave out its own.",
    );
  if (outcome.converged && !task.fixed && found[ENERGY] > allowedErrors(run, task.tolerance)[ENERGY])
    notes.push("The energy converges more slowly than the other measures, and its error is above the tolerance.");

  return {
    ...outcome,
    notes,
    ...nameColumns(
      request,
      run.columns.map((column) => column.at(-1)!),
    ),
    normError: errors.norm,
    survivalError: errors.survival,
    energyError: errors.energy,
    absorbedError: errors.absorbed,
    channelPopulationErrors: errors.channelPopulations,
    populationErrors: errors.populations,
    observedErrors: errors.observed,
    history: {
      time: run.times,
      ...nameColumns(request, run.columns),
      ...(request.keepStates && { states: run.states.map((u) => model.solution(u)) }),
    },
    state: model.solution(run.state),
    stateError: estimated.estimate.state + own + (stepErrors?.state ?? 0) + run.roundOff[0],
    snapshots: run.snapshots.map(({ time, state }) => ({ time, state: model.solution(state) })),
    order: request.order,
    dipoleGauge: run.dipole,
    timeSteps: run.steps,
    factorizations: run.factorizations,
  };
}

/** The solution of i du/dt = L(t) u from an initial state, by steps that keep its norm. */
export function solveEvolution(
  domain: Domain,
  equation: EvolutionEquation,
  options: EvolutionOptions,
): EvolutionResult {
  return asEvolution(() => evolve(domain, equation, options));
}
