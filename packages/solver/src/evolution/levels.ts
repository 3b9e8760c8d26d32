import { InputError, range, withProgress } from "@kantor/base";
import { solveEigen } from "../problem/eigen.ts";
import type { Domain, EigenResult } from "../types.ts";
import { computedWave, type Wave } from "./initial.ts";
import type { Request } from "./request.ts";

/** The lowest levels of L at the start time. They are found again on each mesh; these say where they lie. */
export interface Spectrum {
  readonly values: number[];
  /** For each level, all those of the same energy. */
  readonly sets: number[][];
  /** The states that the mesh must hold. */
  readonly waves: Wave[];
  readonly notes: string[];
}

/** Levels closer than this share of their distance to the next ones cannot be told apart on different meshes. */
const CLOSE = 1e-9;

function equalSets({ values, errors }: EigenResult): number[][] {
  const sets: number[][] = [];
  const spread = values.at(-1)! - values[0];
  values.forEach((value, k) => {
    const same = k > 0 && value - values[k - 1] <= 2 * (errors[k] + errors[k - 1]) + CLOSE * spread;
    sets.push(same ? sets[k - 1] : []);
    sets[k].push(k);
  });
  return sets;
}

export function findSpectrum(domain: Domain, request: Omit<Request, "spectrum">): Spectrum {
  const { task, system, time, initial, populations } = request;
  const level = "level" in initial ? initial.level : 0;
  const wanted = Math.max(level, populations);
  if (wanted === 0) return { values: [], sets: [], waves: [], notes: [] };
  const { landmarks, memory, eigensolver, fixed, axes } = task;
  const tolerance = fixed ? undefined : axes.length > 1 ? 1e-7 : 1e-11;
  const solve = (count: number): EigenResult =>
    withProgress(undefined, () =>
      solveEigen(domain, system.at(time[0]), { count, tolerance, landmarks, memory, eigensolver }),
    );
  // One level more shows whether the last is degenerate, which that of a single equation on an interval never is.
  const simple = axes.length === 1 && task.operator.channels === 1 && !task.operator.sides.some((side) => side.joins);
  let asked = wanted + Number(!simple);
  let found = solve(asked);
  while (!simple && found.values.length === asked && equalSets(found)[wanted - 1].includes(asked - 1)) {
    asked += 1 + asked - wanted;
    found = solve(asked);
  }
  if (found.values.length < wanted) {
    const path = level > found.values.length ? ["initial", "level"] : ["populations"];
    const fault = `Level ${wanted} is needed, but at the start time only ${found.values.length} could be found.`;
    throw new InputError(found.reason ? `${fault} ${found.reason}` : fault, path);
  }
  const all = simple ? found.values.map((_, k) => [k]) : equalSets(found);
  const named = (set: number[]): string => `Levels ${set[0] + 1} to ${set.at(-1)! + 1} have one energy`;
  if (level > 0 && all[level - 1].length > 1) {
    const fault = `${named(all[level - 1])}, so that "level ${level}" names no one state.`;
    throw new InputError(`${fault} Give the initial state as a formula, or lift the degeneracy.`, ["initial", "level"]);
  }
  const count = all[wanted - 1].at(-1)! + 1;
  const shared = [...new Set(all.slice(0, populations))].filter((set) => set.length > 1);
  const used = range(count).filter((k) => k === level - 1 || all[k][0] < populations);
  return {
    values: found.values.slice(0, count),
    sets: all.slice(0, count),
    // The highest states reach furthest, and the lowest may lie elsewhere.
    waves: used.filter((_, i) => i < 6 || i >= used.length - 6).map((k) => computedWave(found.states[k], task)),
    notes: shared.map((set) => `${named(set)}, so each is given an equal share of their population.`),
  };
}
