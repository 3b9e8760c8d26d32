import { largest } from "@kantor/base";
import { massProduct } from "@kantor/fem";
import { factorize, symmetricEigen } from "@kantor/linalg";
import type { Range } from "../../problem/domain.ts";
import { formProduct } from "../fast/products.ts";
import type { FastProblem, FastStates } from "../fast/space.ts";
import { columnsOf, identity, overlaps, symmetrise, times, toBlock } from "../matrices.ts";

/** A block of states with its derivative in the parameter. Blocks are [unknown][state]. */
export interface Derivatives {
  readonly block: Float64Array;
  readonly derivative: Float64Array;
  readonly slopes: number[];
  readonly H: Float64Array;
  readonly Q: Float64Array;
  /** Groups of states that cannot be told apart, as [first, end). */
  readonly clusters: [number, number][];
}

/**
 * The derivative of a function of the coefficients, by Ridders' extrapolation of differences inside a range. The step
 * shrinks from `step` until round-off takes over.
 */
function differentiate(f: (z: number) => Float64Array, z: number, [from, to]: Range, step: number): Float64Array {
  const room = Math.min(z - from, to - z) / 2;
  const side = room > 1e-6 * step ? 0 : z - from < to - z ? 1 : -1;
  const here = side ? f(z) : undefined;
  let [row, best, least]: [Float64Array[], Float64Array, number] = [[], new Float64Array(), Infinity];
  for (let h = side ? step : step / (1 + step / room), k = 0; k < 30; h /= 2, k++) {
    const [low, high] = side ? [z, z + side * h] : [z - h, z + h];
    const [below, above] = [here ?? f(low), f(high)];
    const next: Float64Array[] = [above.map((value, i) => (value - below[i]) / (high - low))];
    const size = Math.max(largest(above), largest(below));
    row.slice(0, 7).forEach((old, order) => {
      const [last, gain] = [next[order], (side ? 2 : 4) ** (order + 1) - 1];
      next.push(last.map((value, i) => value + (value - old[i]) / gain));
      const change = largest(next[order + 1].map((value, i) => value - old[i]));
      if (change < least) [best, least] = [next[order + 1], change];
    });
    row = next;
    const stalled = least < 1e-10 * largest(best) && !next.includes(best);
    if (k > 2 && (stalled || least <= (30 * Number.EPSILON * size) / h)) break;
  }
  return best;
}

function clustersOf(values: readonly number[], width: (j: number) => number, first = 0): [number, number][] {
  const starts = values.flatMap((value, j) => (j === 0 || value - values[j - 1] > width(j) ? [j] : []));
  return starts.map((start, k) => [first + start, first + (starts[k + 1] ?? values.length)]);
}

/** The states that are degenerate, as far as the errors of their levels can tell. */
export const degenerateGroups = ({ values, noise }: FastStates, errors: readonly number[]): [number, number][] =>
  clustersOf(values, (j) => 10 * (noise[j] + noise[j - 1]) + errors[j] + errors[j - 1]);

/** The part of ∂B_j outside the block, from (A - ε_j M) x = -(A' - ε_j M') B_j. */
function outerParts(fast: FastProblem, states: FastStates, residuals: Float64Array, wanted: number): Float64Array {
  const { z, values, next, block, weighted } = states;
  const n = values.length;
  const pencil = fast.pencil(fast.discreteAt(z));
  const project = (x: Float64Array, along: Float64Array, dual: Float64Array): Float64Array => {
    const parts = new Float64Array(n);
    for (let i = 0; i < x.length; i++) for (let j = 0; j < n; j++) parts[j] += dual[i * n + j] * x[i];
    for (let i = 0; i < x.length; i++) for (let j = 0; j < n; j++) x[i] -= along[i * n + j] * parts[j];
    return x;
  };
  const columns = columnsOf(residuals, n).map(({ parts: [residual] }, j) => {
    const x = new Float64Array(residual.length);
    if (j >= wanted) return { parts: [x] };
    // The matrix is singular at ε_j itself; each sweep removes five digits of what the offset causes.
    const offset = 1e-5 * (next - values[j]);
    const factor = factorize(pencil.analysis, pencil.shifted(values[j] - offset));
    for (let sweep = 0, mass = new Float64Array(x.length); sweep < 3; sweep++) {
      pencil.applyMass(x, mass, 1);
      x.set(
        project(
          mass.map((entry, i) => offset * entry - residual[i]),
          weighted,
          block,
        ),
      );
      factor.solve(x, 1);
      project(x, block, weighted);
    }
    return { parts: [x] };
  });
  return toBlock(columns);
}

/**
 * ∂B for the first `wanted` states, by one linear solve each. Where levels cross, the states are those with distinct
 * slopes; within a level that stays degenerate, they are carried along without turning.
 */
export function derivativesAt(fast: FastProblem, z: number, range: Range, step: number, wanted: number): Derivatives {
  const states = fast.statesAt(z);
  const { values, block, weighted } = states;
  const n = values.length;
  const massAt = (at: number, x = block): Float64Array => {
    const product = new Float64Array(x.length);
    massProduct(fast.discreteAt(at))(x, product, n);
    return product;
  };
  const moving = fast.family.movingWeight ? differentiate(massAt, z, range, step) : new Float64Array(block.length);
  const forced = differentiate((at) => formProduct(fast.discreteAt(at), block, n), z, range, step);
  const residuals = forced.map((entry, k) => entry - values[k % n] * moving[k]);
  const [forces, stretch] = [overlaps(n, block, residuals), overlaps(n, block, moving)];

  const groups = degenerateGroups(states, fast.errorsOf(states));
  const groupOf = values.map((_, j) => groups.findIndex(([, end]) => j < end));
  const inner = forces.map((force, k) => {
    const [i, j] = [Math.floor(k / n), k % n];
    return groupOf[i] === groupOf[j] ? -stretch[k] / 2 : force / (values[j] - values[i]);
  });
  // Of each pair, the entry from the lower state has less round-off.
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) inner[j * n + i] = -inner[i * n + j] - stretch[i * n + j];
  const within = times(n, block, inner);
  const whole = outerParts(fast, states, residuals, wanted).map((entry, k) => entry + within[k]);

  const [turn, slopes, clusters] = [identity(n), new Array<number>(), new Array<[number, number]>()];
  for (const [first, end] of groups) {
    const m = end - first;
    const part = new Float64Array(m * m).map((_, k) => forces[(first + Math.floor(k / m)) * n + first + (k % m)]);
    const own = symmetricEigen(m, part);
    own.vectors.forEach((entry, k) => (turn[(first + (k % m)) * n + first + Math.floor(k / m)] = entry));
    slopes.push(...own.values);
    clusters.push(
      ...clustersOf(
        [...own.values],
        (j) => 1e-5 * (Math.abs(own.values[j]) + Math.abs(states.next - values[0]) / step),
        first,
      ),
    );
  }
  const derivative = times(n, whole, turn);
  return {
    block: times(n, block, turn),
    derivative,
    slopes,
    H: symmetrise(n, overlaps(n, derivative, massAt(z, derivative)), 1),
    Q: overlaps(n, times(n, weighted, turn), derivative).map((entry) => -entry),
    clusters,
  };
}
