import { range } from "@kantor/base";
import { complexMatrix, complexProduct, type ComplexMatrix } from "@kantor/linalg";
import type { Complex } from "@kantor/solver";

export function transposed({ rows, columns, re, im }: ComplexMatrix): ComplexMatrix {
  const turned = complexMatrix(columns, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      turned.re[j * rows + i] = re[i * columns + j];
      turned.im[j * rows + i] = im[i * columns + j];
    }
  }
  return turned;
}

/** aᵀ b, with no conjugate. */
export const inner = (a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix => complexProduct(transposed(a), b);

/** x a + y b */
export const blend = (x: number, a: ComplexMatrix, y: number, b: ComplexMatrix): ComplexMatrix => ({
  ...a,
  re: a.re.map((entry, at) => x * entry + y * b.re[at]),
  im: a.im.map((entry, at) => x * entry + y * b.im[at]),
});

export function identity(n: number): ComplexMatrix {
  const matrix = complexMatrix(n, n);
  for (let i = 0; i < n; i++) matrix.re[i * (n + 1)] = 1;
  return matrix;
}

export const entriesOf = ({ rows, columns, re, im }: ComplexMatrix): Complex[][] =>
  range(rows).map((i) => range(columns).map((j): Complex => [re[i * columns + j], im[i * columns + j]]));
