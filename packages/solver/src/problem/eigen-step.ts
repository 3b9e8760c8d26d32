import {
  directionCount,
  rayleighQuotients,
  toSolution,
  worstIndicators,
  type AdaptiveStep,
  type Indicators,
  type Quotients,
} from "@kantor/fem";
import type { Discrete } from "../equation/discretise.ts";
import { eigenvalueErrors, orderedErrors, type EigenvalueErrors } from "../estimate/eigenvalue-errors.ts";
import { discreteEigenpairs, inWindow, type Window } from "../solve/eigen.ts";
import type { EigenResult } from "../types.ts";
import { continuumReason, ContinuumTest } from "./continuum.ts";
import type { Start } from "./start.ts";
import type { Task } from "./task.ts";

/** tolerance · max(|E|, floor), where the floor is the level's kinetic energy or half the mean spacing, and 1 at most. */
export function allowedErrors({ values, kinetic }: Quotients, tolerance: number): number[] {
  const spacing = values.length > 1 ? (values.at(-1)! - values[0]) / (values.length - 1) : 0;
  return values.map(
    (value, v) => tolerance * Math.max(Math.abs(value), Math.min(1, Math.max(kinetic[v], spacing / 2))),
  );
}

/** The levels at the places `chosen`, as a result that has converged. */
export function toResult(
  task: Task,
  { space, layout }: Discrete,
  levels: Quotients,
  errors: readonly number[],
  chosen: readonly number[],
): EigenResult {
  return {
    converged: true,
    values: chosen.map((v) => levels.values[v]),
    errors: chosen.map((v) => errors[v]),
    errorsCover: "all",
    indices: chosen.map((v) => levels.first + v + 1),
    states: chosen.map((v) => toSolution(space, levels.vectors[v], task.frame, layout.rule)),
    unknowns: space.size * space.channels,
    notes: [],
  };
}

/** The places of a window's levels, and a note on any that is too close to `below` to be called lower. */
export function choose(
  values: readonly number[],
  errors: readonly number[],
  window: Window,
): { chosen: number[]; notes: string[] } {
  const unsure = values.findIndex((value, v) => Math.abs(value - window.below!) <= errors[v]);
  const chosen = inWindow(values, window).filter((v) => unsure < 0 || v < unsure);
  const note = `A level at ${values[unsure]} equals the bound ${window.below} within its error, and is not listed. Raise the bound to include it.`;
  return { chosen, notes: unsure < 0 ? [] : [note] };
}

/** The error to which each level is to be refined. `bound` are the values below the continuum. */
function aimsOf(
  { values, noise }: Quotients,
  bound: number[],
  window: Window,
  allowed: number[],
  underestimate: number[],
): number[] {
  const candidates = inWindow(bound, window);
  const [lowest, highest] = [values[candidates[0]], values[candidates.at(-1)!]];
  const edge = window.below ?? (window.near === undefined ? highest : Math.max(highest, 2 * window.near - lowest));
  return values.map((value, v) => {
    const aim = Math.max(allowed[v] - noise[v], allowed[v] / 4, noise[v] / 4);
    if (candidates.includes(v)) return aim / underestimate[v];
    // A guard need only be shown to lie outside the window.
    return value < lowest ? lowest - value + aim : Math.max(0, value - edge || 0) + (v < bound.length ? aim : Infinity);
  });
}

function indicatorsOf(
  { space: { mesh } }: Discrete,
  levels: Quotients,
  { cutoffs }: EigenvalueErrors,
  aims: number[],
): Indicators {
  const cuts = (aims.length > 0 ? cutoffs : []).map(({ side, energy, decayLength }) => {
    const worst = aims.reduce((most, aim, v) => (energy[v] / aim > energy[most] / aims[most] ? v : most), 0);
    return [side, { share: energy[worst] / aims[worst], decayLength: decayLength[worst] }] as const;
  });
  return { ...worstIndicators(levels.local, aims, mesh.cellCount * directionCount(mesh)), cuts: new Map(cuts) };
}

/** Returns the step of the adaptive loop for levels. It remembers earlier steps. */
export function eigenvalueEstimator(
  task: Task,
  window: Window,
  start: Start,
  tolerance: number,
): (discrete: Discrete) => AdaptiveStep<EigenResult> & { highest: number } {
  const { scan, threshold } = start;
  const marginal = scan !== undefined && scan.energy === scan.ceiling;
  const ceiling = threshold === undefined ? undefined : (scan?.ceiling ?? threshold);
  const inContinuum = (window.below ?? window.near ?? -Infinity) > 2 * threshold! - ceiling!;
  const search = marginal || inContinuum ? { below: Math.min(window.below ?? Infinity, ceiling!) } : window;
  const asked = inContinuum ? { ...window, below: threshold } : window;
  const continuum = new ContinuumTest(window, start);
  let previous: EigenvalueErrors | undefined;

  return (discrete) => {
    const { space } = discrete;
    const hints = {
      estimates: previous?.values.length ? previous.values : undefined,
      ceiling: scan && ceiling,
      tolerance: tolerance / 100,
    };
    const levels = rayleighQuotients(discrete, discreteEigenpairs(discrete, search, hints, task), true);
    const { values, noise, first } = levels;
    const found = (previous = eigenvalueErrors(discrete, levels, previous));
    // A line is meshed so far out that whatever is not surely below the threshold belongs to the continuum.
    const bound = values.filter((value, v) => !(scan && value + noise[v] + levels.quadrature[v] >= threshold!));
    const errors = orderedErrors(found, bound.length);

    const allowed = allowedErrors(levels, tolerance);
    const aims = aimsOf(levels, bound, asked, allowed, found.underestimate);
    const indicators = indicatorsOf(discrete, levels, found, aims);
    let excess = found.estimated.reduce((most, error, v) => Math.max(most, error / aims[v]), 0);
    const exhausted = !marginal && first + values.length >= space.size * space.channels;
    if (exhausted) {
      excess = 1e30;
      indicators.errors.fill(1e6);
      indicators.decays.fill(0.03);
    }

    const { chosen, notes } = choose(bound, errors, asked);
    const loose = continuum.loose(chosen, levels, found, allowed);
    const kept = chosen.filter((v) => !(v >= loose[0]));
    const growing = [...indicators.cuts.values()].some(({ share }) => share > excess / 10);
    const endless = continuum.isEndless(loose.length, growing);

    const short = loose.length > 0 || inContinuum || (!exhausted && kept.length < (window.count ?? 0));
    const missed = kept.find((v) => errors[v] > allowed[v]);
    const roundOff = `The tolerance is beyond double precision: round-off alone is ${noise[missed!]?.toPrecision(2)} in level ${first + missed! + 1}. Loosen it.`;
    const reason = short
      ? continuumReason(window, kept.length, threshold)
      : missed !== undefined && excess <= 1
        ? roundOff
        : undefined;
    const result = {
      ...toResult(task, discrete, levels, errors, kept),
      converged: !reason,
      reason,
      threshold,
      notes: asked.below! >= ceiling! ? [] : notes,
    };
    return {
      result,
      excess: endless ? 0 : excess,
      indicators,
      growing: growing || exhausted,
      highest: marginal ? -Infinity : values[inWindow(values, window).at(-1)!],
    };
  };
}
