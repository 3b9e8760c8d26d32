import { largest } from "@kantor/base";
import type { AdaptiveStep, UniformStep } from "@kantor/fem";
import { cutoffErrors } from "../estimate/cutoff.ts";
import type { Result } from "../types.ts";
import { exteriorErrors, meshErrors } from "./estimate.ts";
import type { LineMatrices } from "./matrices.ts";
import { allowedErrors, observe, openRows, sizesOf, SMALLEST } from "./observables.ts";
import { respond, type Incidence } from "./system.ts";
import type { ScatteringResult } from "./types.ts";
import { waveFunctions } from "./waves.ts";

/** Amplitudes with their errors. What follows from them is worked out once those errors are final. */
export interface Solved extends Result {
  /** The error that the tolerance allows each amplitude. */
  readonly allowed: readonly number[];
  finish(errors: number[]): Omit<ScatteringResult, "converged" | "errorsCover" | "unknowns">;
}

/** The result, with the given errors of the amplitudes. */
export function toResult(solved: Solved, errors: number[]): ScatteringResult {
  const { converged, reason, errorsCover, unknowns } = solved;
  return { converged, reason, ...solved.finish(errors), errorsCover, unknowns };
}

export interface ScatteringStep extends AdaptiveStep<Solved>, UniformStep<Solved> {
  /** The largest share of an allowed error that the matching radii take. */
  readonly matching: number;
}

/** Solves at one energy on one mesh. Without `estimate`, the errors leave out that of the mesh. */
export function solveOnce(at: Incidence, matrices: LineMatrices, tolerance: number, estimate: boolean): ScatteringStep {
  const { boundaries, energy } = at;
  const { discrete } = matrices;
  const response = respond(at, matrices, ({ amplitudes, changes }) => {
    const allowed = allowedErrors(boundaries, openRows(boundaries, amplitudes), tolerance);
    return sizesOf(openRows(boundaries, changes)).every((change, k) => change <= allowed[k] / 30);
  });
  const X = openRows(boundaries, response.amplitudes);
  const allowed = allowedErrors(boundaries, X, tolerance);
  const shareOf = (errors: Float64Array): number => largest(errors.map((error, k) => error / allowed[k]));
  const mesh = meshErrors(matrices, response, allowed, estimate);
  const [algebraic, sizes] = [sizesOf(openRows(boundaries, response.changes)), sizesOf(X)];
  const noise = exteriorErrors(response, ["noise"]).map(
    (error, k) => error + mesh.noise[k] + algebraic[k] + 8 * Number.EPSILON * sizes[k] + SMALLEST / 1e3,
  );
  const matching = exteriorErrors(response, ["series", "misfit"]);
  const { vectors, duals } = response;
  const both = duals === vectors ? vectors : [...vectors, ...duals];
  const energies = both.map(() => energy);
  const leaks = (estimate ? cutoffErrors(discrete, both, energies) : []).map((leak) => ({
    ...leak,
    errors: allowed.map(
      (_, k) => 2 * Math.sqrt(leak.energy[k % X.rows]) * Math.sqrt(leak.energy.at(Math.floor(k / X.rows) - X.rows)!),
    ),
  }));
  const refinable = mesh.discretisation.map((error, k) => leaks.reduce((sum, leak) => sum + leak.errors[k], error));
  const errors = Array.from(refinable, (error, k) => error + noise[k] + matching[k]);

  // Refinement aims for what the other errors leave, and does not go far below them.
  const fixed = shareOf(noise) + shareOf(matching);
  const aim = Math.max(1 - fixed, 1 / 4, fixed / 4);
  const excess = shareOf(refinable) / aim;
  const cuts = new Map(
    leaks.map((leak) => [leak.side, { share: shareOf(leak.errors) / aim, decayLength: leak.decayLength[0] }]),
  );
  // Phase shifts are measured against waves of an order that is itself read from the tail.
  const entrances = boundaries
    .map(({ exterior }) => exterior.waves.slice(0, exterior.open))
    .filter((waves) => waves.length > 0);
  const turning =
    entrances.length > 1 ? 0 : (Math.PI * largest(entrances[0].map(({ uncertainty }) => uncertainty))) / tolerance;
  const beyond = excess <= 1 && (turning > 1 || errors.some((error, k) => !(error <= allowed[k])));
  const reachable = (share: number): string => (tolerance * share).toPrecision(2);
  const reason =
    shareOf(noise) + turning > shareOf(matching)
      ? `The tolerance is beyond double precision: round-off alone is ${reachable(shareOf(noise) + turning)}. Loosen it.`
      : `The tolerance was not reached: a slow tail is no series in 1/z, or couples channels whose thresholds nearly agree, so that matching leaves an error of ${reachable(shareOf(matching))}. Loosen the tolerance, or screen the tail.`;
  const result: Solved = {
    converged: !beyond,
    reason: beyond ? reason : undefined,
    errors,
    errorsCover: "all",
    unknowns: discrete.space.size * discrete.space.channels,
    notes: [],
    allowed: [...allowed],
    finish: (final) => ({ energy, ...observe(at, X, final), waves: waveFunctions(discrete, response) }),
  };
  return {
    result,
    values: Array.from(allowed, (_, k) => [X.re[k], X.im[k]]),
    errors,
    allowed: result.allowed,
    excess,
    matching: shareOf(matching),
    growing: [...cuts.values()].some(({ share }) => share > excess / 10),
    indicators: { errors: mesh.shares.map((share) => share / aim), decays: mesh.decays, cuts },
  };
}
