import { checkPattern, type CliquePattern, type CliqueValues } from "./cliques.ts";
import { invertLists } from "./lists.ts";
import { checkMatrix, findEntry, type SparseMatrix } from "./matrix.ts";

/** A matrix of zeros with a place for every pair of rows that share a clique. */
function emptyMatrix({ size, starts, indices }: CliquePattern, complex: boolean): SparseMatrix {
  const cliquesOfRow = invertLists({ starts, items: indices }, size);
  const forEachPlace = (visit: (row: number, column: number) => void): void => {
    const lastRowOf = new Int32Array(size).fill(-1);
    for (let i = 0; i < size; i++) {
      for (let k = cliquesOfRow.starts[i]; k < cliquesOfRow.starts[i + 1]; k++) {
        const clique = cliquesOfRow.items[k];
        for (let at = starts[clique]; at < starts[clique + 1]; at++) {
          if (lastRowOf[indices[at]] !== i) visit(i, indices[at]);
          lastRowOf[indices[at]] = i;
        }
      }
    }
  };
  const rowStarts = new Int32Array(size + 1);
  forEachPlace((row) => rowStarts[row + 1]++);
  for (let i = 0; i < size; i++) rowStarts[i + 1] += rowStarts[i];
  const columns = new Int32Array(rowStarts[size]);
  // The pattern is symmetric, so filling it by columns leaves each row in ascending order.
  const next = rowStarts.slice();
  forEachPlace((column, row) => (columns[next[row]++] = column));
  const zeros = (): Float64Array => new Float64Array(columns.length);
  const matrix = { rows: size, columns: size, starts: rowStarts, indices: columns, real: zeros() };
  return complex ? { ...matrix, imaginary: zeros() } : matrix;
}

/** The sum of all cliques. Of a symmetric or Hermitian one, only the upper triangle is read. */
export function assembleCliques(pattern: CliquePattern, values: CliqueValues): SparseMatrix {
  checkPattern(pattern);
  const { starts, indices } = pattern;
  const { symmetry, complex } = values;
  const matrix = emptyMatrix(pattern, complex);
  let buffer = new Float64Array(0);
  for (let clique = 0; clique + 1 < starts.length; clique++) {
    const rows = indices.subarray(starts[clique], starts[clique + 1]);
    const n = rows.length;
    if (n === 0) continue;
    if (buffer.length < 2 * n * n) buffer = new Float64Array(2 * n * n);
    const [real, imaginary] = [buffer.subarray(0, n * n), buffer.subarray(n * n, 2 * n * n)];
    values.fill(clique, real, complex ? imaginary : undefined);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        const from = symmetry !== "general" && j < i ? j * n + i : i * n + j;
        const to = findEntry(matrix, rows[i], rows[j]);
        matrix.real[to] += real[from];
        if (matrix.imaginary)
          matrix.imaginary[to] += (symmetry === "hermitian" ? Math.sign(j - i) : 1) * imaginary[from];
      }
    }
  }
  checkMatrix(matrix);
  return matrix;
}
