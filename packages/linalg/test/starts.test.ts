import { seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { sliceSpectrum } from "../src/eigen/solve.ts";
import { analyse } from "../src/factor/analyse.ts";

// Second differences, long enough to be solved in place. The levels are 4 sin²(kπ / 2(n + 1)).
const n = 17000;
const level = (k) => 4 * Math.sin((k * Math.PI) / (2 * (n + 1))) ** 2;
const wave = (k, i) => Math.sin((k * Math.PI * (i + 1)) / (n + 1));
const pencil = {
  analysis: analyse({
    size: n,
    starts: Int32Array.from({ length: n }, (_, link) => 2 * link),
    indices: Int32Array.from({ length: 2 * (n - 1) }, (_, k) => (k + 1) >> 1),
  }),
  complex: false,
  shifted: (shift) => ({
    symmetry: "symmetric" as const,
    complex: false,
    fill(link, real) {
      const half = 1 - shift / 2;
      real.set([link === 0 ? 2 * half : half, -1, -1, link === n - 2 ? 2 * half : half]);
    },
  }),
  applyMass: (x, y) => y.set(x),
};

const random = seededRandom(3);
test.each([
  ["the states themselves", (i, lane) => wave(lane + 1, i)],
  ["states that leave out the second level", (i, lane) => wave(lane === 1 ? 9 : lane + 1, i)],
  ["one state four times", (i) => wave(1, i)],
  ["zeros", () => 0],
  ["noise", () => random()],
])("no level is missed when the iteration starts from %s", (_, entry) => {
  const write = (block) => block.forEach((_, k) => (block[k] = entry(k >> 2, k & 3)));
  const { values, residuals, first } = sliceSpectrum(pencil, {
    count: 3,
    estimates: [1, 2, 3, 4].map(level),
    starts: { width: 4, write },
  });
  expect(first).toBe(0);
  for (const k of [1, 2, 3]) {
    expect(Math.abs(values[k - 1] - level(k))).toBeLessThan(residuals[k - 1]);
    expect(residuals[k - 1]).toBeLessThan(1e-12);
  }
});
