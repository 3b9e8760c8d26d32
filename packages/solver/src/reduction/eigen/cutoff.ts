import type { Solution } from "@kantor/fem";
import type { Range } from "../../problem/domain.ts";
import { solveEigen } from "../../problem/eigen.ts";
import { kineticFactor, onLine, type Split } from "../split.ts";
import type { AdaptiveReduction } from "../table/reduction.ts";
import type { Asymptotics } from "./asymptotics.ts";
import type { ReducedEigenproblem } from "./problem.ts";

/** How many times its first length a range may grow in the search for levels that may not exist. */
const FARTHEST = 300;

/** An end at which the table stops short of an infinite slow range. */
export class Cutoff {
  readonly z: number;
  private readonly end: number;
  private readonly split: Split;
  private readonly asymptotics: Asymptotics;
  private readonly reach: number;
  /** The lowest curve, from the cut inward. */
  private readonly lowestCurve: { z: number; lowest: number }[];

  constructor(split: Split, asymptotics: Asymptotics, { range, lowestCurve }: AdaptiveReduction, end: number) {
    [this.split, this.asymptotics, this.end] = [split, asymptotics, end];
    [this.z, this.reach] = [range[end], range[1] - range[0]];
    this.lowestCurve = end ? lowestCurve.reverse() : lowestCurve;
  }

  /** 1/κ for a state that decays as exp(-κ z) beyond the cut; the length of the range at most. */
  decayLength(energy: number): number {
    const height = Math.min(this.lowestCurve[0].lowest, this.asymptotics.threshold) - energy;
    return Math.min(2 * this.reach, height > 0 ? Math.sqrt(kineticFactor(this.split, [this.z])[0] / height) : Infinity);
  }

  /** Four times what Hadamard's variational formula gives for the fall of a level as the cut moves to infinity. */
  error(state: Solution, energy: number): number {
    let flux = 0;
    for (let c = 0; c < state.channels; c++) flux += state.derivative([this.z], [1], c) ** 2;
    return 2 * flux * onLine(this.split.stiffness, [this.z])[0] * this.decayLength(energy);
  }

  /** The e-folds by which a state of this energy has decayed at the cut, at least. */
  depth(energy: number): number {
    const turningPoint = this.lowestCurve.findIndex(({ lowest }) => lowest < energy);
    if (turningPoint < 0) return Infinity;
    const points = this.lowestCurve.slice(0, turningPoint);
    const ratios = kineticFactor(
      this.split,
      points.map(({ z }) => z),
    );
    const rates = points.map(({ lowest }, k) => Math.sqrt((lowest - energy) / ratios[k]));
    return rates
      .slice(1)
      .reduce((sum, rate, k) => sum + Math.min(rate, rates[k]) * Math.abs(points[k + 1].z - points[k].z), 0);
  }

  /** Whether the lowest curve dips under an energy, and under its value here, somewhere beyond the cut. */
  hidesWell(energy: number): boolean {
    const floor = Math.min(energy, this.lowestCurve[0].lowest, this.asymptotics.threshold);
    const beyond = this.asymptotics.farCurve.filter(({ z }) => (this.end ? z > this.z : z < this.z));
    return beyond.some(
      ({ z, lowest }) =>
        (floor - lowest) * (z - this.z) ** 2 > 0.1 * kineticFactor(this.split, [z])[0] &&
        floor - lowest > 1e-5 * Math.abs(floor),
    );
  }

  /** Whether the curve beyond the cut is too shallow to bind a level. */
  get isFlat(): boolean {
    const { threshold, farCurve } = this.asymptotics;
    // Behind a wall there may be a well, unless the curve has been followed outward.
    const depth = (farCurve.length > 0 ? Number : Math.abs)(threshold - this.lowestCurve[0].lowest);
    return depth * this.reach ** 2 < 0.01 * kineticFactor(this.split, [this.z])[0] && !this.hidesWell(Infinity);
  }

  get isFar(): boolean {
    return this.reach > FARTHEST * (this.asymptotics.range[1] - this.asymptotics.range[0]);
  }

  /** The range with this end moved outward by a distance, within limits. */
  moved(range: Range, distance: number): Range {
    const step = Math.min(2 * this.reach, Math.max(this.reach / 4, distance));
    return this.end ? [range[0], this.z + step] : [this.z - step, range[1]];
  }
}

export const cutoffsOf = (split: Split, asymptotics: Asymptotics, reduction: AdaptiveReduction): Cutoff[] =>
  [0, 1]
    .filter((end) => !Number.isFinite(split.slice.range[end]))
    .map((end) => new Cutoff(split, asymptotics, reduction, end));

/** Free ends lower every level, so if the curve is flat beyond them, no more levels than this lie below the threshold. */
export function mostLevels(problem: ReducedEigenproblem, { range, equation }: AdaptiveReduction): number {
  const { along, slice } = problem.split;
  const free = ["min", "max"].filter((_, end) => !Number.isFinite(slice.range[end]));
  const boundary = {
    ...equation.boundary,
    ...Object.fromEntries(free.map((end) => [`${along}-${end}`, "neumann" as const])),
  };
  const options = { below: problem.asymptotics.threshold, tolerance: 1e-8, eigensolver: problem.eigensolver };
  return solveEigen({ [along]: range }, { ...equation, boundary }, options).values.length;
}

/** Whether the lowest state keeps moving toward an infinite end. Its H then lifts the continuum above the limit of the curve. */
export function drifts({ slice }: Split, reduction: AdaptiveReduction): boolean {
  const [from, to] = reduction.range;
  return reduction.range.some((z, end) => {
    if (Number.isFinite(slice.range[end])) return false;
    const [outer, inner] = [z, z + ((end ? -1 : 1) * (to - from)) / 4].map((at) => reduction.adiabaticAt(at).H[0]);
    return outer > 0.9 * inner && outer * (to - from) ** 2 > 1e-3;
  });
}
