import { LimitError, remember, sum, wholeNumber } from "@kantor/base";
import { latticeSize, tuples, type CellKind } from "@kantor/mesh";
import { compositionsUpTo } from "../indices.ts";
import { tableShape, type Tabulate } from "./table.ts";

/** A basis of the polynomials on a reference cell, orthonormal in L². */
export interface OrthogonalPolynomials {
  readonly size: number;
  /** For each function: on cubes its degree along each axis (axis 0 fastest), on simplices [total degree], ascending. */
  readonly degrees: number[][];
  readonly tabulate: Tabulate;
}

const MOST_FUNCTIONS = 1_000_000;
const bases = new Map<string, OrthogonalPolynomials>();

/**
 * Π_k s_k^(n_k) P_(n_k)^(a_k, 0)(2 x_k / s_k - 1), normalised. On cubes s = 1 and a = 0 (Legendre); on simplices
 * s_k = 1 - Σ_(j>k) x_j and a_k = k + 2 Σ_(j<k) n_j (Dubiner). The recurrences never divide by s, so vertices are safe.
 */
export function orthogonalPolynomials(cell: CellKind, degree: number): OrthogonalPolynomials {
  const size = latticeSize(cell, wholeNumber(degree, "The degree of the polynomials", 0));
  if (size > MOST_FUNCTIONS) {
    throw new LimitError(`Degree ${degree} in ${cell.dimension} dimensions has ${size} polynomials. Lower the degree.`);
  }
  return remember(bases, `${cell.shape} ${cell.dimension} ${degree}`, () => {
    const d = cell.dimension;
    const simplex = cell.shape === "simplex";
    const indices = simplex ? compositionsUpTo(degree, d) : tuples(new Array<number>(d).fill(degree + 1));
    const position = new Map(indices.map((index, f) => [index.join(), f]));
    const exponent = (index: number[], k: number): number => (simplex ? k + 2 * sum(index.slice(0, k)) : 0);
    const norms = indices.map((index) => Math.sqrt(index.reduce((t, n, k) => t * (2 * n + exponent(index, k) + 1), 1)));
    const steps = indices.slice(1).map((index): Step => {
      const axis = index.findLastIndex((n) => n > 0);
      const [n, a] = [index[axis], exponent(index, axis)];
      const lower = (by: number): number => position.get(index.with(axis, n - by).join()) ?? 0;
      if (n === 1) return { axis, previous: lower(1), before: 0, A: a + 2, B: 1, C: 0 };
      const [m, scale] = [2 * n + a, 2 * n * (n + a) * (2 * n + a - 2)];
      const A = (2 * (m - 1) * m * (m - 2)) / scale;
      const B = ((m - 1) * (m * (m - 2) - a * a)) / scale;
      return { axis, previous: lower(1), before: lower(2), A, B, C: (2 * (n + a - 1) * (n - 1) * m) / scale };
    });
    return {
      size,
      degrees: simplex ? indices.map((index) => [sum(index)]) : indices,
      tabulate(points, derivative) {
        const { count, orders } = tableShape(d, points, derivative);
        if (orders.some((order) => order > degree)) return new Float64Array(count * size);
        return runRecurrence(steps, norms, simplex, points, count, orders);
      },
    };
  });
}

/** f = (A x - B s) f_previous - C s² f_before along one axis. */
interface Step {
  axis: number;
  previous: number;
  before: number;
  A: number;
  B: number;
  C: number;
}

/** Carries every derivative β <= orders through the steps, by ∂^β (L f) = L ∂^β f + Σ β_j (∂_j L) ∂^(β - e_j) f for linear L. */
function runRecurrence(
  steps: Step[],
  norms: number[],
  simplex: boolean,
  points: Float64Array,
  count: number,
  orders: readonly number[],
): Float64Array {
  const [d, size] = [orders.length, norms.length];
  const lower = tuples(orders.map((order) => order + 1));
  const jet = lower.length;
  const beta = Int32Array.from(lower.flat());
  const strides = orders.map((_, k) => orders.slice(0, k).reduce((t, order) => t * (order + 1), 1));
  const f = new Float64Array(size * jet);
  const inner = new Float64Array(jet);
  const s = new Float64Array(d).fill(1);
  const table = new Float64Array(count * size);
  f[0] = 1;
  for (let q = 0; q < count; q++) {
    if (simplex) for (let k = d - 2; k >= 0; k--) s[k] = s[k + 1] - points[q * d + k + 1];
    for (let i = 1; i < size; i++) {
      const { axis, previous, before, A, B, C } = steps[i - 1];
      const end = simplex ? d : 0;
      for (let b = 0; b < jet; b++) {
        // inner = B f_previous + C s f_before, and f = A x f_previous - s inner.
        let sBefore = s[axis] * f[before * jet + b];
        let value = points[q * d + axis] * f[previous * jet + b];
        if (beta[b * d + axis] > 0) value += beta[b * d + axis] * f[previous * jet + b - strides[axis]];
        value *= A;
        for (let j = axis + 1; j < end; j++) {
          const order = beta[b * d + j];
          if (order === 0) continue;
          sBefore -= order * f[before * jet + b - strides[j]];
          value += order * inner[b - strides[j]];
        }
        inner[b] = B * f[previous * jet + b] + C * sBefore;
        f[i * jet + b] = value - s[axis] * inner[b];
      }
    }
    for (let i = 0; i < size; i++) table[q * size + i] = norms[i] * f[i * jet + jet - 1];
  }
  return table;
}
