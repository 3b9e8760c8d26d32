import { dot, remember } from "@kantor/base";
import { directionCount, type Indicators } from "@kantor/fem";
import type { FastSpace } from "./space.ts";

/** A value of the parameter, with the weight of the error of each eigenvalue there. Weighted errors may add up to 1. */
export interface WeightedParameter {
  readonly z: number;
  readonly weights: ArrayLike<number>;
}

export const weightedError = (space: FastSpace, { z, weights }: WeightedParameter): number =>
  dot(space.estimateOf(space.statesAt(z)).errors, weights);

/** Where the errors lie, when that of each eigenvalue has its own weight. */
export function indicatorsOf(space: FastSpace, parameters: readonly WeightedParameter[]): Indicators {
  space.prepare(parameters.map(({ z }) => z));
  const { mesh } = space.discrete.space;
  const [shares, decays, largest] = [0, 1, 2].map(() => new Float64Array(mesh.cellCount * directionCount(mesh)));
  const cuts = new Map<string, { share: number; decayLength: number; largest: number }>();
  for (const { z, weights } of parameters) {
    const { local, leaks } = space.estimateOf(space.statesAt(z));
    const n = weights.length;
    local.errors.forEach((error, at) => {
      const [place, share] = [Math.floor(at / n), error * weights[at % n]];
      shares[place] += share;
      if (share > largest[place]) [largest[place], decays[place]] = [share, local.decays[at]];
    });
    for (const { side, energy, decayLength } of leaks) {
      const cut = remember(cuts, side, () => ({ share: 0, decayLength: 0, largest: 0 }));
      energy.forEach((error, j) => {
        cut.share += error * weights[j];
        if (error * weights[j] > cut.largest) [cut.largest, cut.decayLength] = [error * weights[j], decayLength[j]];
      });
    }
  }
  return { errors: shares, decays, cuts };
}
