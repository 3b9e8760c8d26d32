import { toSolution, type Solution } from "@kantor/fem";
import type { Cluster } from "../clusters.ts";
import type { FastSpace } from "../fast/space.ts";
import { columnsOf, congruent, times } from "../matrices.ts";
import type { CurveTable, ParametricOptions, ParametricPoint, ParametricResult } from "../types.ts";
import { degenerateGroups, type Derivatives } from "./derivatives.ts";
import { continuedRotation, firstRotation, type Oriented } from "./signs.ts";

/** The two spaces may share part of their error, so their distance is taken several times. */
const SAFETY = 3;
/** What numerical differentiation leaves in a coupling, relative to its row. */
const ROUND_OFF = 5e-13;

/** How far H or Q differs between two spaces, in sums over degenerate groups, on which the choice of states has no effect. */
function distance(n: number, a: Float64Array, b: Float64Array, groups: readonly Cluster[]): number {
  let most = 0;
  for (const [top, bottom] of groups) {
    for (const [left, right] of groups) {
      let [first, second] = [0, 0];
      for (let i = top; i < bottom; i++)
        for (let k = i * n + left; k < i * n + right; k++) [first, second] = [first + a[k] ** 2, second + b[k] ** 2];
      most = Math.max(most, Math.abs(Math.sqrt(first) - Math.sqrt(second)));
    }
  }
  return most;
}

/** All points on one space, whose errors of H and Q come from the derivatives on a coarser one. */
export function toPoints(
  fast: FastSpace,
  options: ParametricOptions,
  fine: Derivatives[],
  coarse: Derivatives[],
): ParametricPoint[] {
  const [n, { parameters, count }] = [fast.count, options];
  const { space, layout } = fast.discrete;
  const functions = (block: Float64Array): Solution[] =>
    columnsOf(block, n)
      .slice(0, count)
      .map((vector) => toSolution(space, vector, fast.task.frame, layout.rule));
  const rows = (matrix: Float64Array): number[][] =>
    Array.from({ length: count }, (_, i) => [...matrix.subarray(i * n, i * n + count)]);
  let last: Oriented | undefined;
  return parameters.map((z, k) => {
    const { block, derivative, slopes, H, Q, clusters } = fine[k];
    const rotation = last
      ? continuedRotation(fast, last, { z, block, groups: clusters }, count)
      : firstRotation(n, block);
    last = { z, block: times(n, block, rotation) };
    const states = fast.statesAt(z);
    const errors = fast.estimateOf(states).errors.map((error, j) => error + states.noise[j]);
    const groups = degenerateGroups(fast, z).filter(([first]) => first < count);
    const errorOf = (own: Float64Array, other: Float64Array): number =>
      SAFETY * distance(n, own, other, groups) + ROUND_OFF * Math.max(...rows(own).map((row) => Math.hypot(...row)));
    return {
      parameter: z,
      values: states.values.slice(0, count),
      slopes: slopes.slice(0, count),
      H: rows(congruent(n, H, rotation)),
      Q: rows(congruent(n, Q, rotation)),
      errors: { values: errors.slice(0, count), H: errorOf(H, coarse[k].H), Q: errorOf(Q, coarse[k].Q) },
      states: functions(last.block),
      derivatives: functions(times(n, derivative, rotation)),
    };
  });
}

/** A row for each parameter: the curves, H on and above its diagonal, Q above it, and the largest error of each kind. */
export function curveTable({ points }: ParametricResult, parameter = "parameter"): CurveTable {
  const indices = points[0].values.map((_, j) => j);
  const pairs = (offset: number): number[][] => indices.flatMap((i) => indices.slice(i + offset).map((j) => [i, j]));
  const named = (name: string, offset: number): string[] => pairs(offset).map(([i, j]) => `${name}${i + 1}_${j + 1}`);
  const curves = indices.map((j) => `curve${j + 1}`);
  return {
    headings: [parameter, ...curves, ...named("H", 0), ...named("Q", 1), "curveError", "HError", "QError"],
    rows: points.map(({ parameter: z, values, H, Q, errors }) => [
      z,
      ...values,
      ...pairs(0).map(([i, j]) => H[i][j]),
      ...pairs(1).map(([i, j]) => Q[i][j]),
      Math.max(...errors.values),
      errors.H,
      errors.Q,
    ]),
  };
}
