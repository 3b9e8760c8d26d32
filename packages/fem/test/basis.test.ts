import { seededRandom } from "@kantor/base";
import { hermite, lagrange, quadratureRule } from "@kantor/element";
import { referenceCell } from "@kantor/mesh";
import { expect, test } from "vitest";
import { basisAt } from "../src/cell/basis.ts";

// The last case is large enough for its matrix to come in parts.
test.each([
  [2, hermite({ degree: 4 }), 4],
  [3, lagrange({ degree: 2 }), 1],
  [3, lagrange({ degree: 7 }), 9],
])("sum factorisation in %i dimensions agrees with the tabulated basis (%#)", (d, family, size) => {
  const random = seededRandom(d);
  const element = family.on(referenceCell("cube", d));
  const rule = quadratureRule(element.cell, 5);
  const [n, count] = [element.size, rule.weights.length];
  const values = (length) => new Float64Array(length).map(() => random() - 0.5);
  const terms = [
    [0, 0],
    [1, d],
    [d + 1, 2],
  ].map(([test, trial]) => ({ test, trial, imaginary: false, size, values: values(count * size), factor: NaN }));
  const [coefficients, samples] = [values(3 * n), values(3 * count)];
  const [fast, plain] = [rule, { ...rule, factors: undefined }].map((points) => {
    const basis = basisAt(element, points);
    const [evaluated, integrated, matrix] = [3 * count, 3 * n, n * n * size].map((length) => new Float64Array(length));
    basis.evaluate(d, coefficients, 3, evaluated);
    basis.integrate(1, samples, 3, integrated, false);
    basis.matrix(
      terms,
      () => true,
      ({ values, rows, columns, firstRow, firstColumn }) =>
        rows.forEach((row, i) =>
          columns.forEach((column, j) =>
            matrix.set(
              values.subarray((row + column) * size, (row + column + 1) * size),
              ((firstRow + i) * n + firstColumn + j) * size,
            ),
          ),
        ),
    );
    return [evaluated, integrated, matrix];
  });
  const largest = (list) => list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  plain.forEach((expected, k) =>
    expect(largest(expected.map((value, i) => value - fast[k][i]))).toBeLessThan(1e-13 * largest(expected)),
  );
});
