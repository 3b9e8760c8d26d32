import { Argument } from "@kantor/base";
import { readWindow } from "../../problem/eigen.ts";
import { readTask } from "../../problem/task.ts";
import type { Window } from "../../solve/eigen.ts";
import type { Equation, Ranges } from "../../types.ts";
import { splitEquation, type Split } from "../split.ts";
import { checkRange } from "../table/reduction.ts";
import type { ReducedEigenOptions, ReduceOptions } from "../types.ts";
import { findAsymptotics, type Asymptotics } from "./asymptotics.ts";

/** A request for levels, apart from the number of channels. */
export interface ReducedEigenproblem extends Pick<ReduceOptions, "memory" | "fastGrid" | "eigensolver"> {
  readonly split: Split;
  readonly window: Window;
  readonly asymptotics: Asymptotics;
  readonly tolerance: number;
}

export function readProblem(domain: Ranges, equation: Equation, options: ReducedEigenOptions): ReducedEigenproblem {
  const { along, memory, fastGrid, eigensolver, threshold } = options;
  const { tolerance } = readTask("eigen", domain, equation, { tolerance: options.tolerance, memory }, []);
  const [window, split] = [readWindow(options), splitEquation(domain, equation, along)];
  if (threshold !== undefined && !(typeof threshold === "number" && threshold > -Infinity))
    new Argument(threshold, ["threshold"]).expected("a number");
  if (options.range !== undefined) checkRange(options.range, split);
  const asymptotics = findAsymptotics(split, tolerance, options);
  return { split, window, tolerance, memory, fastGrid, eigensolver, asymptotics };
}
