import { brief, InputError, largest } from "@kantor/base";
import { evaluateField, type CoefficientField } from "@kantor/fem";
import { complexArray, type ComplexArray } from "@kantor/linalg";
import type { Complex } from "@kantor/numerics";
import type { Operator } from "../equation/operator.ts";
import type { AnalyticCoefficient, Continuation, ResonanceOptions } from "./types.ts";

export const NAMES = ["weight", "stiffness", "potential", "coupling"] as const;
export type Name = (typeof NAMES)[number];

/** A coefficient at complex points, as [point][entry]. */
export type Continued = (points: readonly Complex[]) => ComplexArray;

/** Entries per point; one part of a complex coefficient may be a number and the other a matrix. */
export const sizeOf = (fields: readonly CoefficientField[]): number => Math.max(...fields.map(({ size }) => size));

/** The values of one part with `size` entries per point: a number stands on the diagonal. */
function widened(values: Float64Array, field: CoefficientField, size: number): Float64Array {
  if (field.size === size) return values;
  const step = Math.sqrt(size) + 1;
  return new Float64Array(values.length * size).map((_, k) => ((k % size) % step ? 0 : values[Math.floor(k / size)]));
}

/** A coefficient at real places. */
export function onAxis(fields: readonly CoefficientField[], places: ArrayLike<number>): ComplexArray {
  const [size, points] = [sizeOf(fields), Float64Array.from(places)];
  const [re, im] = fields.map((field) => widened(evaluateField(field, points, points.length), field, size));
  return { re, im: im ?? new Float64Array(re.length) };
}

/** From the parts' own continuations: real + i · imaginary, where each is now complex. */
function fromSources(fields: readonly CoefficientField[]): Continued | undefined {
  if (!fields.every(({ source }) => source.constant || "continued" in source)) return undefined;
  return (points) => {
    const flat = new Float64Array(2 * points.length).map((_, k) => points[k >> 1][k & 1]);
    const [first, second] = fields.map((field) => {
      const { re, im } = complexArray(points.length * field.size);
      if (field.source.constant) field.source.evaluate(flat, points.length, re);
      else (field.source as AnalyticCoefficient).continued(flat, points.length, re, im);
      return { re: widened(re, field, sizeOf(fields)), im: widened(im, field, sizeOf(fields)) };
    });
    if (!second) return first;
    return {
      re: first.re.map((value, k) => value - second.im[k]),
      im: first.im.map((value, k) => value + second.re[k]),
    };
  };
}

/** From a user's function, which must agree with the coefficient at some real `places`. */
function fromFunction(given: Continuation, operator: Operator, name: Name, places: Float64Array): Continued {
  const fields = operator[name];
  const refuse = (fault: string): never => {
    throw new InputError(`The continuation of the ${name} ${fault}.`, ["continuation", name]);
  };
  if (typeof given !== "function" || fields.length === 0)
    refuse(`must be a function, and the equation must have a ${name}`);
  const size = sizeOf(fields);
  const continued: Continued = (points) => {
    const parts = complexArray(points.length * size);
    points.forEach((z, q) => {
      const numbers: unknown[] = [given(z)].flat(3);
      if (numbers.length !== 2 * size || numbers.some((value) => typeof value !== "number"))
        refuse(`must give ${size > 1 ? "a matrix over channels of pairs" : "a pair"} [real, imaginary]`);
      numbers.forEach((value, k) => (parts[k & 1 ? "im" : "re"][q * size + (k >> 1)] = value as number));
    });
    return parts;
  };
  const [own, expected] = [continued(Array.from(places, (x) => [x, 0])), onAxis(fields, places)];
  const scale = largest([...expected.re, ...expected.im]);
  const miss = (k: number): number => Math.hypot(own.re[k] - expected.re[k], own.im[k] - expected.im[k]);
  const wrong = own.re.findIndex((_, k) => !(miss(k) <= 1e-11 * scale));
  if (wrong < 0) return continued;
  const where = `at the real place ${brief(places[Math.floor(wrong / size)])}`;
  return refuse(`differs from it by ${brief(miss(wrong))} ${where}. Beyond the last jump or kink the two must agree`);
}

/** Each coefficient that the equation has, with its continuation if one is known. */
export type Continuations = ReadonlyMap<Name, Continued | undefined>;

type Given = NonNullable<ResonanceOptions["continuation"]>;

export function readContinuations(operator: Operator, given: Given, places: Float64Array): Continuations {
  const present = NAMES.filter((name) => operator[name].length > 0 || given[name] !== undefined);
  const read = (name: Name): Continued | undefined =>
    given[name] === undefined ? fromSources(operator[name]) : fromFunction(given[name], operator, name, places);
  return new Map(present.map((name) => [name, read(name)]));
}
