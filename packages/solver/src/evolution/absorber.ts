import { Argument, brief, InputError, suggestName } from "@kantor/base";
import { fieldError, sampleField, toFields, type BatchCoefficient, type CoefficientField } from "@kantor/fem";
import { bounds, sideNames } from "@kantor/mesh";
import { adjoint, checked, checkShape } from "../equation/checks.ts";
import type { Task } from "../problem/task.ts";
import { dependsOnTime } from "./coefficients.ts";
import type { Interval } from "./system.ts";
import type { Absorber } from "./types.ts";

export interface Loss {
  /** W in L - i W. */
  readonly field: CoefficientField;
  /** The width of the layer inside each side that has one. */
  readonly layers: ReadonlyMap<string, number>;
}

/** With W = STRENGTH · (g/w) / width² at the side, a wave of 60 radians in the layer comes back with amplitude e^-12. */
const STRENGTH = 3600;

export function positiveNumber(value: unknown, name: string, path: string[]): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw new InputError(`The ${name} is ${String(value)}, but it must be a positive number.`, path);
}

function readLayers(given: Exclude<Absorber, { potential: unknown }>, task: Task): Loss {
  const { axes, operator, inside, mesh } = task;
  const width = positiveNumber(given.width, "width of the absorbing layers", ["absorb", "width"]);
  const box = mesh && bounds(mesh);
  const all = axes
    .flatMap((axis, a) =>
      [0, 1].map((end) => {
        const ends = task.ranges?.[a] ?? [box!.from[a], box!.to[a]];
        return { name: sideNames(axis)[end], a, wall: ends[end], length: ends[1] - ends[0], sign: end ? 1 : -1 };
      }),
    )
    .filter(({ name }) => !operator.sides.some((side) => side.joins?.includes(name)));
  const known = all.map(({ name }) => name);
  const { sides: names = known } = given;
  if (!Array.isArray(names) || names.length === 0)
    throw new InputError(`Absorbing layers need a list of sides that are not periodic, such as ["${axes[0]}-max"].`, [
      "absorb",
      "sides",
    ]);
  const layers = [...new Set(names)].map((name) => {
    const side = all.find((other) => other.name === name);
    if (!side)
      throw new InputError(`No layer can lie at "${name}". ${suggestName(String(name), known)}`, ["absorb", "sides"]);
    if (!Number.isFinite(side.wall))
      throw new InputError(
        `The side "${name}" lies at infinity, but an absorbing layer needs a finite one. Cut the domain short, or list the "sides".`,
        ["absorb"],
      );
    if (width * all.filter((other) => other.a === side.a && names.includes(other.name)).length >= side.length)
      throw new InputError(`Layers of width ${width} fill the whole range of ${axes[side.a]}. Make them thinner.`, [
        "absorb",
        "width",
      ]);
    const start = side.wall - side.sign * width;
    const [g, w] = [operator.stiffness[0], operator.weight[0]].map((field) => {
      const values = sampleField(field, Float64Array.from(inside.with(side.a, start)), 1);
      return values[field.size > 1 ? side.a * (axes.length + 1) : 0];
    });
    const strength = given.strength ?? (STRENGTH * g) / w / width ** 2;
    return {
      ...side,
      start,
      strength: positiveNumber(strength, "strength of the absorbing layers", ["absorb", "strength"]),
    };
  });
  const source: BatchCoefficient = {
    shape: [],
    evaluate(points, count, target) {
      target.fill(0, 0, count);
      for (const { a, start, sign, strength } of layers) {
        for (let q = 0; q < count; q++)
          target[q] += strength * Math.max(0, (sign * (points[q * axes.length + a] - start)) / width) ** 4;
      }
    },
    landmarks: (axis) => layers.filter(({ a }) => a === axis).map(({ start }) => start),
  };
  return {
    field: toFields(source, "absorbing potential", ["absorb"], task)[0],
    layers: new Map(layers.map(({ name }) => [name, width])),
  };
}

export function readAbsorber(given: Absorber, task: Task, time: Interval): Loss {
  new Argument(given, ["absorb"]).allow(["width", "strength", "sides", "potential"]);
  if (!("potential" in given) || given.potential === undefined) return readLayers(given as { width: number }, task);
  new Argument(given, ["absorb"]).allow(["potential"]);
  const path = ["absorb", "potential"];
  const n = task.operator.channels;
  const fields = checkShape(toFields(given.potential, "absorbing potential", path, task), [n, n]);
  if (fields.length > 1 || dependsOnTime(given.potential, task.inside, time))
    throw new InputError(
      "The absorbing potential is the W of L - i W. It must be real and must not depend on time.",
      path,
    );
  const [field] = checked(checked(fields, adjoint(1, "It must be symmetric.")), (own, values, points, count) => {
    for (let q = 0, m = own.shape[0] ?? 1; q < count; q++) {
      for (let c = 0; c < m; c++) {
        const value = values[(q * m + c) * m + c];
        if (value < 0)
          throw fieldError(own, points, q, `is ${brief(value)}`, "It is the W of L - i W, and must not be negative.");
      }
    }
  });
  return { field, layers: new Map() };
}
