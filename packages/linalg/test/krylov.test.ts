import { seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { gmres, rightmostEigen } from "../src/index.ts";

/** Tridiagonal with constant diagonals: its eigenvalues are d + 2 sqrt(b c) cos(k π / (n + 1)). */
const toeplitz = (b: number, d: number, c: number) => (x: Float64Array) =>
  x.map((entry, i) => b * (x[i - 1] ?? 0) + d * entry + c * (x[i + 1] ?? 0));

function randomMap(n: number, complex: boolean, seed: number) {
  const random = seededRandom(seed);
  const [re, im] = [1, +complex].map((size) => Float64Array.from({ length: n * n }, () => size * (random() - 0.5)));
  for (let i = 0; i < n; i++) re[i * n + i] += 0.6 * Math.sqrt(n);
  const exact = Float64Array.from({ length: complex ? 2 * n : n }, random);
  const map = (x: Float64Array) => {
    const y = new Float64Array(x.length);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        y[i] += re[i * n + j] * x[j] - im[i * n + j] * (x[n + j] ?? 0);
        if (complex) y[n + i] += re[i * n + j] * x[n + j] + im[i * n + j] * x[j];
      }
    }
    return y;
  };
  return { map, exact };
}

test.each([100, 15])("the rightmost eigenvalue is found beside larger negative ones, restart %i", (restart) => {
  const map = toeplitz(1, -3, 1.21);
  const { converged, value, vector } = rightmostEigen(map, new Float64Array(30).fill(1), { restart });
  expect(converged).toBe(true);
  expect(value[0]).toBeCloseTo(-3 + 2.2 * Math.cos(Math.PI / 31), 8);
  map(vector).forEach((entry, i) => expect(entry).toBeCloseTo(value[0] * vector[i], 8));
});

test("an eigenvalue that is not reached is marked", () => {
  expect(rightmostEigen(toeplitz(1, 0, 1), new Float64Array(500).fill(1), { steps: 6 }).converged).toBe(false);
});

test.each([
  [1, false, 100],
  [3, true, 100],
  [60, false, 100],
  [60, true, 100],
  [60, false, 5],
  [60, true, 5],
])("GMRES solves %i equations, complex %s, restart %i", (n, complex, restart) => {
  const { map, exact } = randomMap(n, complex, n);
  const halve = (x: Float64Array) => x.map((entry) => entry / 2);
  for (const extra of [{}, { start: halve(exact), precondition: halve }]) {
    const { converged, solution } = gmres(map, map(exact), { complex, restart, tolerance: 1e-12, ...extra });
    expect(converged).toBe(true);
    solution.forEach((entry, i) => expect(entry).toBeCloseTo(exact[i], 9));
  }
});

test("GMRES says when there is no solution", () => {
  const result = gmres((x) => Float64Array.of(x[0], 0), Float64Array.of(1, 1));
  expect(result.converged).toBe(false);
  expect(gmres((x) => x.map(() => 0), Float64Array.of(1, 1)).residual).toBeCloseTo(1, 12);
});
