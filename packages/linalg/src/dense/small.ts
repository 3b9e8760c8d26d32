import { multiply } from "./multiply.ts";
import { eigenWithTails } from "./symmetric-eigen.ts";

/** A row-major matrix. If it is complex, the imaginary parts follow all the real ones. */
export interface Dense {
  rows: number;
  columns: number;
  complex: boolean;
  data: Float64Array;
}

export function zeros(rows: number, columns: number, complex: boolean): Dense {
  return { rows, columns, complex, data: new Float64Array((complex ? 2 : 1) * rows * columns) };
}

/** Adds `source`, or its conjugate transpose, into `target` with its corner at (row, column). What overhangs is dropped. */
export function addInto(target: Dense, row: number, column: number, source: Dense, adjoint = false): Dense {
  const rows = Math.min(adjoint ? source.columns : source.rows, target.rows - row);
  const columns = Math.min(adjoint ? source.rows : source.columns, target.columns - column);
  for (let i = Math.max(0, -row); i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const from = adjoint ? j * source.columns + i : i * source.columns + j;
      const to = (row + i) * target.columns + column + j;
      target.data[to] += source.data[from];
      if (source.complex)
        target.data[to + target.data.length / 2] += (adjoint ? -1 : 1) * source.data[from + source.data.length / 2];
    }
  }
  return target;
}

export function product(a: Dense, b: Dense): Dense {
  const { rows: m, columns: k } = a;
  const n = b.columns;
  const c = zeros(m, n, a.complex);
  multiply(m, n, k, a.data, b.data, c.data, { batches: a.complex ? 2 : 1 });
  if (!a.complex) return c;
  const crossed = new Float64Array(2 * m * n);
  multiply(m, n, k, a.data.subarray(m * k), b.data, crossed, { batches: 2 });
  for (let i = 0; i < m * n; i++) {
    c.data[i] -= crossed[m * n + i];
    c.data[m * n + i] += crossed[i];
  }
  return c;
}

export function modulus({ data, rows, columns, complex }: Dense, i: number, j: number): number {
  return complex ? Math.hypot(data[i * columns + j], data[(rows + i) * columns + j]) : Math.abs(data[i * columns + j]);
}

/** Multiplies entry (i, j) by factor(i, j), in place. */
export function rescale(matrix: Dense, factor: (i: number, j: number) => number): Dense {
  const { data, rows, columns } = matrix;
  for (let i = 0, at = 0; at < data.length; i++) for (let j = 0; j < columns; j++) data[at++] *= factor(i % rows, j);
  return matrix;
}

export function pickColumns(matrix: Dense, columns: number[]): Dense {
  const picked = zeros(matrix.rows, columns.length, matrix.complex);
  for (let i = 0, at = 0; at < picked.data.length; i++)
    for (const j of columns) picked.data[at++] = matrix.data[i * matrix.columns + j];
  return picked;
}

/** Ascending eigenvalues from the upper triangle, and the last `tail` rows of the matrix whose columns are the eigenvectors. */
export function hermitianEigen(matrix: Dense, tail = matrix.rows): { values: Float64Array; vectors: Dense } {
  const { rows: n, complex, data } = matrix;
  const vectors = zeros(tail, n, complex);
  if (!complex) {
    const real = eigenWithTails(n, data, tail);
    addInto(vectors, 0, 0, { rows: n, columns: tail, complex, data: real.vectors }, true);
    return { values: real.values, vectors };
  }
  // [Re −Im; Im Re] has each eigenvector twice, as z and iz. Gram-Schmidt over the complex numbers drops the copies.
  const doubled = new Float64Array(4 * n * n);
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++) {
      doubled[2 * n * i + j] = doubled[2 * n * (n + i) + n + j] = data[i * n + j];
      if (j > i) doubled[2 * n * i + n + j] = -(doubled[2 * n * j + n + i] = data[(n + i) * n + j]);
    }
  }
  const twice = eigenWithTails(2 * n, doubled, 2 * n);
  const values = new Float64Array(n);
  const kept: Float64Array[] = [];
  for (let k = 0; kept.length < n; k++) {
    const z = twice.vectors.subarray(2 * n * k, 2 * n * (k + 1));
    for (const y of kept) {
      let re = 0;
      let im = 0;
      for (let i = 0; i < n; i++) {
        re += y[i] * z[i] + y[n + i] * z[n + i];
        im += y[i] * z[n + i] - y[n + i] * z[i];
      }
      for (let i = 0; i < n; i++) {
        z[i] -= re * y[i] - im * y[n + i];
        z[n + i] -= re * y[n + i] + im * y[i];
      }
    }
    const norm = Math.hypot(...z);
    if (norm * norm < 0.5 / n) continue;
    for (let i = 0; i < 2 * n; i++) z[i] /= norm;
    for (let i = 0; i < tail; i++) {
      vectors.data[i * n + kept.length] = z[n - tail + i];
      vectors.data[(tail + i) * n + kept.length] = z[2 * n - tail + i];
    }
    values[kept.length] = twice.values[k];
    kept.push(z);
  }
  return { values, vectors };
}
