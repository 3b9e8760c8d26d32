import { range } from "@kantor/base/public";
import type { ForceTerms } from "./moments.ts";

/** The numbers of points of one discretisation. */
export interface Sizes {
  readonly p: number;
  readonly q: number;
  /** Positive ones, in x. */
  readonly cosines: number;
  /** In y, for the permutation. */
  readonly angles: number;
  /** On a panel, for the kernels. */
  readonly order: number;
  /** The share of the force that may lie beyond the largest momentum. */
  readonly share: number;
}

export function sizesAt(level: number): Sizes {
  const p = Math.round(14 * 1.25 ** level);
  return {
    p,
    q: p,
    cosines: level + 2,
    angles: Math.round(p / 2) + level + 2,
    order: 4 + Math.ceil(level / 2),
    share: 5e-4 / 5 ** level,
  };
}

/**
 * The momentum beyond which lies a given share of ∫ |⟨k′|V|k⟩|² dk′ for small k: that of the second-order shift of the energy.
 * `typical` is any momentum of the force.
 */
export function reachOf(interactions: readonly ForceTerms[], typical: number): (share: number) => number {
  const momenta = range(160).map((j) => typical * 2 ** (j / 8 - 10));
  const tails = momenta.map((outgoing) => {
    let sum = 0;
    for (const { terms, width, at } of interactions) {
      const values = new Float64Array(terms);
      for (const incoming of [width / 2, 3 * width]) {
        at(outgoing, incoming, 0.3, values);
        for (const value of values) sum += (value * typical) ** 2;
      }
    }
    return (sum * outgoing) / typical;
  });
  for (let j = tails.length - 2; j >= 0; j--) tails[j] += tails[j + 1];
  return (share) =>
    tails[0] > 0 ? (momenta.find((_, j) => tails[j] <= share * tails[0]) ?? momenta.at(-1)!) : typical;
}
