import type { Component } from "./basis.ts";
import type { Recoupling } from "./exchange.ts";
import type { JacobiGrid } from "./grid.ts";
import type { Sizes } from "./plan.ts";
import type { ForceMap, State } from "./search.ts";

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
