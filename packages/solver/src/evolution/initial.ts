import { Argument, InputError, limits, wholeNumber } from "@kantor/base";
import {
  toFields,
  type BatchCoefficient,
  type Coefficient,
  type CoefficientField,
  type Drawable,
  type Setting,
} from "@kantor/fem";
import { locate } from "@kantor/mesh";
import { checkShape } from "../equation/checks.ts";
import type { Task } from "../problem/task.ts";
import type { EvolutionOptions } from "./types.ts";

/** A complex function with a value for each channel. */
export interface Wave {
  readonly fields: CoefficientField[];
  /** For a computed function, the places of its mesh's vertices along each axis. It is 0 outside that mesh. */
  readonly nodes?: number[][];
}

export type Initial = Wave | { readonly level: number };

export const zeroState = (): InputError =>
  new InputError(
    "The initial state is zero wherever it was sampled. Check that it lies in the domain; if it is very narrow, give its place in the landmarks.",
    ["initial"],
  );

export function computedWave(solution: Drawable, setting: Setting): Wave {
  const { mesh, channels } = solution;
  const d = mesh.dimension;
  const part = (of: Drawable): BatchCoefficient => ({
    shape: [channels],
    evaluate(points, count, target) {
      for (let q = 0; q < count; q++) {
        const found = locate(mesh, Array.from(points.subarray(q * d, (q + 1) * d)));
        for (let c = 0; c < channels; c++)
          target[q * channels + c] = found ? of.inCell(found.cell, found.reference, c)[0] : 0;
      }
    },
  });
  const parts = { real: part(solution), imaginary: solution.imaginary ? part(solution.imaginary) : 0 };
  return {
    fields: toFields(parts, "initial state", ["initial"], setting),
    nodes: mesh.axes.map((_, a) => [...new Set(mesh.coordinates.filter((_, k) => k % d === a))].sort((x, y) => x - y)),
  };
}

export function readInitial(given: EvolutionOptions["initial"], task: Task): Initial {
  const { channels } = task.operator;
  if (given === undefined || given === null)
    throw new InputError('There is no "initial" state. Give a function, { level: 1 } or a solution.', ["initial"]);
  if (typeof given === "object" && "level" in given) {
    new Argument(given, ["initial"]).allow(["level"]);
    return { level: wholeNumber(given.level, "The initial level", 1, limits.levels, ["initial", "level"]) };
  }
  if (typeof given !== "object" || !("inCell" in given))
    return { fields: checkShape(toFields(given as Coefficient, "initial state", ["initial"], task), [channels]) };
  if (given.mesh.dimension !== task.axes.length || given.channels !== channels) {
    throw new InputError(
      `The initial state has ${given.mesh.dimension} coordinate(s) and ${given.channels} channel(s), but the equation has ${task.axes.length} and ${channels}.`,
      ["initial"],
    );
  }
  return computedWave(given, task);
}
