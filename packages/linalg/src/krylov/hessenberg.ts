import { dot } from "@kantor/base";
import type { Complex, HessenbergColumns } from "@kantor/numerics";

/** Adds x[j] times column j of H - value, down to row j, to `sums`. */
export function addColumn(
  sums: Float64Array,
  columns: HessenbergColumns,
  j: number,
  x: Float64Array,
  value: Complex,
): void {
  const [n, column] = [x.length / 2, columns[j]];
  const [re, im, half] = [x[j], x[n + j], column.length / 2];
  for (let i = 0; i <= j; i++) {
    sums[i] += column[i] * re - column[half + i] * im;
    sums[n + i] += column[i] * im + column[half + i] * re;
  }
  sums[j] -= value[0] * re - value[1] * im;
  sums[n + j] -= value[0] * im + value[1] * re;
}

export const norm = (x: Float64Array): number => Math.sqrt(dot(x, x));

/**
 * The unit eigenvector for `value` by the recurrence of Hyman (1957), for a matrix whose subdiagonal is real and positive.
 * `residual` is that of the Ritz vector: it comes from the row below the square part.
 */
export function hessenbergVector(
  columns: HessenbergColumns,
  value: Complex,
): { vector: Float64Array; residual: number } {
  const n = columns.length;
  const [x, sums] = [new Float64Array(2 * n), new Float64Array(2 * n)];
  x[n - 1] = 1;
  for (let j = n - 1; j > 0; j--) {
    addColumn(sums, columns, j, x, value);
    x[j - 1] = -sums[j] / columns[j - 1][j];
    x[n + j - 1] = -sums[n + j] / columns[j - 1][j];
    if (Math.abs(x[j - 1]) + Math.abs(x[n + j - 1]) > 1e50) {
      for (const list of [x, sums]) list.forEach((entry, i) => (list[i] = 1e-50 * entry));
    }
  }
  const length = norm(x);
  return { vector: x.map((entry) => entry / length), residual: (columns[n - 1][n] * x[n - 1]) / length };
}
