import { LimitError, reportProgress } from "@kantor/base";
import type { Window } from "../../solve/levels.ts";
import { MOST_LEVELS, type ThreeBodyRequest } from "../request.ts";
import type { Particles } from "../system.ts";
import type { ThreeBodyResult } from "../types.ts";
import {
  bytesOf,
  checkMemory,
  countBelow,
  makeBasis,
  orbitScales,
  resized,
  solveIn,
  type LaguerreBasis,
  type RitzLevels,
} from "./basis.ts";
import { estimateLevels, type LevelEstimate } from "./estimate.ts";
import { tuner } from "./tune.ts";

/** Of the degrees in one round. The number of functions doubles, and the work of a factorisation grows fourfold. */
const GROWTH = 1.26;
/** Operations of one factorisation: the most that are spent at all, and on a level that may not exist. */
const MOST_WORK = 1.5e11;
const SEARCH_WORK = 1e9;

/** How many of the lowest levels to follow: those of the window, and one to show where it ends if that is in doubt. */
function levelsToFollow(particles: Particles, basis: LaguerreBasis, { count = Infinity, below, near }: Window): number {
  const under = (energy: number): number => countBelow(particles, basis, Math.min(energy, particles.threshold));
  const wanted = below !== undefined ? under(below) + 1 : near !== undefined ? under(near) + count : count;
  const levels = particles.endless ? wanted : Math.min(wanted, under(Infinity) + 1);
  if (levels <= MOST_LEVELS) return levels;
  throw new LimitError(
    `This takes more than the lowest ${MOST_LEVELS} levels, which is the limit. Ask for lower ones.`,
  );
}

function firstBasis(particles: Particles, count: number): LaguerreBasis {
  let basis = makeBasis(particles, orbitScales(particles), [8, 8, 8]);
  while (basis.lattice.analysis.size < 12 * count) basis = resized(particles, basis, GROWTH);
  return basis;
}

function toResult(
  { threshold }: Particles,
  trial: RitzLevels,
  { chosen, errors }: LevelEstimate,
  reason?: string,
): ThreeBodyResult {
  return {
    converged: reason === undefined,
    reason,
    values: chosen.map((k) => trial.values[k]),
    errors: chosen.map((k) => errors[k]),
    errorsCover: "all",
    indices: chosen.map((k) => k + 1),
    threshold,
    method: "perimetric",
    unknowns: trial.lattice.analysis.size,
    notes: [],
  };
}

/** Where the rounds ended. */
export interface PerimetricOutcome {
  readonly result: ThreeBodyResult;
  readonly basis: LaguerreBasis;
  /** If a further level was sought in vain: how many are bound, and how far above the threshold the next one lies. */
  readonly search?: { readonly bound: number; readonly gap: number };
}

/** Each round tunes the basis, then enlarges it. */
export function convergeLevels(
  particles: Particles,
  request: ThreeBodyRequest,
  first?: LaguerreBasis,
): PerimetricOutcome {
  const { window, tolerance, memory } = request;
  const { threshold, endless, charges, inner } = particles;
  const isRepelled = Math.abs(charges[inner]) > Math.abs(charges[2]);
  const tune = tuner(particles);
  let basis: LaguerreBasis & Partial<RitzLevels> = first ?? firstBasis(particles, endless ? (window.count ?? 1) : 1);
  if (!first) checkMemory(resized(particles, basis, GROWTH), 1, memory);
  let followed = levelsToFollow(particles, basis, window);
  let aims: number[] = [];
  let [mostBound, idleRounds] = [0, 0];

  for (;;) {
    const { size } = basis.lattice.analysis;
    reportProgress(`tuning a basis of ${size} functions`);
    const count = Math.min(followed, Math.floor(size / 6));
    const start =
      basis.values?.length === count ? (basis as RitzLevels) : solveIn(particles, basis, count, basis.values);
    const weights = start.values.map((value, k) => 1 / (aims[k] ?? tolerance * Math.max(-value, -threshold)));
    const middle = tune(start, weights, size < 300 ? 8 : size < 1500 ? 3 : 1);
    const [coarse, fine] = [1 / GROWTH, GROWTH].map((factor) =>
      solveIn(particles, resized(particles, middle, factor), count, middle.values),
    );
    const judgement = estimateLevels(particles, request, [coarse, middle, fine]);
    const { errors, bound, isOpen } = judgement;
    const result = (reason?: string): PerimetricOutcome => ({
      result: toResult(particles, fine, judgement, reason),
      basis: fine,
    });
    [basis, aims] = [fine, judgement.aims];
    if (count !== window.count || window.near !== undefined) followed = levelsToFollow(particles, fine, window);

    const isComplete = !isOpen && followed <= count;
    const missed = errors.flatMap((error, k) => (error > aims[k] ? [k] : []));
    const [worst] = missed;
    if (isComplete && missed.length === 0) return result();
    if (isComplete && missed.every((k) => errors[k] < 3 * fine.noise[k])) {
      const noise = `round-off alone is ${fine.noise[worst].toPrecision(2)} in level ${worst + 1}`;
      return result(`The tolerance is beyond double precision: ${noise}. Loosen it.`);
    }

    const { size: unknowns, operations } = fine.lattice.analysis;
    const isFull = 2.6 * bytesOf(fine, count) > memory;
    const isLast = isFull || 4 * operations > MOST_WORK;
    const gap = fine.values[bound] - threshold;
    // Behind a Coulomb barrier nothing is gained by spreading further.
    const isNear = isRepelled || gap < Math.min(tolerance, 1e-6) * -threshold;
    const isSearched = operations > SEARCH_WORK || (unknowns > 2000 && isNear);
    idleRounds = bound > mostBound ? 0 : idleRounds + 1;
    mostBound = Math.max(mostBound, bound);
    if (isOpen && !endless && idleRounds >= 2 && isSearched) return { ...result(), search: { bound, gap } };
    if (isLast) {
      const fault = isComplete
        ? `level ${worst + 1} is uncertain by ${errors[worst].toPrecision(2)}`
        : `${bound} bound levels have appeared, and there may be more`;
      const mend = isFull ? "Allow more memory, loosen" : "Loosen";
      return result(
        `With the largest basis, of ${unknowns} functions, ${fault}. ${mend} the tolerance or ask for fewer levels.`,
      );
    }
  }
}
