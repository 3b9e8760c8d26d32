import { massProduct } from "@kantor/fem";
import { invert, symmetricEigen } from "@kantor/linalg";
import type { Range } from "../../problem/domain.ts";
import { blockDiagonal, blockOf, clustersOf, type Cluster } from "../clusters.ts";
import { formProduct } from "../fast/products.ts";
import type { FastSpace } from "../fast/space.ts";
import type { FastStates } from "../fast/states.ts";
import { columnsOf, overlaps, symmetrise, times, toBlock, transposed } from "../matrices.ts";
import { differentiate } from "./ridders.ts";

/** A block of states with its derivative in the parameter. Blocks are [degree of freedom][state]. */
export interface Derivatives {
  readonly block: Float64Array;
  readonly derivative: Float64Array;
  readonly slopes: number[];
  readonly H: Float64Array;
  readonly Q: Float64Array;
  /** Groups of states that cannot be told apart. */
  readonly clusters: Cluster[];
}

/** The states at z that are degenerate, as far as the errors of their eigenvalues can tell. */
export function degenerateGroups(fast: FastSpace, z: number): Cluster[] {
  const { values, noise } = fast.statesAt(z);
  const { errors } = fast.estimateOf(fast.statesAt(z));
  return clustersOf(values, (j) => 10 * (noise[j] + noise[j - 1]) + errors[j] + errors[j - 1]);
}

/** The part of ∂B_j outside the block, from (A - ε_j M) x = -(A' - ε_j M') B_j. */
function outerParts(fast: FastSpace, states: FastStates, residuals: Float64Array, wanted: number): Float64Array {
  const { z, values, next, block, weighted } = states;
  const n = values.length;
  const { linearSolver, memory } = fast.task;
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
    const inverse = invert(pencil.shifted(values[j] - offset), { solver: linearSolver, memory });
    for (let sweep = 0, mass = new Float64Array(x.length); sweep < 3; sweep++) {
      pencil.applyMass(x, mass, 1);
      const right = mass.map((entry, i) => offset * entry - residual[i]);
      x.set(project(right, weighted, block));
      inverse.solve(x, 1);
      project(x, block, weighted);
    }
    return { parts: [x] };
  });
  return toBlock(columns);
}

/**
 * ∂B for the first `count` states and their degenerate partners, by one linear solve each.
 * Where eigenvalues cross, the states are those with distinct slopes. Within an eigenspace that stays degenerate, they
 * are carried along without rotation.
 */
export function derivativesAt(fast: FastSpace, z: number, range: Range, step: number, count: number): Derivatives {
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

  const groups = degenerateGroups(fast, z);
  const groupOf = values.map((_, j) => groups.findIndex(([, end]) => j < end));
  const inner = forces.map((force, k) => {
    const [i, j] = [Math.floor(k / n), k % n];
    return groupOf[i] === groupOf[j] ? -stretch[k] / 2 : force / (values[j] - values[i]);
  });
  // Of each pair, the entry from the lower state has less round-off.
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) inner[j * n + i] = -inner[i * n + j] - stretch[i * n + j];
  const within = times(n, block, inner);
  const [, wanted] = groups.find(([, end]) => end >= count)!;
  const whole = outerParts(fast, states, residuals, wanted).map((entry, k) => entry + within[k]);

  const slopes: number[] = [];
  const clusters: Cluster[] = [];
  const rotation = blockDiagonal(n, groups, (first, end) => {
    const own = symmetricEigen(end - first, blockOf(n, forces, first, end));
    const width = (j: number): number => 1e-5 * (Math.abs(own.values[j]) + Math.abs(states.next - values[0]) / step);
    slopes.push(...own.values);
    clusters.push(...clustersOf([...own.values], width, first));
    return transposed(end - first, own.vectors);
  });
  const derivative = times(n, whole, rotation);
  return {
    block: times(n, block, rotation),
    derivative,
    slopes,
    H: symmetrise(n, overlaps(n, derivative, massAt(z, derivative)), 1),
    Q: overlaps(n, times(n, weighted, rotation), derivative).map((entry) => -entry),
    clusters,
  };
}
