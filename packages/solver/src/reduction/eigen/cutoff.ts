import { sum } from "@kantor/base";
import type { Solution } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { Range } from "../../problem/domain.ts";
import { solveEigen } from "../../problem/eigen.ts";
import { kineticAt, kineticFactor, onLine, type Split } from "../split.ts";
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
    return Math.min(2 * this.reach, height > 0 ? Math.sqrt(kineticAt(this.split, this.z) / height) : Infinity);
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
    const places = this.lowestCurve.slice(0, turningPoint).map(({ z }) => z);
    const rates = kineticFactor(this.split, places).map((ratio, k) =>
      Math.sqrt((this.lowestCurve[k].lowest - energy) / ratio),
    );
    return sum(places.slice(1).map((z, k) => Math.min(rates[k + 1], rates[k]) * Math.abs(z - places[k])));
  }

  /** Whether the lowest curve dips under an energy, and under its value here, somewhere beyond the cut. */
  hidesWell(energy: number): boolean {
    const floor = Math.min(energy, this.lowestCurve[0].lowest, this.asymptotics.threshold);
    return this.asymptotics.farCurve
      .filter(({ z, lowest }) => (this.end ? z > this.z : z < this.z) && floor - lowest > 1e-5 * Math.abs(floor))
      .some(({ z, lowest }) => (floor - lowest) * (z - this.z) ** 2 > 0.1 * kineticAt(this.split, z));
  }

  /** Whether the curve beyond the cut is too shallow to bind a level. */
  get isFlat(): boolean {
    const { threshold, farCurve } = this.asymptotics;
    // Behind a wall there may be a well, unless the curve has been followed outward.
    const depth = (farCurve.length > 0 ? Number : Math.abs)(threshold - this.lowestCurve[0].lowest);
    return depth * this.reach ** 2 < 0.01 * kineticAt(this.split, this.z) && !this.hidesWell(Infinity);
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

/** 0 stands for the lower end of the slow range, and 1 for the upper. */
export const infiniteEnds = ({ slice }: Split): number[] => [0, 1].filter((end) => !Number.isFinite(slice.range[end]));

/** Free ends lower every level, so if the curve is flat beyond them, no more levels than this lie below the threshold. */
export function mostLevels(problem: ReducedEigenproblem, { range, equation }: AdaptiveReduction): number {
  const { along } = problem.split;
  const boundary = { ...equation.boundary };
  for (const end of infiniteEnds(problem.split)) boundary[sideNames(along)[end]] = "neumann";
  const options = { below: problem.asymptotics.threshold, tolerance: 1e-8, eigensolver: problem.eigensolver };
  return solveEigen({ [along]: range }, { ...equation, boundary }, options).values.length;
}

/** Whether the lowest state keeps moving toward an infinite end. Its H then lifts the continuum above the limit of the curve. */
export function drifts(split: Split, reduction: AdaptiveReduction): boolean {
  const [from, to] = reduction.range;
  return infiniteEnds(split).some((end) => {
    const z = reduction.range[end];
    const [outer, inner] = [z, z + ((end ? -1 : 1) * (to - from)) / 4].map((at) => reduction.adiabaticAt(at).H[0]);
    return outer > 0.9 * inner && outer * (to - from) ** 2 > 1e-3;
  });
}
