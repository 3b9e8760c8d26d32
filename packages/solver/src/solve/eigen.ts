import { massProduct, systemMatrices, type DiscreteEigenpairs, type Vector } from "@kantor/fem";
import { cliquePencil, findEigenpairs, type Starts } from "@kantor/linalg";
import type { Discrete } from "../equation/discretise.ts";
import { patternWithin, solverWithin, type Resources } from "./size.ts";

/** The lowest `count` levels, those `below` a value, or the `count` nearest to `near`. */
export interface Window {
  readonly count?: number;
  readonly below?: number;
  readonly near?: number;
}

/** What is believed of the spectrum. It affects only the speed, but no level above `ceiling` is sought as a guard. */
export interface Hints {
  readonly estimates?: number[];
  readonly starts?: Starts;
  readonly scale?: number;
  readonly ceiling?: number;
  /** The relative accuracy at which the iteration may stop; near round-off by default. */
  readonly tolerance?: number;
}

/** Unknowns from which a problem counts as large. */
export const LARGE = 20_000;
/** With many unknowns, round-off in the matrix spoils the states more than an iteration that stops at this tolerance. */
const LARGE_TOLERANCE = 1e-12;

export function discreteEigenpairs(
  discrete: Discrete,
  window: Window,
  hints: Hints,
  { memory, eigensolver }: Resources,
): DiscreteEigenpairs {
  if (discrete.space.size === 0) return { values: [], residuals: [], vectors: [], first: 0 };
  const pencil = cliquePencil(patternWithin(discrete), {
    shifted: (shift) => systemMatrices(discrete, 1, -shift, true),
    mass: { ...systemMatrices(discrete, 0, 1, true), symmetry: "symmetric", complex: false },
    applyMass: massProduct(discrete),
  });
  // Every eigensolver needs room for a factor, as inertia confirms its answer. Lanczos keeps a basis besides.
  const { count = 10 } = window;
  const allowed = solverWithin(pencil.stiffness, count + 2 * Math.min(count, 40) + 55, { memory });
  const {
    values,
    iterationErrors: residuals,
    vectors,
    imaginaryVectors,
    first,
  } = findEigenpairs(pencil, {
    ...window,
    ...hints,
    tolerance: hints.tolerance ?? (pencil.stiffness.size > LARGE ? LARGE_TOLERANCE : 0),
    guards: 1,
    solver: eigensolver,
    memory: allowed.memory,
  });
  const toVector = (real: Float64Array, i: number): Vector => ({
    parts: imaginaryVectors ? [real, imaginaryVectors[i]] : [real],
  });
  return { values, residuals, vectors: vectors.map(toVector).map(withFixedPhase), first };
}

/** Turns a state so that its first large unknown is real and positive. */
function withFixedPhase(vector: Vector): Vector {
  const [real, imaginary] = vector.parts;
  const squared = (i: number): number => real[i] ** 2 + (imaginary ? imaginary[i] ** 2 : 0);
  let largest = 0;
  for (let i = 0; i < real.length; i++) largest = Math.max(largest, squared(i));
  let lead = 0;
  while (squared(lead) < 0.81 * largest) lead++;
  const [cosine, sine] = [real[lead], imaginary?.[lead] ?? 0].map((part) => part / Math.sqrt(squared(lead)));
  for (let i = 0; i < real.length; i++) {
    const x = real[i];
    real[i] = imaginary ? cosine * x + sine * imaginary[i] : cosine * x;
    if (imaginary) imaginary[i] = cosine * imaginary[i] - sine * x;
  }
  return vector;
}

/** The places in ascending `values` that the window asks for. */
export function inWindow(
  values: readonly number[],
  { count = Infinity, below = Infinity, near = -Infinity }: Window,
): number[] {
  let [from, to] = [0, values.filter((value) => value < below).length];
  while (to - from > count) {
    if (near - values[from] > values[to - 1] - near) from++;
    else to--;
  }
  return Array.from({ length: to - from }, (_, i) => from + i);
}
