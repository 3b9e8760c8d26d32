/** Points of [0, 1] in ascending order, with their barycentric weights. */
export interface BarycentricGrid {
  readonly points: number[];
  readonly weights: number[];
}

/** The Chebyshev-Lobatto points of a degree, without the ends that are `open`. Those of twice the degree include them. */
export function lobattoGrid(degree: number, open: readonly boolean[] = []): BarycentricGrid {
  const all = Array.from({ length: degree + 1 }, (_, k) =>
    2 * k === degree ? 0.5 : Math.sin((Math.PI * k) / (2 * degree)) ** 2,
  );
  const weights = all.map(
    (x, k) => (k % 2 ? -1 : 1) * (k % degree ? 1 : 0.5) * (open[0] ? x : 1) * (open[1] ? 1 - x : 1),
  );
  const [first, last] = [open[0] ? 1 : 0, open[1] ? degree : degree + 1];
  return { points: all.slice(first, last), weights: weights.slice(first, last) };
}

/** The factors by which the values on a grid give their interpolant at x. */
export function barycentricFactors({ points, weights }: BarycentricGrid, x: number): Float64Array {
  const row = new Float64Array(points.length);
  const hit = points.indexOf(x);
  if (hit >= 0) return row.fill(1, hit, hit + 1);
  let sum = 0;
  for (let k = 0; k < row.length; k++) sum += row[k] = weights[k] / (x - points[k]);
  for (let k = 0; k < row.length; k++) row[k] /= sum;
  return row;
}

/** The same for the derivative of the interpolant. */
export function differentiation(grid: BarycentricGrid, x: number): Float64Array {
  const { points, weights } = grid;
  const row = new Float64Array(points.length);
  barycentricFactors(grid, x).forEach((factor, i) => {
    for (let k = 0; k < row.length; k++) {
      const entry = k === i ? 0 : (factor * weights[k]) / weights[i] / (points[i] - points[k]);
      row[k] += entry;
      row[i] -= entry;
    }
  });
  return row;
}

/** The factors by which the values on the closed grid of a degree give the coefficient of T_k. */
export const chebyshevCoefficient = (degree: number, k: number): Float64Array =>
  new Float64Array(degree + 1).map(
    (_, j) => ((j % degree ? 2 : 1) * (k % degree ? 1 : 0.5) * Math.cos((Math.PI * j * k) / degree)) / degree,
  );
