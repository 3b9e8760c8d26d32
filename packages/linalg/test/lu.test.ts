import { largest, seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { analyse } from "../src/factor/analyse.ts";
import {
  complexMatrix,
  complexProduct,
  denseBytes,
  entryOf,
  factorizeDense,
  gmres,
  multiply,
  rightmostEigen,
  solveDense,
} from "../src/index.ts";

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

test("the dense and Krylov functions name what is wrong with their arguments", () => {
  const [two, four] = [new Float64Array(2).fill(1), new Float64Array(4)];
  expect(() => multiply(2, 2, 2, four, two, four)).toThrow(/right factor is too short/);
  expect(() => multiply(1.5, 1, 1, four, four, four)).toThrow(/whole numbers/);
  expect(() => solveDense(2, [1, 0, 0, 1], two, 1)).toThrow(/must be a Float64Array/);
  expect(() => solveDense(complexMatrix(2, 2), complexMatrix(3, 1))).toThrow(/needs 3×3/);
  expect(() => complexProduct(complexMatrix(2, 3), complexMatrix(2, 3))).toThrow(/cannot be multiplied/);
  expect(() => complexMatrix(1, 1, () => 1)).toThrow(/must be a pair/);
  expect(() => entryOf(complexMatrix(2, 2), 0, 2)).toThrow(/no entry/);
  expect(() => gmres((x) => x.subarray(1), two)).toThrow(/must have 2 numbers/);
  expect(() => gmres((x) => x, two, { restarts: 5 })).toThrow(/Did you mean "restart"/);
  expect(() => rightmostEigen((x) => x, four)).toThrow(/must not be zero/);
  // A map may hand back its own argument.
  expect(gmres((x) => x, two).solution[0]).toBeCloseTo(1, 14);
});
