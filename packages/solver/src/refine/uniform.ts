import { LimitError } from "@kantor/base";
import { giveUp, stepRecorder, type Layout } from "@kantor/fem";
import { refine } from "@kantor/mesh";
import type { Result } from "../types.ts";

/** A solve on a given layout, with the numbers by which its convergence is judged. */
export interface UniformStep<T extends Result> {
  readonly result: T;
  /** The first ones are those that `result.errors` belong to. Each is a list of its real and any imaginary part. */
  readonly values: readonly (readonly number[])[];
  readonly errors: readonly number[];
  /** The error that the tolerance allows each value. */
  readonly allowed: readonly number[];
}

const distance = (a: readonly number[], b: readonly number[] = []): number =>
  Math.hypot(...a.map((x, part) => x - (b[part] ?? Infinity)));

/**
 * Halves every cell until the tolerance holds, for elements and forms that have no local estimate. The error is the
 * distance from a `reference` of known accuracy, or else comes from the differences between three successive meshes.
 */
export function refineUniformly<T extends Result>(
  start: Layout,
  solve: (layout: Layout) => UniformStep<T>,
  reference?: UniformStep<T>,
): T {
  let readings: UniformStep<T>[] = [];
  let best: { result: T; excess: number } | undefined;
  let stalls = 0;
  const record = stepRecorder();
  try {
    for (let layout = start; stalls < 3;) {
      readings = [solve(layout), ...readings.slice(0, 2)];
      const [now, last, earlier] = readings;
      const errors = now.values.map((value, i) => {
        if (reference) return distance(value, reference.values[i]) + (reference.errors[i] ?? 0);
        const step = distance(value, last?.values[i]);
        const before = last?.values[i] ? distance(last.values[i], earlier?.values[i]) : Infinity;
        if (step <= 4 * (now.errors[i] + last?.errors[i])) return step + now.errors[i];
        if (!(step < before && before < Infinity)) return Math.min(Number.MAX_VALUE, 10 * step);
        return now.errors[i] + Math.max(step, before / 1000) * Math.max(1, (3 * step) / (before - step));
      });
      const complete = now.result.converged && (reference ?? earlier)?.values.length === now.values.length;
      const excess = complete ? errors.reduce((most, error, i) => Math.max(most, error / now.allowed[i]), 0) : Infinity;
      const result = record({
        ...now.result,
        errors: errors.slice(0, now.result.errors.length),
        errorsCover: "all" as const,
      });
      if (excess <= 1) return result;
      stalls = best && excess < Infinity && excess > 0.8 * best.excess ? stalls + 1 : 0;
      if (!best || excess <= best.excess) best = { result, excess };
      const { mesh, parents } = refine(layout.mesh);
      const { degrees } = layout;
      layout = { ...layout, mesh, degrees: degrees && parents.map((parent) => degrees[parent]), rule: undefined };
    }
  } catch (error) {
    if (!best || !(error instanceof LimitError)) throw error;
    return giveUp(best.result, `the next refinement is too large. ${error.message}`);
  }
  return giveUp(
    best!.result,
    "halving the cells no longer lowers the error. Raise the degree or loosen the tolerance.",
  );
}
