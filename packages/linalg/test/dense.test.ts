import { InputError } from "@kantor/base";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { multiply, solveDense, symmetricEigen } from "../src/index.ts";
import { distance, randomArray } from "./support.ts";

const matrixOf = (rows: number, columns: number, data: Float64Array) => Matrix.from1DArray(rows, columns, data);

test.each([
  [1, 1, 1, 1],
  [3, 2, 5, 2],
  [7, 9, 11, 3],
  [13, 1, 6, 40],
  [4, 4, 9000, 1],
  [190, 203, 181, 2],
  [9, 10, 8, 500],
  [203, 1, 171, 1],
])("multiply %i×%i×%i in %i batches, with every option", (m, n, k, batches) => {
  const a = randomArray(m * k, 1);
  const b = randomArray(batches * k * n, 2);
  const start = randomArray(batches * m * n, 3);
  for (let bits = 0; bits < 8; bits++) {
    const [transposeA, transposeB, accumulate] = [1, 2, 4].map((bit) => (bits & bit) > 0);
    const c = start.slice();
    const left = transposeA ? matrixOf(k, m, a).transpose() : matrixOf(m, k, a);
    multiply(m, n, k, a, b, c, { transposeA, transposeB, accumulate, batches });
    const expected = Array.from({ length: batches }, (_, batch) => {
      const part = b.subarray(batch * k * n, (batch + 1) * k * n);
      return left.mmul(transposeB ? matrixOf(n, k, part).transpose() : matrixOf(k, n, part)).to1DArray();
    }).flat();
    expect(
      distance(
        c,
        expected.map((value, i) => value + (accumulate ? start[i] : 0)),
      ),
    ).toBeLessThan(1e-15 * (k + 1));
  }
});

test.each([1, 2, 3, 10, 65, 300])("the matrix min(i, j) of order %i has its known eigenpairs", (n) => {
  for (const scale of [1, 1e-200, 1e200]) {
    const matrix = Float64Array.from({ length: n * n }, (_, at) => scale * (1 + Math.min(at % n, Math.floor(at / n))));
    const before = matrix.slice();
    const { values, vectors } = symmetricEigen(n, matrix);
    const exact = Array.from(
      { length: n },
      (_, i) => 0.25 / Math.sin(((2 * (n - i) - 1) * Math.PI) / (4 * n + 2)) ** 2,
    );
    expect(distance(matrix, before)).toBe(0);
    expect(
      distance(
        values.map((value) => value / scale),
        exact,
      ),
    ).toBeLessThan(1e-14 * n * n);
    expect(symmetricEigen(n, matrix, { vectors: false }).values).toEqual(values);
    if (scale !== 1) continue;
    const z = matrixOf(n, n, vectors);
    expect(distance(z.transpose().mmul(Matrix.diag(exact)).mmul(z).to1DArray(), matrix)).toBeLessThan(1e-14 * n * n);
    expect(distance(z.mmul(z.transpose()).to1DArray(), Matrix.eye(n).to1DArray())).toBeLessThan(1e-13);
  }
});

test("zero and rank-one matrices are diagonalised", () => {
  expect([...symmetricEigen(3, new Float64Array(9)).values]).toEqual([0, 0, 0]);
  expect(distance(symmetricEigen(90, new Float64Array(8100).fill(1)).values, [...Array(89).fill(0), 90])).toBeLessThan(
    1e-12,
  );
});

test.each([1, 5, 33, 130])("solveDense recovers a chosen solution of %i equations with uneven rows", (n) => {
  const a = randomArray(n * n, n).map((value, at) => value * 10 ** (10 * (Math.floor(at / n) % 5)));
  const x = randomArray(3 * n, 4);
  const right = Float64Array.from(
    matrixOf(n, n, a)
      .mmul(matrixOf(n, 3, x))
      .to1DArray(),
  );
  expect(distance(solveDense(n, a, right, 3), x)).toBeLessThan(1e-11);
});

test("singular and non-finite dense matrices are refused", () => {
  expect(() => solveDense(2, Float64Array.of(1, 2, 2, 4), Float64Array.of(1, 1), 1)).toThrow(/singular/);
  expect(() => symmetricEigen(2, Float64Array.of(1, NaN, NaN, 4))).toThrow(InputError);
});
