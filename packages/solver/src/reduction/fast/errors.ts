import {
  directionCount,
  QUADRATURE_SAFETY,
  rayleighQuotients,
  totals,
  type Indicators,
  type LocalErrors,
} from "@kantor/fem";
import type { Mesh } from "@kantor/mesh";
import type { Discrete } from "../../equation/discretise.ts";
import { cutoffErrors, type CutoffError } from "../../estimate/cutoff.ts";
import { columnsOf } from "../matrices.ts";

/** The errors that a space causes in some eigenvalues: in all, by cell, and at each cut-off. */
export interface FastErrors {
  readonly errors: number[];
  readonly local: LocalErrors;
  readonly leaks: CutoffError[];
}

export function estimateErrors(
  discrete: Discrete,
  { values, block, noise }: { values: number[]; block: Float64Array; noise: number[] },
): FastErrors {
  const vectors = columnsOf(block, values.length);
  const levels = { values, vectors, residuals: values.map(() => 0), first: 0 };
  const { local, quadrature } = rayleighQuotients(discrete, levels, true);
  // Two quadrature rules also differ by their round-off, which more cells would only raise.
  local.decays.forEach((decay, at) => {
    const j = at % values.length;
    if (decay === 1 && quadrature[j] < 3 * QUADRATURE_SAFETY * noise[j]) local.errors[at] = 0;
  });
  const leaks = cutoffErrors(discrete, vectors, values);
  const errors = totals(local.errors, values.length).map((e, j) => leaks.reduce((s, leak) => s + leak.energy[j], e));
  return { errors, local, leaks };
}

/** Where the errors lie, when that of each eigenvalue has its own weight. */
export function weightedIndicators(
  mesh: Mesh,
  estimates: readonly (FastErrors & { weights: ArrayLike<number> })[],
): Indicators {
  const [shares, decays, largest] = [0, 1, 2].map(() => new Float64Array(mesh.cellCount * directionCount(mesh)));
  const cuts = new Map<string, { share: number; decayLength: number; largest: number }>();
  for (const { local, leaks, weights } of estimates) {
    const n = weights.length;
    local.errors.forEach((error, at) => {
      const [place, share] = [Math.floor(at / n), error * weights[at % n]];
      shares[place] += share;
      if (share > largest[place]) [largest[place], decays[place]] = [share, local.decays[at]];
    });
    for (const { side, energy, decayLength } of leaks) {
      const cut = cuts.get(side) ?? cuts.set(side, { share: 0, decayLength: 0, largest: 0 }).get(side)!;
      energy.forEach((error, j) => {
        cut.share += error * weights[j];
        if (error * weights[j] > cut.largest) [cut.largest, cut.decayLength] = [error * weights[j], decayLength[j]];
      });
    }
  }
  return { errors: shares, decays, cuts };
}
