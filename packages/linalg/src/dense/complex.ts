import { factorizeDense } from "./lu.ts";
import { multiply } from "./multiply.ts";
import { solveDense } from "./solve.ts";

/** A complex matrix, row by row. */
export interface ComplexMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Up to this size the real system of twice the size is solved sooner than the complex one. */
const EMBEDDED_SIZE = 64;

/** A matrix of zeros. */
export function complexMatrix(rows: number, columns: number): ComplexMatrix {
  return { rows, columns, re: new Float64Array(rows * columns), im: new Float64Array(rows * columns) };
}

/** a b */
export function complexProduct(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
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
      real[2 * n * i + n + j] = -(real[2 * n * (n + i) + j] = im[i * n + j]);
    }
  }
  return real;
}

/** a⁻¹ b. Throws an InputError if a is singular. */
export function complexSolve(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix {
  if (a.rows > EMBEDDED_SIZE) {
    const x = { ...b, re: b.re.slice(), im: b.im.slice() };
    factorizeDense(a.rows, a.re, a.im).solve(x.re, b.columns, x.im);
    return x;
  }
  const right = new Float64Array(2 * b.re.length);
  right.set(b.re);
  right.set(b.im, b.re.length);
  const x = solveDense(2 * a.rows, embedComplex(a), right, b.columns);
  return { ...b, re: x.subarray(0, b.re.length), im: x.subarray(b.re.length) };
}
