import { range } from "@kantor/base/public";
import { complexMatrix, complexProduct, complexTranspose, entryOf, type ComplexMatrix } from "@kantor/linalg/public";
import type { Complex } from "@kantor/numerics/public";

/** aᵀ b, with no conjugate. */
export const inner = (a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix => complexProduct(complexTranspose(a), b);

/** x a + y b */
export const blend = (x: number, a: ComplexMatrix, y: number, b: ComplexMatrix): ComplexMatrix => ({
  ...a,
  re: a.re.map((entry, at) => x * entry + y * b.re[at]),
  im: a.im.map((entry, at) => x * entry + y * b.im[at]),
});

export const identity = (n: number): ComplexMatrix => complexMatrix(n, n, (i, j) => [Number(i === j), 0]);

export const entriesOf = (a: ComplexMatrix): Complex[][] =>
  range(a.rows).map((i) => range(a.columns).map((j) => entryOf(a, i, j)));
