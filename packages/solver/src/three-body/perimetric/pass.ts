import { LimitError, reportProgress } from "@kantor/base";
import { tailBound, type Pass } from "@kantor/numerics";
import { inWindow } from "../../solve/eigen.ts";
import { MOST_LEVELS, type ThreeBodyRequest } from "../request.ts";
import {
  bytesOf,
  countBelow,
  firstBasis,
  GROWTH,
  resized,
  solveIn,
  type LaguerreBasis,
  type RitzLevels,
} from "./basis.ts";
import { tuner } from "./tune.ts";

/** What three nested bases say of the levels of the largest. */
interface LevelEstimate {
  readonly errors: number[];
  /** The error that each level may have. */
  readonly aims: number[];
  /** The number of levels below the threshold. */
  readonly bound: number;
  /** The places of the window's levels. */
  readonly chosen: number[];
  /** Whether the window would take another level, should one more come down past the threshold. */
  readonly isOpen: boolean;
}

/** Two bases may agree by accident, so one doubling is not believed to gain more than this factor. */
const MOST_GAIN = 30;

function nestedErrors(coarse: RitzLevels, middle: RitzLevels, fine: RitzLevels): number[] {
  const errors = fine.values.map((value, k) => {
    const before = Math.abs(coarse.values[k] - middle.values[k]);
    const change = Math.abs(middle.values[k] - value);
    return Math.max(tailBound(change, before, { noise: fine.noise[k] }), before / MOST_GAIN) + fine.noise[k];
  });
  // A higher level with a larger error may in truth lie below this one.
  for (let k = errors.length - 2; k >= 0; k--)
    errors[k] = Math.max(errors[k], errors[k + 1] - (fine.values[k + 1] - fine.values[k]));
  return errors;
}

function estimateLevels(request: ThreeBodyRequest, [coarse, middle, fine]: readonly RitzLevels[]): LevelEstimate {
  const { window, tolerance } = request;
  const { threshold, endless } = request.particles;
  const { values, noise } = fine;
  const { count = 0, below, near = -Infinity } = window;
  const bound = values.filter((value, k) => value + noise[k] < threshold);
  const chosen = inWindow(bound, window);
  const [first, last = -1] = [chosen[0], chosen.at(-1)];
  const reach = chosen.length < count ? Infinity : (below ?? Math.max(values[last], 2 * near - values[first]));
  const isOpen = reach >= threshold && (endless || bound.length < values.length);
  // A level above the window need only be shown to lie outside it.
  const aims = values.map((value, k) =>
    Math.max(tolerance * Math.max(-value, -threshold), k > last && !isOpen ? value - reach : 0),
  );
  return { errors: nestedErrors(coarse, middle, fine), aims, bound: bound.length, chosen, isOpen };
}

/** The lowest levels in a basis that has been tuned and then enlarged. */
export interface PerimetricPass extends Pass, RitzLevels {
  readonly estimate: LevelEstimate;
  /** How many of the lowest levels the next pass must follow. */
  readonly followed: number;
}

/** What one pass does to the memory and to the work of a factorisation. */
const [MEMORY_GROWTH, WORK_GROWTH] = [2.6, 4];
/** The most operations of one factorisation. */
const MOST_WORK = 1.5e11;

/** How many of the lowest levels to follow: those of the window, and one to show where it ends if that is in doubt. */
function levelsToFollow({ particles, window, memory }: ThreeBodyRequest, basis: LaguerreBasis): number {
  const { count = Infinity, below, near } = window;
  const under = (energy: number): number => countBelow(particles, basis, Math.min(energy, particles.threshold), memory);
  const wanted = below !== undefined ? under(below) + 1 : near !== undefined ? under(near) + count : count;
  const levels = particles.endless ? wanted : Math.min(wanted, under(Infinity) + 1);
  if (levels <= MOST_LEVELS) return levels;
  throw new LimitError(
    `This takes more than the lowest ${MOST_LEVELS} levels, which is the limit. Ask for lower ones.`,
  );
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
  request: ThreeBodyRequest,
  given?: LaguerreBasis,
): (last?: PerimetricPass) => PerimetricPass {
  const { particles, window, tolerance, memory } = request;
  const tune = tuner(request);
  const first = given ?? firstBasis(particles, particles.endless ? (window.count ?? 1) : 1);
  const bytes = given ? 0 : bytesOf(resized(particles, first, GROWTH), 1);
  const tooLarge = `Even the first basis needs ${bytes} bytes; the limit is ${memory}. Allow more memory.`;
  if (bytes > memory) throw new LimitError(tooLarge, ["memory"]);

  return (last) => {
    if (last) checkGrowth(last, memory);
    const basis: LaguerreBasis & Partial<RitzLevels> = last ?? first;
    const { size } = basis.lattice.pattern;
    const followed = last?.followed ?? levelsToFollow(request, first);
    reportProgress(`tuning a basis of ${size} functions`);
    const count = Math.min(followed, Math.floor(size / 6));
    const start = basis.values?.length === count ? (basis as RitzLevels) : solveIn(request, basis, count, basis.values);
    const weights = start.values.map(
      (value, k) => 1 / (last?.estimate.aims[k] ?? tolerance * Math.max(-value, -particles.threshold)),
    );
    const middle = tune(start, weights, size < 300 ? 8 : size < 1500 ? 3 : 1);
    const [coarse, fine] = [1 / GROWTH, GROWTH].map((factor) =>
      solveIn(request, resized(particles, middle, factor), count, middle.values),
    );
    const isSettled = count === window.count && window.near === undefined;
    const estimate = estimateLevels(request, [coarse, middle, fine]);
    return { ...fine, estimate, followed: isSettled ? followed : levelsToFollow(request, fine) };
  };
}
