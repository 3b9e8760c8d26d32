import { largest, seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { analyse } from "../src/factor/analyse.ts";
import { complexMatrix, complexProduct, denseBytes, factorizeDense, multiply, solveDense } from "../src/index.ts";

function randomMatrix(rows, columns, random) {
  const matrix = complexMatrix(rows, columns);
  for (const part of [matrix.re, matrix.im]) part.forEach((_, i) => (part[i] = random() - 0.5));
  return matrix;
}

test.each([1, 2, 7, 64, 65, 300])("a complex system of size %i gives back the solution it was made from", (n) => {
  const random = seededRandom(n);
  const [a, x] = [randomMatrix(n, n, random), randomMatrix(n, 3, random)];
  // A zero on the diagonal calls for pivoting.
  if (n > 1) a.re[0] = a.im[0] = 0;
  const found = solveDense(a, complexProduct(a, x));
  expect(largest(found.re.map((value, i) => value - x.re[i]))).toBeLessThan(1e-10);
  expect(largest(found.im.map((value, i) => value - x.im[i]))).toBeLessThan(1e-10);
});

test("real factors serve again after other matrices of the same size", () => {
  const [n, random] = [50, seededRandom(1)];
  const { re: first, im: second } = randomMatrix(n, n, random);
  const factors = [first, second].map((a) => factorizeDense(n, a));
  [first, second].forEach((a, k) => {
    const [x, b] = [randomMatrix(n, 1, random).re, new Float64Array(n)];
    multiply(n, 1, n, a, x, b);
    factors[k].solve(b, 1);
    expect(largest(b.map((value, i) => value - x[i]))).toBeLessThan(1e-11);
  });
});

test("the complex product is that of complex numbers", () => {
  const number = (re, im) => ({ rows: 1, columns: 1, re: Float64Array.of(re), im: Float64Array.of(im) });
  expect(complexProduct(number(1, 2), number(3, 4))).toEqual(number(-5, 10));
});

test("a singular matrix is refused", () => {
  expect(() => factorizeDense(2, Float64Array.of(1, 2, 2, 4)).solve(Float64Array.of(1, 0), 1)).toThrow(/singular/);
});

test.each([false, true])("the memory estimate covers the factorisation (complex: %s)", (complex) => {
  const size = 2000;
  const analysis = analyse({ size, starts: Int32Array.of(0, size), indices: new Int32Array(size).map((_, i) => i) });
  const own = (complex ? 16 : 8) * size * size;
  expect(denseBytes(size, complex)).toBeGreaterThan(analysis.bytes({ symmetry: "general", complex }) + own);
});
