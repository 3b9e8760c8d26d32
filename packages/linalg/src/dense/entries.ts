import type { Complex } from "@kantor/numerics";
import type { ComplexMatrix } from "./complex.ts";

export const entryOf = ({ columns, re, im }: ComplexMatrix, i: number, j: number): Complex => [
  re[i * columns + j],
  im[i * columns + j],
];

export function matrixOf(rows: number, columns: number, entry?: (i: number, j: number) => Complex): ComplexMatrix {
  const [re, im] = [new Float64Array(rows * columns), new Float64Array(rows * columns)];
  for (let i = 0, at = 0; entry && i < rows; i++) {
    for (let j = 0; j < columns; j++, at++) {
      const value = entry(i, j);
      re[at] = value[0];
      im[at] = value[1];
    }
  }
  return { rows, columns, re, im };
}

export const tabulate = <T>(rows: number, columns: number, entry: (i: number, j: number) => T): T[][] =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));

export const transpose = (a: ComplexMatrix): ComplexMatrix => matrixOf(a.columns, a.rows, (i, j) => entryOf(a, j, i));

export const difference = (a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix => ({
  ...a,
  re: a.re.map((value, k) => value - b.re[k]),
  im: a.im.map((value, k) => value - b.im[k]),
});
