import { Argument, InputError } from "@kantor/base";

/** Distinct points with the weights of the barycentric formula (Berrut and Trefethen 2004). */
export interface BarycentricGrid {
  readonly points: number[];
  readonly weights: number[];
}

/** The products of the gaps between more points than this may overflow. */
const MOST_POINTS = 500;

/** The grid of any distinct points. Interpolation is accurate if they cluster toward the ends, as Chebyshev's do. */
export function barycentricGrid(nodes: ArrayLike<number>): BarycentricGrid {
  const given = new Argument(ArrayBuffer.isView(nodes) ? Array.from(nodes) : nodes, ["points"]);
  const what = `a list of 1 to ${MOST_POINTS} numbers`;
  const points = given.list(what).map((point) => point.finite());
  if (points.length === 0 || points.length > MOST_POINTS) given.expected(what);
  // In units of a quarter of the interval, the products stay near 1.
  const unit = (Math.max(...points) - Math.min(...points)) / 4;
  const weights = points.map((x, i) =>
    points.reduce((weight, y, j) => (i === j ? weight : (weight * unit) / (x - y)), 1),
  );
  const twin = weights.findIndex((weight) => !Number.isFinite(weight));
  if (twin >= 0) given.fail(`Point ${twin + 1}, ${points[twin]}, is too near another to interpolate. Leave it out.`);
  return { points, weights };
}

/** The Chebyshev-Lobatto points of a degree on [0, 1], without the ends that are `open`. Those of twice the degree include them. */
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

/** The factors by which the values on a grid give their interpolant at x: the Lagrange polynomials there. */
export function barycentricFactors({ points, weights }: BarycentricGrid, x: number): Float64Array {
  if (!Number.isFinite(x)) throw new InputError(`The place to interpolate at must be a finite number, but it is ${x}.`);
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
