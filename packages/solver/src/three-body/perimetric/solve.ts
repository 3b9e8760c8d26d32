import { inWindow } from "../../solve/eigen.ts";
import { MOST_LEVELS, tooFewLevels, type ThreeBodyRequest } from "../request.ts";
import type { Particles } from "../system.ts";
import type { ThreeBodyResult } from "../types.ts";
import { bytesOf, resized, type LaguerreBasis } from "./basis.ts";
import { compactBases, richestBasis } from "./compact.ts";
import { convergeLevels, type PerimetricOutcome } from "./converge.ts";

/** A tuned basis, enlarged to show whether its well holds more levels. */
const enlarged = (particles: Particles, basis: LaguerreBasis): LaguerreBasis =>
  resized(particles, basis, Math.max(1, Math.cbrt(12_000 / basis.lattice.pattern.size)));

/** All bound levels, up to `most`, after a search has spread its basis far out and seen `bound` of them. */
function boundLevels(
  particles: Particles,
  request: ThreeBodyRequest,
  searched: PerimetricOutcome,
  bound: number,
  most: number,
): ThreeBodyResult {
  const lowest = (count: number, first?: LaguerreBasis): PerimetricOutcome =>
    convergeLevels(particles, { ...request, window: { count: Math.min(count, most) } }, first);
  let richer = richestBasis(particles, compactBases(particles), bound, request.memory);
  if (!richer) return (bound === 0 ? searched : lowest(bound)).result;
  for (;;) {
    const count: number = richer.count;
    const { result, basis } = lowest(count, richer.basis);
    richer = count < most ? richestBasis(particles, [enlarged(particles, basis)], count, request.memory) : undefined;
    if (!richer) return result;
  }
}

/** Levels from Laguerre functions of the perimetric coordinates. */
export function solvePerimetric(particles: Particles, request: ThreeBodyRequest): ThreeBodyResult {
  const outcome = convergeLevels(particles, request);
  if (!outcome.search) return outcome.result;
  const { window } = request;
  const { count = 1 } = window;
  const most = window.near === undefined ? (window.count ?? MOST_LEVELS) : MOST_LEVELS;
  const all = boundLevels(particles, request, outcome, outcome.search.bound, most);
  if (all.values.length === most && window.count === most) return all;
  const chosen = inWindow(all.values, window);
  const tried = [...compactBases(particles), enlarged(particles, outcome.basis)];
  const isCramped = tried.some((basis) => bytesOf(basis, 0) > request.memory);
  const cramped =
    "The memory limit cut the search short, so even a well bound level could be missed. Allow more memory.";
  const reason = isCramped
    ? cramped
    : chosen.length < count
      ? tooFewLevels(chosen.length, count, particles)
      : all.reason;
  const [values, errors, indices] = [all.values, all.errors, all.indices].map((list) => chosen.map((k) => list[k]));
  const gap = Math.abs(outcome.search.gap).toPrecision(1);
  const note = `The search for another level ended ${gap} above the threshold. A very weakly bound level could be missed.`;
  return { ...all, converged: reason === undefined, reason, values, errors, indices, notes: [note] };
}
