import { range } from "@kantor/base";
import { evaluateField, type BatchCoefficient, type Coefficient, type CoefficientField, type Point } from "@kantor/fem";
import type { TimeCoefficient } from "./types.ts";

type Timed = (point: Point, time: number) => unknown;

const isMaker = (given: unknown): given is { atTime(time: number): Coefficient } =>
  typeof (given as { atTime?: unknown } | undefined)?.atTime === "function";
const isPair = (given: unknown): given is { real: unknown; imaginary: unknown } =>
  typeof given === "object" && given !== null && "real" in given;

function bind(given: unknown, time: number): unknown {
  if (typeof given === "function") return (point: Point) => (given as Timed)(point, time);
  if (Array.isArray(given)) return given.map((entry) => bind(entry, time));
  if (isMaker(given)) return given.atTime(time);
  if (!isPair(given)) return given;
  return { real: bind(given.real, time), imaginary: bind((given as { imaginary?: unknown }).imaginary, time) };
}

export const atTime = (given: TimeCoefficient, time: number): Coefficient => bind(given, time) as Coefficient;

/** Whether a coefficient takes the time. A function that hides its second parameter is found out by trying it. */
export function dependsOnTime(given: unknown, point: Point, [from, to]: readonly [number, number]): boolean {
  if (typeof given === "function") {
    if (given.length > 1) return true;
    const tried = range(64).map((k) => String((given as Timed)([...point], from + ((to - from) * k) / 63)));
    return tried.some((value) => value !== tried[0]);
  }
  const parts = Array.isArray(given) ? given : isPair(given) ? [given.real, given.imaginary] : [];
  return isMaker(given) || parts.some((part) => dependsOnTime(part, point, [from, to]));
}

/** A linear combination of the parts of potentials, where a number stands for a multiple of the identity. */
export function sumFields(terms: readonly (readonly [number, CoefficientField])[]): BatchCoefficient {
  const shape = terms.find(([, field]) => field.shape.length > 0)?.[1].shape ?? [];
  const n = shape[0] ?? 1;
  const sources = terms.map(([, field]) => field.source);
  return {
    shape,
    constant: sources.every((source) => source.constant),
    evaluate(points, count, target) {
      target.fill(0, 0, count * n * n);
      for (const [factor, field] of terms) {
        const values = evaluateField(field, points, count);
        if (field.size === n * n) for (let k = 0; k < values.length; k++) target[k] += factor * values[k];
        else
          for (let q = 0; q < count; q++) for (let c = 0; c < n; c++) target[(q * n + c) * n + c] += factor * values[q];
      }
    },
    landmarks: sources.every((source) => source.constant || source.landmarks)
      ? (...along) => sources.flatMap((source) => source.landmarks?.(...along) ?? [])
      : undefined,
    knots: (axis) => sources.flatMap((source) => source.knots?.(axis) ?? []),
  };
}
