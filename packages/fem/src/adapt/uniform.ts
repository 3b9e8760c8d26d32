import { largest } from "@kantor/base";
import { refine } from "@kantor/mesh";
import { tailFactor } from "@kantor/numerics";
import type { Layout } from "../cell/discrete.ts";
import { adapt, type Estimated, type Refiner } from "./loop.ts";
import { noProgress } from "./stall.ts";

/** A solve on a given layout, with the numbers by which its convergence is measured. */
export interface UniformStep<T extends Estimated> {
  readonly result: T;
  /** The first ones are those that `result.errors` belong to. Each is a list of its real and any imaginary part. */
  readonly values: readonly (readonly number[])[];
  /** What comparing meshes does not show, such as round-off. */
  readonly errors: readonly number[];
  /** The error that the tolerance allows each value. */
  readonly allowed: readonly number[];
}

/** A change within this many times the round-off of two meshes says nothing about a rate. */
const NOISE = 4;
/** Two meshes may agree by accident, so one halving is not believed to gain more than this factor. */
const MOST_GAIN = 1000;

const SLOW = "halving the cells no longer lowers the error. Raise the degree or loosen the tolerance.";

/** Halves every cell, and keeps its degree. */
function uniformRefiner(start: Layout): Refiner<undefined> {
  let layout = start;
  return {
    layout: () => layout,
    refine() {
      const { mesh, parents } = refine(layout.mesh);
      const { degrees } = layout;
      layout = { ...layout, mesh, degrees: degrees && parents.map((parent) => degrees[parent]), rule: undefined };
      return true;
    },
    causes: { stalled: SLOW, exhausted: SLOW },
  };
}

const distance = (a: readonly number[], b: readonly number[] = []): number =>
  Math.hypot(...a.map((x, part) => x - (b[part] ?? Infinity)));

/** The errors on the newest of up to three successive meshes, whose changes are taken to form a geometric series. */
function successiveErrors([now, last, earlier]: readonly UniformStep<Estimated>[]): number[] {
  return now.values.map((value, i) => {
    if (!last?.values[i]) return Number.MAX_VALUE;
    const change = distance(value, last.values[i]);
    if (change <= NOISE * (now.errors[i] + last.errors[i])) return change + now.errors[i];
    // Without a third mesh no rate is known, and the slowest is assumed.
    const before = earlier?.values[i] ? distance(last.values[i], earlier.values[i]) : change;
    return now.errors[i] + Math.max(change, before / MOST_GAIN) * Math.max(1, tailFactor(change / before));
  });
}

/**
 * The adaptive loop for elements and forms that have no error indicators. The error is the distance from a `reference`
 * of known accuracy, or else comes from three successive meshes.
 */
export function adaptUniformly<T extends Estimated>(
  start: Layout,
  solve: (layout: Layout) => UniformStep<T>,
  reference?: UniformStep<T>,
): T {
  let recent: UniformStep<T>[] = [];
  return adapt(
    uniformRefiner(start),
    (layout) => {
      recent = [solve(layout), ...recent.slice(0, 2)];
      const [{ result, values, allowed }, , earlier] = recent;
      const errors = reference
        ? values.map((value, i) => distance(value, reference.values[i]) + (reference.errors[i] ?? 0))
        : successiveErrors(recent);
      const comparable = result.converged && (reference ?? earlier)?.values.length === values.length;
      return {
        result: { ...result, errors: errors.slice(0, result.errors.length) },
        excess: comparable ? largest(errors.map((error, i) => error / allowed[i])) : Infinity,
        growing: !comparable,
        indicators: undefined,
      };
    },
    { stalled: noProgress(3, 0.8) },
  );
}
