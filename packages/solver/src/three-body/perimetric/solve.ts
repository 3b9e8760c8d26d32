// Tuning draws a basis toward the continuum, away from a well that lies behind a barrier or is narrow, as a molecule's is.
// Inertia counts in compact bases of several scales find the levels of such a well.
import { inWindow } from "../../solve/eigen.ts";
import { MOST_LEVELS, tooFewLevels, type ThreeBodyRequest } from "../request.ts";
import { pairDecay, type Particles } from "../system.ts";
import type { ThreeBodyResult } from "../types.ts";
import { bytesOf, countBelow, makeBasis, orbitScales, resized, type LaguerreBasis } from "./basis.ts";
import { convergeLevels, type PerimetricOutcome } from "./converge.ts";

const DEGREES = [48, 48, 12];

/** Bases from the size of the lowest pair down to that of a vibration of the two like charges. */
function compactBases(particles: Particles): LaguerreBasis[] {
  const { inverseMasses: w, inner } = particles;
  const finest = 3 * Math.max(1, (w[inner] + w[2]) / (w[0] + w[1])) ** 0.25;
  const basis = makeBasis(particles, orbitScales(particles), DEGREES);
  return Array.from({ length: 2 + Math.floor(Math.log2(finest)) }, (_, k) => {
    const scale = 2 ** (k - 1) * pairDecay(particles, inner);
    return { ...basis, scales: [scale, scale, basis.scales[2]] };
  });
}

/** Of the bases that fit in memory, the one that shows the most bound levels, if that is more than `known`. */
function richestBasis(
  particles: Particles,
  bases: readonly LaguerreBasis[],
  known: number,
  memory: number,
): { basis: LaguerreBasis; count: number } | undefined {
  const counts = bases.map((basis) =>
    bytesOf(basis, 0) > memory ? 0 : countBelow(particles, basis, (1 + 1e-12) * particles.threshold, memory),
  );
  const count = Math.max(...counts);
  const richest = bases.filter((_, k) => counts[k] === count);
  return count > known ? { basis: richest[richest.length >> 1], count } : undefined;
}

/** A tuned basis, enlarged to show whether its well holds more levels. */
const enlarged = (particles: Particles, basis: LaguerreBasis): LaguerreBasis =>
  resized(particles, basis, Math.max(1, Math.cbrt(12_000 / basis.lattice.pattern.size)));

/** All bound levels, up to `most`, after a search has spread its basis far out and seen some of them. */
function boundLevels(request: ThreeBodyRequest, searched: PerimetricOutcome, most: number): ThreeBodyResult {
  const { particles, memory } = request;
  const { bound } = searched.search!;
  const lowest = (count: number, first?: LaguerreBasis): PerimetricOutcome =>
    convergeLevels({ ...request, window: { count: Math.min(count, most) } }, first);
  let richer = richestBasis(particles, compactBases(particles), bound, memory);
  if (!richer) return (bound === 0 ? searched : lowest(bound)).result;
  for (;;) {
    const count: number = richer.count;
    const { result, basis } = lowest(count, richer.basis);
    richer = count < most ? richestBasis(particles, [enlarged(particles, basis)], count, memory) : undefined;
    if (!richer) return result;
  }
}

/** Levels from Laguerre functions of the perimetric coordinates. */
export function solvePerimetric(request: ThreeBodyRequest): ThreeBodyResult {
  const outcome = convergeLevels(request);
  if (!outcome.search) return outcome.result;
  const { particles, window } = request;
  const { count = 1 } = window;
  const most = window.near === undefined ? (window.count ?? MOST_LEVELS) : MOST_LEVELS;
  const all = boundLevels(request, outcome, most);
  if (all.values.length === most && window.count === most) return all;
  const chosen = inWindow(all.values, window);
  const tried = [...compactBases(particles), enlarged(particles, outcome.basis)];
  const isCramped = tried.some((basis) => bytesOf(basis, 0) > request.memory);
  const cramped =
    "The memory limit cut the search short, so even a well bound level could be missed. Allow more memory.";
  const shortfall = chosen.length < count ? tooFewLevels(chosen.length, count, particles) : undefined;
  const reason = isCramped ? cramped : (shortfall ?? all.reason);
  const [values, errors, indices] = [all.values, all.errors, all.indices].map((list) => chosen.map((k) => list[k]));
  const gap = Math.abs(outcome.search.gap).toPrecision(1);
  const note = `The search for another level ended ${gap} above the threshold. A very weakly bound level could be missed.`;
  return { ...all, converged: reason === undefined, reason, values, errors, indices, notes: [note] };
}
