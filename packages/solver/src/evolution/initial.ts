import { Argument, InputError, limits } from "@kantor/base";
import { toFields, type BatchCoefficient, type Coefficient, type CoefficientField, type Drawable } from "@kantor/fem";
import { locate } from "@kantor/mesh";
import { checkShape } from "../equation/checks.ts";
import { ascending } from "../plan/axis.ts";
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

export function computedWave(solution: Drawable, task: Task): Wave {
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
    fields: toFields(parts, "initial state", ["initial"], task),
    nodes: mesh.axes.map((_, a) => ascending(mesh.coordinates.filter((_, k) => k % d === a))),
  };
}

export function readInitial(argument: Argument, task: Task): Initial {
  const { channels } = task.operator;
  const given = argument.value as EvolutionOptions["initial"];
  if (given === undefined || given === null)
    argument.fail('There is no "initial" state. Give a function, { level: 1 } or a solution.');
  if (typeof given === "object" && "level" in given)
    return { level: argument.allow(["level"]).at("level").whole(1, limits.levels) };
  if (typeof given !== "object" || !("inCell" in given))
    return { fields: checkShape(toFields(given as Coefficient, "initial state", ["initial"], task), [channels]) };
  if (given.mesh.dimension !== task.axes.length || given.channels !== channels) {
    const sizes = `${given.mesh.dimension} coordinate(s) and ${given.channels} channel(s)`;
    argument.fail(`The initial state has ${sizes}, but the equation has ${task.axes.length} and ${channels}.`);
  }
  return computedWave(given, task);
}
