import { LimitError } from "@kantor/base";

/** Points and weights on a reference cell. Rules are shared between callers: do not write to their arrays. */
export interface Rule {
  readonly dimension: number;
  /** Coordinates, point by point. */
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** For a tensor rule, the line rule of each axis; axis 0 runs fastest through the points. */
  readonly factors?: Rule[];
}

const MOST_POINTS = 20_000_000;

/** The product of rules, on the product of their cells. Axis 0 runs fastest. */
export function tensorRule(factors: Rule[]): Rule {
  const lines = factors.flatMap((factor) => factor.factors ?? [factor]);
  const dimension = lines.reduce((total, line) => total + line.dimension, 0);
  const count = lines.reduce((total, line) => total * line.weights.length, 1);
  if (count > MOST_POINTS) {
    throw new LimitError(`This rule would have ${count} points, and the limit is ${MOST_POINTS}. Lower its degree.`);
  }
  const points = new Float64Array(count * dimension);
  const weights = new Float64Array(count).fill(1);
  let stride = 1;
  let axis = 0;
  for (const line of lines) {
    for (let q = 0; q < count; q++) {
      const i = Math.floor(q / stride) % line.weights.length;
      weights[q] *= line.weights[i];
      for (let a = 0; a < line.dimension; a++) points[q * dimension + axis + a] = line.points[i * line.dimension + a];
    }
    stride *= line.weights.length;
    axis += line.dimension;
  }
  return { dimension, points, weights, factors: lines.every((line) => line.dimension === 1) ? lines : undefined };
}
