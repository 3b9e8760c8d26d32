import type { InputPath } from "@kantor/base";
import type { Resources } from "../../solve/size.ts";
import type { TablePlan } from "./plan.ts";

/** What the reductions of one problem share. */
export interface ReducedScattering extends TablePlan, Resources {
  readonly tolerance: number;
  /** The number of channels is not given, so that a degenerate level may be made whole. */
  readonly growing: boolean;
}

/** Energies, and where each stands in the user's input. */
export interface Energies {
  readonly values: readonly number[];
  pathOf(index: number): InputPath;
}

/** The shares of the tolerance for the mesh of the line, for the table, and for the tails. */
export const SHARES = { line: 0.1, table: 0.2, tails: 0.4 };
