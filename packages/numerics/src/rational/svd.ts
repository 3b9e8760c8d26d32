import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { Complex } from "../complex/scalar.ts";

export interface Decomposition {
  /** One for each column, descending. */
  readonly values: number[];
  /** The right singular vector of the smallest value. */
  readonly last: Complex[];
  /** The shortest x that brings A x nearest to b. */
  solve(b: readonly Complex[]): Complex[];
}

/** The singular values of a matrix A, given by rows. A complex one goes as [Re -Im; Im Re], which has each value twice. */
export function decompose(rows: readonly (readonly Complex[])[], isReal: boolean): Decomposition {
  const n = rows[0].length;
  const plain = isReal
    ? rows.map((row) => row.map(([re]) => re))
    : rows.flatMap((row) => [
        [...row.map(([re]) => re), ...row.map(([, im]) => -im)],
        [...row.map(([, im]) => im), ...row.map(([re]) => re)],
      ]);
  const width = plain[0].length;
  const padding = new Array<number>(Math.max(0, width - plain.length)).fill(0);
  const svd = new SingularValueDecomposition([...plain, ...padding.map(() => new Array<number>(width).fill(0))]);
  const gather = (x: number[]): Complex[] => x.slice(0, n).map((re, j) => [re, x[n + j] ?? 0]);
  return {
    values: svd.diagonal.filter((_, j) => isReal || j % 2 === 0),
    last: gather(svd.rightSingularVectors.getColumn(width - 1)),
    solve(b) {
      const right = Matrix.columnVector([...b.flatMap((value) => (isReal ? [value[0]] : value)), ...padding]);
      const projected = svd.leftSingularVectors.transpose().mmul(right).getColumn(0);
      const divided = svd.diagonal.map((value, j) => (value > 1e-16 * svd.norm2 ? projected[j] / value : 0));
      return gather(svd.rightSingularVectors.mmul(Matrix.columnVector(divided)).getColumn(0));
    },
  };
}
