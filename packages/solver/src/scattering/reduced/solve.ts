import { InputError, limits, wholeNumber, type InputPath } from "@kantor/base";
import type { Task } from "../../problem/task.ts";
import { splitEquation } from "../../reduction/split.ts";
import type { Domain, Equation, Ranges } from "../../types.ts";
import { spanOf } from "../line.ts";
import type { ScatteringResult } from "../types.ts";
import { convergeChannels, truncatedResult } from "./channels.ts";
import { planTable } from "./plan.ts";
import { solveTruncated } from "./truncated.ts";

/** A problem in several coordinates, and how it is to be reduced. */
export interface Reducible {
  readonly domain: Domain;
  readonly equation: Equation;
  readonly along: string;
  readonly channels?: number;
}

/** Scattering along one coordinate, in the eigenfunctions of the others. NaN stands for the lowest threshold. */
export function solveByReduction(
  { tolerance, memory, linearSolver, element }: Task,
  { domain, equation, along, channels }: Reducible,
  energies: readonly number[],
  pathOf: (index: number) => InputPath,
): ScatteringResult[] {
  if (element) throw new InputError("A reduction chooses its own elements. Leave the element out.", ["element"]);
  const plan = planTable(splitEquation(domain as Ranges, equation, along), spanOf(energies), tolerance);
  const problem = { ...plan, tolerance, memory, linearSolver, growing: channels === undefined };
  if (channels === undefined) return convergeChannels(problem, { values: energies, pathOf });
  const open = Math.min(plan.open, wholeNumber(channels, "The number of channels", 1, limits.channels, ["channels"]));
  const notes = open < plan.open ? [`At least ${plan.open} channels are open, but only ${channels} are kept.`] : [];
  return solveTruncated({ ...problem, open }, channels, { values: energies, pathOf })
    .map((found) => truncatedResult(found))
    .map((result) => ({ ...result, notes: [...result.notes, ...notes] }));
}
