import type { Component } from "./basis.ts";
import type { Recoupling } from "./exchange.ts";
import type { Grid } from "./grid.ts";
import type { Sizes } from "./plan.ts";
import type { Force, State } from "./search.ts";

/** The force within the pair, and that with the pair's part of a three-body force. */
export interface Forces {
  readonly pair: Force;
  readonly all?: Force;
}

/** Three identical particles, under one or more forces that are solved on the same grids. */
export interface Model {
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
  forces(grid: Grid, sizes: Sizes): Forces[];
  /** Pure numbers of size 1 or less, to which the tolerance applies too. */
  observe?(grid: Grid, states: readonly State[]): number[];
}

export interface Solution {
  readonly grid: Grid;
  readonly states: readonly State[];
  /** The lowest states of two particles. */
  readonly pairs: readonly State[];
}
