import { LimitError, reportProgress } from "@kantor/base";
import type { Pass } from "@kantor/numerics";
import { MOST_LEVELS, type ThreeBodyRequest } from "../request.ts";
import type { Particles } from "../system.ts";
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

/** The lowest levels in a basis that has been tuned and then enlarged. */
export interface PerimetricPass extends Pass, RitzLevels {
  readonly estimate: LevelEstimate;
  /** How many of the lowest levels the next pass must follow. */
  readonly followed: number;
}

/** Of the degrees in one pass. The number of functions doubles, and the work of a factorisation grows fourfold. */
const GROWTH = 1.26;
const [MEMORY_GROWTH, WORK_GROWTH] = [2.6, 4];
/** The most operations of one factorisation. */
const MOST_WORK = 1.5e11;

/** How many of the lowest levels to follow: those of the window, and one to show where it ends if that is in doubt. */
function levelsToFollow(particles: Particles, basis: LaguerreBasis, { window, memory }: ThreeBodyRequest): number {
  const { count = Infinity, below, near } = window;
  const under = (energy: number): number => countBelow(particles, basis, Math.min(energy, particles.threshold), memory);
  const wanted = below !== undefined ? under(below) + 1 : near !== undefined ? under(near) + count : count;
  const levels = particles.endless ? wanted : Math.min(wanted, under(Infinity) + 1);
  if (levels <= MOST_LEVELS) return levels;
  throw new LimitError(
    `This takes more than the lowest ${MOST_LEVELS} levels, which is the limit. Ask for lower ones.`,
  );
}

function firstBasis(particles: Particles, count: number): LaguerreBasis {
  let basis = makeBasis(particles, orbitScales(particles), [8, 8, 8]);
  while (basis.lattice.pattern.size < 12 * count) basis = resized(particles, basis, GROWTH);
  return basis;
}

function checkGrowth(last: PerimetricPass, memory: number): void {
  const isFull = MEMORY_GROWTH * bytesOf(last, last.values.length) > memory;
  if (!isFull && WORK_GROWTH * last.lattice.cost.operations <= MOST_WORK) return;
  const fault = isFull ? "not fit. Allow more memory, loosen" : "be too slow. Loosen";
  const size = last.lattice.pattern.size;
  throw new LimitError(`More than ${size} functions would ${fault} the tolerance or ask for fewer levels.`);
}

/** Returns a function that tunes the basis of the last pass, or else the first, and solves in three nested sizes of it. */
export function passSolver(
  particles: Particles,
  request: ThreeBodyRequest,
  given?: LaguerreBasis,
): (last?: PerimetricPass) => PerimetricPass {
  const { window, tolerance, memory } = request;
  const tune = tuner(particles, request);
  const first = given ?? firstBasis(particles, particles.endless ? (window.count ?? 1) : 1);
  if (!given) checkMemory(resized(particles, first, GROWTH), 1, memory);

  return (last) => {
    if (last) checkGrowth(last, memory);
    const basis: LaguerreBasis & Partial<RitzLevels> = last ?? first;
    const { size } = basis.lattice.pattern;
    const followed = last?.followed ?? levelsToFollow(particles, first, request);
    reportProgress(`tuning a basis of ${size} functions`);
    const count = Math.min(followed, Math.floor(size / 6));
    const start =
      basis.values?.length === count ? (basis as RitzLevels) : solveIn(particles, request, basis, count, basis.values);
    const weights = start.values.map(
      (value, k) => 1 / (last?.estimate.aims[k] ?? tolerance * Math.max(-value, -particles.threshold)),
    );
    const middle = tune(start, weights, size < 300 ? 8 : size < 1500 ? 3 : 1);
    const [coarse, fine] = [1 / GROWTH, GROWTH].map((factor) =>
      solveIn(particles, request, resized(particles, middle, factor), count, middle.values),
    );
    const isSettled = count === window.count && window.near === undefined;
    return {
      ...fine,
      estimate: estimateLevels(particles, request, [coarse, middle, fine]),
      followed: isSettled ? followed : levelsToFollow(particles, fine, request),
    };
  };
}
