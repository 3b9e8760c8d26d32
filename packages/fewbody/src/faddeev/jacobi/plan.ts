import { range } from "@kantor/base/public";
import type { Component } from "./basis.ts";
import type { Recoupling } from "./exchange.ts";
import type { JacobiGrid } from "./grid.ts";
import type { ForceTerms } from "./moments.ts";
import type { ForceMap, State } from "./search.ts";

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

/** The force within the pair, and that with the pair's part of a three-body force. */
export interface Forces {
  readonly pair: ForceMap;
  readonly all?: ForceMap;
}

/** Three identical particles, under one or more forces that are solved on the same grids. */
export interface FaddeevModel {
  /** What to call the system under each force. */
  readonly names: readonly string[];
  /** ħ²/m */
  readonly kinetic: number;
  readonly components: readonly Component[];
  readonly recoupling: Recoupling;
  /** How many grids may be tried. */
  readonly levels: number;
  /** See `reachOf`. */
  reach(share: number): number;
  /** Numbers that the kernels hold. */
  storage(sizes: Sizes): number;
  forces(grid: JacobiGrid, sizes: Sizes): Forces[];
  /** Pure numbers of size 1 or less, to which the tolerance applies too. */
  observe?(grid: JacobiGrid, states: readonly State[]): number[];
}

export interface FaddeevSolution {
  readonly grid: JacobiGrid;
  readonly states: readonly State[];
  /** The lowest states of two particles. */
  readonly pairs: readonly State[];
}
