import { isList } from "../arrays.ts";
import type { Mesh } from "../mesh.ts";
import { tensorGrid } from "./grid.ts";
import { gridNodes, spacedNodes } from "./nodes.ts";

/** Cells between two ends. */
export interface IntervalOptions {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
  /** Each cell's length over that of the one before it; default 1. */
  readonly growth?: number;
}

/** A mesh of a line: uniform or graded, from a notation such as `"0 (10) 1 (5) 4"`, or from a list of nodes. */
export function interval(
  grid: IntervalOptions | string | ArrayLike<number>,
  { axis = "x" }: { readonly axis?: string } = {},
): Mesh {
  if (typeof grid !== "object" || grid === null) return interval(gridNodes(grid), { axis });
  if (isList(grid)) return tensorGrid([grid as ArrayLike<number>], { axes: [axis] });
  const { from, to, cells, growth } = grid as IntervalOptions;
  return interval(spacedNodes(from, to, cells, growth), { axis });
}
