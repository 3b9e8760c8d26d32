import { Names } from "../src/file/names.ts";
import { FileValue } from "../src/file/value.ts";
import { batchCoefficient } from "../src/formula/coefficient.ts";

/** The real (part 0) or imaginary (part 1) coefficient of a formula. */
export function coefficient(text, { axes = ["x"], lets = {}, shape = [], part = 0 } = {}) {
  const root = new FileValue(new Map([["let", new Map(Object.entries(lets))]]));
  const names = new Names({ axes, root, set: {}, readFile: () => "" });
  const field = new FileValue(text, ["potential"]);
  const expression = names.formula(field).value[part];
  return batchCoefficient([{ expression, label: field.label, path: field.path }], shape, axes);
}

export function valuesAt(batch, ...points) {
  const target = new Float64Array(points.length * batch.shape.reduce((a, b) => a * b, 1));
  batch.evaluate(Float64Array.from(points.flat()), points.length, target);
  return [...target];
}

export const valueAt = (text, x, options) => valuesAt(coefficient(text, options), x)[0];
