import type { CliquePattern, CliqueValues, MatrixKind } from "./cliques.ts";
import { range } from "./lists.ts";
import { compress, findEntry, forEachEntry, type SparseMatrix } from "./matrix.ts";

/** Square matrices of one size, written as sums over the same cliques. */
export interface Cover {
  pattern: CliquePattern;
  /** The cliques of Σ factors[k] · terms[k], whose terms are among the matrices. */
  values(kind: MatrixKind, terms: SparseMatrix[], factors: number[]): CliqueValues;
}

/** The places off the diagonal where any of the matrices or their transposes has an entry. */
function unitedGraph(matrices: SparseMatrix[]): SparseMatrix {
  const total = matrices.reduce((sum, { indices }) => sum + 2 * indices.length, 0);
  const from = new Int32Array(total);
  const to = new Int32Array(total);
  let count = 0;
  for (const matrix of matrices) {
    forEachEntry(matrix, (i, j) => {
      if (i === j) return;
      from[count] = to[count + 1] = i;
      to[count] = from[count + 1] = j;
      count += 2;
    });
  }
  return compress(matrices[0].rows, matrices[0].rows, from.subarray(0, count), to.subarray(0, count));
}

/**
 * Covers the graph greedily, from its shortest rows, which finds the cells of an assembled matrix again. An entry
 * belongs to the first clique that holds it; a diagonal entry is shared evenly.
 */
export function coverByCliques(matrices: SparseMatrix[]): Cover {
  const graph = unitedGraph(matrices);
  const size = graph.rows;
  const owners = new Int32Array(graph.indices.length).fill(-1);
  const shares = new Int32Array(size);
  const starts = [0];
  const indices: number[] = [];
  const close = (members: number[]): void => {
    for (const i of members) {
      shares[i]++;
      indices.push(i);
      for (const j of members) {
        const at = findEntry(graph, i, j);
        if (at >= 0 && owners[at] < 0) owners[at] = starts.length - 1;
      }
    }
    starts.push(indices.length);
  };
  const length = (i: number): number => graph.starts[i + 1] - graph.starts[i];
  for (const i of range(size).sort((a, b) => length(a) - length(b) || a - b)) {
    if (length(i) === 0) close([i]);
    for (let seed = graph.starts[i]; seed < graph.starts[i + 1]; seed++) {
      if (owners[seed] >= 0) continue;
      const members = [i];
      for (let at = seed; at < graph.starts[i + 1]; at++) {
        const j = graph.indices[at];
        if (owners[at] < 0 && members.every((member) => findEntry(graph, j, member) >= 0)) members.push(j);
      }
      close(members);
    }
  }
  const pattern = { size, starts: Int32Array.from(starts), indices: Int32Array.from(indices) };
  const values: Cover["values"] = (kind, terms, factors) => ({
    ...kind,
    fill(clique, real, imaginary) {
      const members = pattern.indices.subarray(pattern.starts[clique], pattern.starts[clique + 1]);
      real.fill(0);
      imaginary?.fill(0);
      terms.forEach((matrix, k) => {
        let to = 0;
        for (const i of members) {
          for (const j of members) {
            const at = i === j || owners[findEntry(graph, i, j)] === clique ? findEntry(matrix, i, j) : -1;
            const share = i === j ? factors[k] / shares[i] : factors[k];
            if (at >= 0) real[to] += share * matrix.real[at];
            if (at >= 0 && imaginary && matrix.imaginary) imaginary[to] += share * matrix.imaginary[at];
            to++;
          }
        }
      });
    },
  });
  return { pattern, values };
}
