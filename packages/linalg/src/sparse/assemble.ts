import { checkPattern, type CliquePattern, type CliqueValues } from "./cliques.ts";
import { invertLists } from "./lists.ts";
import { checkMatrix, findEntry, type SparseMatrix } from "./matrix.ts";

/** A matrix of zeros with a place for every row and column that share a clique. */
function emptyMatrix({ size, starts, indices }: CliquePattern, across: CliquePattern, complex: boolean): SparseMatrix {
  const cliquesOfColumn = invertLists({ starts: across.starts, items: across.indices }, across.size);
  const forEachPlace = (visit: (row: number, column: number) => void): void => {
    const lastColumnOf = new Int32Array(size).fill(-1);
    for (let j = 0; j < across.size; j++) {
      for (let k = cliquesOfColumn.starts[j]; k < cliquesOfColumn.starts[j + 1]; k++) {
        const clique = cliquesOfColumn.items[k];
        for (let at = starts[clique]; at < starts[clique + 1]; at++) {
          if (lastColumnOf[indices[at]] !== j) visit(indices[at], j);
          lastColumnOf[indices[at]] = j;
        }
      }
    }
  };
  const rowStarts = new Int32Array(size + 1);
  forEachPlace((row) => rowStarts[row + 1]++);
  for (let i = 0; i < size; i++) rowStarts[i + 1] += rowStarts[i];
  const columns = new Int32Array(rowStarts[size]);
  // Filling by columns leaves each row in ascending order.
  const next = rowStarts.slice();
  forEachPlace((row, column) => (columns[next[row]++] = column));
  const zeros = (): Float64Array => new Float64Array(columns.length);
  const matrix = { rows: size, columns: across.size, starts: rowStarts, indices: columns, real: zeros() };
  return complex ? { ...matrix, imaginary: zeros() } : matrix;
}

/**
 * The sum of all cliques. Of a symmetric or Hermitian one, only the upper triangle is read. A general one may have
 * columns of its own, given by `across`.
 */
export function assembleCliques(pattern: CliquePattern, values: CliqueValues, across = pattern): SparseMatrix {
  checkPattern(pattern);
  const { starts, indices } = pattern;
  const { symmetry, complex } = values;
  const matrix = emptyMatrix(pattern, across, complex);
  let buffer = new Float64Array(0);
  for (let clique = 0; clique + 1 < starts.length; clique++) {
    const rows = indices.subarray(starts[clique], starts[clique + 1]);
    const columns = across.indices.subarray(across.starts[clique], across.starts[clique + 1]);
    const [n, area] = [columns.length, rows.length * columns.length];
    if (area === 0) continue;
    if (buffer.length < 2 * area) buffer = new Float64Array(2 * area);
    const [real, imaginary] = [buffer.subarray(0, area), buffer.subarray(area, 2 * area)];
    values.fill(clique, real, complex ? imaginary : undefined);
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0; j < n; j++) {
        const from = symmetry !== "general" && j < i ? j * n + i : i * n + j;
        const to = findEntry(matrix, rows[i], columns[j]);
        matrix.real[to] += real[from];
        if (matrix.imaginary)
          matrix.imaginary[to] += (symmetry === "hermitian" ? Math.sign(j - i) : 1) * imaginary[from];
      }
    }
  }
  checkMatrix(matrix);
  return matrix;
}
