import { InputError, wholeNumber } from "@kantor/base";
import type { AxisPlan } from "../../plan/axis.ts";
import type { Task } from "../../problem/task.ts";
import type { ReduceOptions } from "../types.ts";

/** The user's first grid of the fast coordinates, checked. */
export function givenGrid({ ranges, axes }: Task, grid: NonNullable<ReduceOptions["fastGrid"]>): AxisPlan[] {
  if (!ranges) throw new InputError("The domain is a mesh already. Leave the grid out.", ["fastGrid"]);
  wholeNumber(grid.degree, "The degree of the grid", 4, 20, ["fastGrid", "degree"]);
  return ranges.map((range, a) => {
    const nodes = [...(grid.nodes?.[a] ?? [])];
    const ends = [nodes[0], nodes.at(-1)!];
    if (!ends.every((x, end) => (Number.isFinite(range[end]) ? x === range[end] : Number.isFinite(x))))
      throw new InputError(`The nodes of ${axes[a]} must run from ${range[0]} to ${range[1]}.`, ["fastGrid"]);
    const cut: [boolean, boolean] = [ends[0] !== range[0], ends[1] !== range[1]];
    const centre = (ends[0] + ends[1]) / 2;
    return { nodes, range, cut, limits: range, centre, anchors: new Set(range), powers: new Map() };
  });
}
