import { brief, InputError, type InputPath } from "@kantor/base";
import type { Setting } from "./setting.ts";
import type { BatchCoefficient, Coefficient, Point, RealCoefficient } from "./types.ts";

/** One real part of a coefficient, with what an error message needs to name it. */
export interface CoefficientField {
  readonly name: string;
  readonly path: InputPath;
  readonly axes: readonly string[];
  readonly imaginary: boolean;
  readonly shape: readonly number[];
  /** Entries per point. */
  readonly size: number;
  readonly source: BatchCoefficient;
  /** Throws if the values, all finite, are not allowed. */
  readonly check?: (field: CoefficientField, values: Float64Array, points: Float64Array, count: number) => void;
}

/** The real part of a coefficient, then its imaginary part if it has one. */
export function toFields(
  given: Coefficient,
  name: string,
  path: InputPath,
  { axes, inside }: Setting,
): CoefficientField[] {
  const complex = typeof given === "object" && given !== null && "real" in given;
  const fields = (complex ? [given.real, given.imaginary] : [given]).map((part, index) => {
    const source = toBatch(part, name, path, inside);
    const size = source.shape.reduce((a, b) => a * b, 1);
    return { name, path, axes, imaginary: index === 1, shape: source.shape, size, source };
  });
  return fields.filter((field) => !field.imaginary || !isZero(field, inside));
}

export function isZero(field: CoefficientField, inside: Point): boolean {
  return field.source.constant === true && evaluateField(field, Float64Array.from(inside), 1).every((x) => x === 0);
}

function shapeOf(value: unknown, name: string, path: InputPath): number[] {
  const isList = (list: unknown): list is unknown[] => Array.isArray(list) || list instanceof Float64Array;
  const isEntry = (entry: unknown): boolean => typeof entry === "number" || typeof entry === "function";
  if (isEntry(value)) return [];
  if (isList(value) && value.length > 0) {
    if (value.every(isEntry)) return [value.length];
    if (value.every((row) => isList(row) && row.length === value.length && row.every(isEntry))) {
      return [value.length, value.length];
    }
  }
  throw new InputError(
    `The ${name} must be a number, a list of numbers or a square matrix, or a function giving one.`,
    path,
  );
}

function toBatch(given: RealCoefficient, name: string, path: InputPath, inside: Point): BatchCoefficient {
  if (typeof given === "object" && given !== null && "evaluate" in given) return given;
  const shape = shapeOf(typeof given === "function" ? given([...inside]) : given, name, path);
  const point = [...inside];
  const entries = typeof given === "function" ? [] : [given].flat(2);
  const size = shape.reduce((a, b) => a * b, 1);
  const number = (value: unknown): number => {
    if (typeof value === "number") return value;
    throw new InputError(
      `The ${name} gives ${String(value)} at (${point.join(", ")}), where a number is needed.`,
      path,
    );
  };
  return {
    shape,
    constant: typeof given !== "function" && entries.every((entry) => typeof entry === "number"),
    evaluate(points: Float64Array, count: number, target: Float64Array): void {
      for (let q = 0, at = 0; q < count; q++) {
        for (let a = 0; a < point.length; a++) point[a] = points[q * point.length + a];
        if (typeof given !== "function") {
          for (const entry of entries) target[at++] = number(typeof entry === "function" ? entry(point) : entry);
        } else if (shape.length === 0) target[at++] = number(given(point));
        else {
          const rows = (shape.length === 1 ? [given(point)] : given(point)) as number[][];
          for (let k = 0; k < size; k++) target[at++] = number(rows[Math.floor(k / shape[0])]?.[k % shape[0]]);
        }
      }
    },
  };
}

/** Values as they come, overflow included: [point][entry]. */
export function evaluateField(field: CoefficientField, points: Float64Array, count: number): Float64Array {
  const values = new Float64Array(count * field.size);
  field.source.evaluate(points, count, values);
  return values;
}

const constants = new WeakMap<CoefficientField, Float64Array>();

/** Checked values: [point][entry], or one point's entries if the field is constant. */
export function sampleField(field: CoefficientField, points: Float64Array, count: number): Float64Array {
  const known = constants.get(field);
  if (known) return known;
  if (field.source.constant) count = 1;
  const values = evaluateField(field, points, count);
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) {
      throw fieldError(
        field,
        points,
        Math.floor(i / field.size),
        `is ${values[i]}`,
        "It must be finite inside the domain.",
      );
    }
  }
  field.check?.(field, values, points, count);
  if (field.source.constant) constants.set(field, values);
  return values;
}

/** "x = 0.5, y = 1" */
export const describePlace = (axes: readonly string[], points: ArrayLike<number>, q: number): string =>
  axes.map((axis, a) => `${axis} = ${brief(points[q * axes.length + a])}`).join(", ");

/** "The weight is -1 at x = 0.5. It must be positive." */
export function fieldError(
  field: CoefficientField,
  points: ArrayLike<number>,
  q: number,
  fault: string,
  mend: string,
): InputError {
  const place = describePlace(field.axes, points, q);
  return new InputError(
    `The ${field.name} ${fault}${field.source.constant ? "" : ` at ${place}`}. ${mend}`,
    field.path,
  );
}
