import { InputError, wholeNumber } from "@kantor/base";
import type { Complex } from "@kantor/numerics";
import { checkArray } from "./check.ts";
import { multiply } from "./multiply.ts";

/** A complex matrix, row by row. */
export interface ComplexMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A matrix of zeros, or with the entries that a function gives. Rows and columns count from 0. */
export function complexMatrix(
  rows: number,
  columns: number,
  entry?: (row: number, column: number) => Complex,
): ComplexMatrix {
  const length = wholeNumber(rows, "The number of rows", 0) * wholeNumber(columns, "The number of columns", 0);
  const [re, im] = [new Float64Array(length), new Float64Array(length)];
  for (let i = 0, at = 0; entry && i < rows; i++) {
    for (let j = 0; j < columns; j++, at++) {
      const value = entry(i, j);
      if (value?.length !== 2) throw new InputError(`Entry (${i}, ${j}) must be a pair [real, imaginary].`);
      re[at] = value[0];
      im[at] = value[1];
    }
  }
  return { rows, columns, re, im };
}

/** A matrix may have been written by hand. */
export function checkComplex(name: string, matrix: ComplexMatrix): void {
  checkArray(name, matrix?.re, matrix?.rows, matrix?.columns);
  checkArray(name, matrix.im, matrix.rows, matrix.columns);
}

/** One entry of a complex matrix. */
export function entryOf({ rows, columns, re, im }: ComplexMatrix, row: number, column: number): Complex {
  if (!(row >>> 0 === row && row < rows && column >>> 0 === column && column < columns))
    throw new InputError(`A ${rows}×${columns} matrix has no entry (${row}, ${column}).`);
  return [re[row * columns + column], im[row * columns + column]];
}

/** The transpose, without conjugation. */
export const complexTranspose = (a: ComplexMatrix): ComplexMatrix =>
  complexMatrix(a.columns, a.rows, (i, j) => entryOf(a, j, i));

/** The matrix product a b. */
export function complexProduct(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  checkComplex("The left factor", a);
  checkComplex("The right factor", b);
  if (a.columns !== b.rows)
    throw new InputError(`A ${a.rows}×${a.columns} matrix cannot be multiplied by a ${b.rows}×${b.columns} one.`);
  const c = complexMatrix(a.rows, b.columns);
  const add = (left: Float64Array, right: Float64Array, target: Float64Array): void =>
    multiply(a.rows, b.columns, a.columns, left, right, target, { accumulate: true });
  add(a.im, b.im, c.re);
  for (let k = 0; k < c.re.length; k++) c.re[k] = -c.re[k];
  add(a.re, b.re, c.re);
  add(a.re, b.im, c.im);
  add(a.im, b.re, c.im);
  return c;
}

/** [Re -Im; Im Re], which acts on [Re; Im] as the square matrix does on complex vectors. */
export function embedComplex({ rows: n, re, im }: ComplexMatrix): Float64Array {
  const real = new Float64Array(4 * n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      real[2 * n * i + j] = real[2 * n * (n + i) + n + j] = re[i * n + j];
      real[2 * n * i + n + j] = -im[i * n + j];
      real[2 * n * (n + i) + j] = im[i * n + j];
    }
  }
  return real;
}

/** a - b, for two arrays or two matrices of one shape. */
export const difference = <T extends Pick<ComplexMatrix, "re" | "im">>(a: T, b: T): T => ({
  ...a,
  re: a.re.map((value, k) => value - b.re[k]),
  im: a.im.map((value, k) => value - b.im[k]),
});

export const tabulate = <T>(rows: number, columns: number, entry: (i: number, j: number) => T): T[][] =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
