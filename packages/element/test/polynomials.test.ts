import { dot, InputError, range, seededRandom, sum } from "@kantor/base";
import { referenceCell, type CellShape } from "@kantor/mesh";
import { expect, test } from "vitest";
import { orthogonalPolynomials, quadratureRule } from "../src/index.ts";
import { compositionsUpTo } from "../src/indices.ts";
import { denseInverse } from "../src/inverse.ts";

const cases: [CellShape, number, number][] = [
  ["cube", 1, 40],
  ["cube", 2, 6],
  ["cube", 4, 2],
  ["simplex", 2, 14],
  ["simplex", 3, 6],
  ["simplex", 4, 4],
  ["simplex", 6, 2],
];

function columns(table: Float64Array, size: number) {
  return range(size).map((i) => table.filter((_, at) => at % size === i));
}

test.each(cases)("the polynomials on the %s of dimension %i are orthonormal to degree %i", (shape, d, degree) => {
  const cell = referenceCell(shape, d);
  const { size, tabulate } = orthogonalPolynomials(cell, degree);
  const { points, weights } = quadratureRule(cell, 2 * degree);
  const functions = columns(tabulate(points), size).map((values) =>
    values.map((value, q) => value * Math.sqrt(weights[q])),
  );
  const errors = functions.flatMap((f, i) => functions.map((g, j) => Math.abs(dot(f, g) - Number(i === j))));
  expect(Math.max(...errors)).toBeLessThan(5e-14);
});

test.each(cases.slice(1))(
  "their derivatives on the %s of dimension %i give those of a power, at vertices too",
  (shape, d, top) => {
    const degree = Math.min(top, 6);
    const cell = referenceCell(shape, d);
    const random = seededRandom(d);
    const slope = range(d).map(() => 0.5 + random());
    const { size, tabulate } = orthogonalPolynomials(cell, degree);
    const { points, weights } = quadratureRule(cell, 2 * degree);
    const weighted = weights.map((weight, q) => weight * dot(slope, points.subarray(q * d)) ** degree);
    const coefficients = columns(tabulate(points), size).map((values) => dot(values, weighted));
    for (const point of [cell.vertices.at(-1)!, slope.map(() => random() / d)]) {
      for (const orders of compositionsUpTo(Math.min(degree + 1, 4), d)) {
        const falling = range(sum(orders)).reduce((t, i) => t * (degree - i), 1);
        const exact =
          falling &&
          orders.reduce((t, n, a) => t * slope[a] ** n, falling * dot(slope, point) ** (degree - sum(orders)));
        const row = tabulate(Float64Array.from(point), orders);
        const roundOff = 1e-14 * Math.hypot(...row) * Math.hypot(...coefficients);
        expect(Math.abs(dot(coefficients, row) - exact)).toBeLessThanOrEqual(roundOff);
      }
    }
  },
);

test("tabulation refuses bad points and derivatives", () => {
  const { tabulate } = orthogonalPolynomials(referenceCell("simplex", 2), 2);
  expect(() => tabulate(Float64Array.of(0, 0, 0))).toThrow(/2 coordinates/);
  expect(() => tabulate(Float64Array.of(0, NaN))).toThrow(InputError);
  expect(() => tabulate(Float64Array.of(0, 0), [1])).toThrow(/each of the 2 axes/);
});

test.each([1, 5, 16, 17, 50])("the inverse of a random matrix of order %i", (n) => {
  const matrix = new Float64Array(n * n).map(seededRandom(n));
  const inverse = columns(denseInverse(n, matrix)!, n);
  const errors = range(n).flatMap((i) =>
    inverse.map((column, j) => Math.abs(dot(column, matrix.subarray(i * n)) - Number(i === j))),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-11);
  expect(denseInverse(n, matrix.fill(0, 0, n))).toBeUndefined();
});
