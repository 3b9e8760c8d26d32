import { Argument, brief, suggestName } from "@kantor/base";
import {
  fieldError,
  sampleField,
  toFields,
  type BatchCoefficient,
  type Coefficient,
  type CoefficientField,
} from "@kantor/fem";
import { bounds } from "@kantor/mesh";
import { adjoint, checked, checkShape } from "../equation/checks.ts";
import type { Task } from "../problem/task.ts";
import { dependsOnTime } from "./coefficients.ts";
import { boxSides, type Interval } from "./system.ts";

export interface Loss {
  /** W in L - i W. */
  readonly field: CoefficientField;
  /** The width of the layer inside each side that has one. */
  readonly layers: ReadonlyMap<string, number>;
}

/** With W = STRENGTH · (g/w) / width² at the side, a wave of 60 radians in the layer comes back with amplitude e^-12. */
const STRENGTH = 3600;

function readLayers(given: Argument, task: Task): Loss {
  const { axes, operator, inside, mesh } = task;
  const width = given.at("width").positive();
  const box = mesh && bounds(mesh);
  const all = boxSides(operator);
  const known = all.map(({ name }) => name);
  const listed = given.at("sides");
  const wanted = `a list of sides that are not periodic, such as ["${axes[0]}-max"]`;
  const names = listed.value === undefined ? known : listed.list(wanted).map(({ value }) => String(value));
  if (names.length === 0) listed.expected(wanted);
  const layers = [...new Set(names)].map((name) => {
    const side = all.find((other) => other.name === name);
    const { axis: a, end } = side ?? listed.fail(`No layer can lie at "${name}". ${suggestName(name, known)}`);
    const ends = task.ranges?.[a] ?? [box!.from[a], box!.to[a]];
    if (!Number.isFinite(ends[end])) {
      const mend = 'Cut the domain short, or list the "sides".';
      given.fail(`The side "${name}" lies at infinity, but an absorbing layer needs a finite one. ${mend}`);
    }
    if (width * all.filter((other) => other.axis === a && names.includes(other.name)).length >= ends[1] - ends[0])
      given.at("width").fail(`Layers of width ${width} fill the whole range of ${axes[a]}. Make them thinner.`);
    const sign = end ? 1 : -1;
    const start = ends[end] - sign * width;
    const [g, w] = [operator.stiffness[0], operator.weight[0]].map((field) => {
      const values = sampleField(field, Float64Array.from(inside.with(a, start)), 1);
      return values[field.size > 1 ? a * (axes.length + 1) : 0];
    });
    const { value, path } = given.at("strength");
    return { name, a, sign, start, strength: new Argument(value ?? (STRENGTH * g) / w / width ** 2, path).positive() };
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

export function readAbsorber(given: Argument, task: Task, time: Interval): Loss {
  const potential = given.allow(["width", "strength", "sides", "potential"]).optional("potential");
  if (!potential) return readLayers(given, task);
  given.allow(["potential"]);
  const n = task.operator.channels;
  const source = potential.value as Coefficient;
  const fields = checkShape(toFields(source, "absorbing potential", potential.path, task), [n, n]);
  if (fields.length > 1 || dependsOnTime(source, task.inside, time))
    potential.fail("The absorbing potential is the W of L - i W. It must be real and must not depend on time.");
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
