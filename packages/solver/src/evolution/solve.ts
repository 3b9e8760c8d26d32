import { brief, InputError, largest } from "@kantor/base";
import type { Refiner, UniformStep } from "@kantor/fem";
import { NEEDS_SYMMETRY } from "../equation/checks.ts";
import { route } from "../problem/route.ts";
import type { Domain, Result } from "../types.ts";
import { allowedErrors, difference } from "./compare.ts";
import { converge, convergeSteps, type EstimatedRun } from "./converge.ts";
import { PacketGrid } from "./grid.ts";
import type { Run } from "./march.ts";
import { PacketMesh, type Marks } from "./mesh.ts";
import { ENERGY, nameColumns } from "./record.ts";
import { readRequest } from "./request.ts";
import type { EvolutionEquation, EvolutionOptions, EvolutionResult } from "./types.ts";

/** The `errors` of its result are those of the columns. */
type Reading = UniformStep<Result & { readonly estimated: EstimatedRun }>;

function toReading(estimated: EstimatedRun, tolerance: number, errorsCover: Result["errorsCover"]): Reading {
  const { run } = estimated;
  const errors = estimated.estimate.columns.map((error, k) => error + run.roundOff[k]);
  const allowed = allowedErrors(run, tolerance).with(ENERGY, Infinity);
  const converged = estimated.reason === undefined || errors.every((error, k) => error <= allowed[k]);
  const rounding = largest(run.roundOff.filter((error, k) => error > allowed[k] / 3));
  const beyond = `The tolerance is beyond double precision: round-off alone is ${rounding.toPrecision(2)}. Loosen it.`;
  const reason = converged ? undefined : rounding > 0 ? beyond : estimated.reason;
  const result = { converged, reason, errors, errorsCover, unknowns: run.model.size, notes: [], estimated };
  return { result, values: run.columns, errors, allowed };
}

/** A note on each side of the domain from which the packet comes back, unless the user has said what happens there. */
function reflections({ strips, model }: Run): string[] {
  const { task, loss } = model.request;
  return model.observer.edges.flatMap(({ name, cut, wall }, e) => {
    const { first, peak, arrival } = strips[e];
    if (loss?.layers.has(name) && !cut) {
      const leak = `Up to ${peak.toPrecision(1)} of the probability gets through the layer to the side "${name}"`;
      return peak < 1e-7 ? [] : [`${leak}, and may come back. Widen the layer or raise its strength.`];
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
  const { task, initial, step, loss, spectrum } = request;
  let reference: EstimatedRun | undefined;
  const routed = route<Reading["result"]>(task, {
    once: (layout) => toReading(convergeSteps(request, layout, reference?.run), task.tolerance, "algebraic"),
    adaptive(tolerance) {
      const space: Refiner<Marks> = task.mesh
        ? new PacketMesh(request)
        : new PacketGrid(request, [...("fields" in initial ? [initial] : []), ...spectrum.waves]);
      reference = converge(request, space, tolerance);
      return {
        last: toReading(reference, tolerance, "all"),
        refiner: { layout: (shape) => space.layout(shape), refine: () => false },
      };
    },
  });
  const { estimated, errors: found, ...outcome } = routed;
  const { run } = estimated;
  const { model } = run;
  const stepErrors = reference?.stepErrors;
  const totals = found.map((error, k) => error + (stepErrors?.columns[k] ?? 0));
  const errors = nameColumns(request, totals);
  const lastValues = run.columns.map((column) => column.at(-1)!);
  const own =
    reference && reference !== estimated ? reference.estimate.state + difference(run, reference.run).state : 0;

  const notes = [...spectrum.notes, ...reflections(run)];
  if (Math.abs(model.givenNorm - 1) > Math.max(1e-9, Math.min(1e-6, task.tolerance)))
    notes.unshift(`The initial state had the norm ${Number(model.givenNorm.toPrecision(10))}, and was normalised.`);
  if (loss) notes.push("The errors are those of the equation with its absorber: they leave out what that reflects.");
  if (stepErrors)
    notes.push("The step is fixed, so the tolerance holds for the mesh alone. The errors include that of the step.");
  else if (step !== undefined) notes.push("The step is fixed, and the errors leave out its own.");
  if (outcome.converged && !task.fixed && found[ENERGY] > allowedErrors(run, task.tolerance)[ENERGY])
    notes.push("The energy converges more slowly than the other measures, and its error is above the tolerance.");

  return {
    ...outcome,
    notes,
    ...nameColumns(request, lastValues),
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

/** Words for an evolution what is refused as it would be in an eigenvalue problem. */
const reworded = (message: string): string =>
  message
    .replace(NEEDS_SYMMETRY, 'An evolution needs a Hermitian operator. State a loss under "absorb".')
    .replace(
      /^In an eigenvalue problem (.*) Or solve a source problem\.$/,
      "In an evolution $1 Any other would feed the state, so that no norm is kept.",
    );

/** The solution of i du/dt = L(t) u from an initial state, by steps that keep its norm. */
export function solveEvolution(
  domain: Domain,
  equation: EvolutionEquation,
  options: EvolutionOptions,
): EvolutionResult {
  try {
    return evolve(domain, equation, options);
  } catch (error) {
    if (error instanceof InputError) error.message = reworded(error.message);
    throw error;
  }
}
