import { brief, InputError } from "@kantor/base";
import { evaluateField, type CoefficientField } from "@kantor/fem";
import type { Operator } from "../equation/operator.ts";
import type { AnalyticCoefficient, Complex, Continuation, ResonanceOptions } from "./types.ts";

export const NAMES = ["weight", "stiffness", "potential", "coupling"] as const;
export type Name = (typeof NAMES)[number];

/** Real and imaginary parts, each [point][entry]. */
export type Parts = [real: Float64Array, imaginary: Float64Array];

/** A coefficient at complex points. */
export type Continued = (points: readonly Complex[]) => Parts;

/** Entries per point; one part of a complex coefficient may be a number and the other a matrix. */
export const sizeOf = (fields: readonly CoefficientField[]): number => Math.max(...fields.map(({ size }) => size));

/** The values of one part with `size` entries per point: a number stands on the diagonal. */
function widened(values: Float64Array, field: CoefficientField, size: number): Float64Array {
  if (field.size === size) return values;
  const step = Math.sqrt(size) + 1;
  return new Float64Array(values.length * size).map((_, k) => ((k % size) % step ? 0 : values[Math.floor(k / size)]));
}

/** A coefficient at real places. */
export function onAxis(fields: readonly CoefficientField[], places: Float64Array): Parts {
  const size = sizeOf(fields);
  const [real, imaginary] = fields.map((field) => widened(evaluateField(field, places, places.length), field, size));
  return [real, imaginary ?? new Float64Array(real.length)];
}

/** From the parts' own continuations: real + i · imaginary, where each is now complex. */
function fromSources(fields: readonly CoefficientField[]): Continued | undefined {
  if (fields.every(({ source }) => source.constant))
    return (points) =>
      onAxis(
        fields,
        Float64Array.from(points, ([x]) => x),
      );
  if (!fields.every(({ source }) => source.constant || "continued" in source)) return undefined;
  return (points) => {
    const flat = new Float64Array(2 * points.length).map((_, k) => points[k >> 1][k & 1]);
    const [first, second] = fields.map((field) => {
      const parts = [0, 1].map(() => new Float64Array(points.length * field.size));
      if (field.source.constant) field.source.evaluate(flat, points.length, parts[0]);
      else (field.source as AnalyticCoefficient).continued(flat, points.length, parts[0], parts[1]);
      return parts.map((part) => widened(part, field, sizeOf(fields))) as Parts;
    });
    if (!second) return first;
    return [first[0].map((value, k) => value - second[1][k]), first[1].map((value, k) => value + second[0][k])];
  };
}

/** From a user's function, which must agree with the coefficient at some real `places`. */
function fromFunction(
  given: Continuation,
  fields: readonly CoefficientField[],
  name: Name,
  places: Float64Array,
): Continued {
  const path = ["continuation", name];
  if (typeof given !== "function" || fields.length === 0)
    throw new InputError(
      `The continuation of the ${name} must be a function, and the equation must have a ${name}.`,
      path,
    );
  const size = sizeOf(fields);
  const continued: Continued = (points) => {
    const parts: Parts = [new Float64Array(points.length * size), new Float64Array(points.length * size)];
    points.forEach((z, q) => {
      const numbers: unknown[] = [given(z)].flat(3);
      if (numbers.length !== 2 * size || numbers.some((value) => typeof value !== "number")) {
        const shape = size > 1 ? "a matrix over channels of pairs" : "a pair";
        throw new InputError(`The continuation of the ${name} must give ${shape} [real, imaginary].`, path);
      }
      numbers.forEach((value, k) => (parts[k & 1][q * size + (k >> 1)] = value as number));
    });
    return parts;
  };
  const [own, expected] = [continued(Array.from(places, (x) => [x, 0])), onAxis(fields, places)];
  const largest = [...expected[0], ...expected[1]].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const miss = (k: number): number => Math.hypot(own[0][k] - expected[0][k], own[1][k] - expected[1][k]);
  const wrong = own[0].findIndex((_, k) => !(miss(k) <= 1e-11 * largest));
  if (wrong >= 0) {
    throw new InputError(
      `The continuation of the ${name} differs from it by ${brief(miss(wrong))} at the real place ${brief(places[Math.floor(wrong / size)])}. Beyond the last jump or kink the two must agree.`,
      path,
    );
  }
  return continued;
}

/** Each coefficient that the equation has, with its continuation if one is known. */
export type Continuations = ReadonlyMap<Name, Continued | undefined>;

export function readContinuations(
  operator: Operator,
  given: NonNullable<ResonanceOptions["continuation"]>,
  places: Float64Array,
): Continuations {
  const present = NAMES.filter((name) => operator[name].length > 0 || given[name] !== undefined);
  return new Map(
    present.map((name) => [
      name,
      given[name] === undefined ? fromSources(operator[name]) : fromFunction(given[name], operator[name], name, places),
    ]),
  );
}
