import { expect, test } from "vitest";
import { solveScattering } from "../../src/index.ts";

const { PI, cosh, sin, cos, tanh } = Math;

test("the channels grow until a well in a trough gives the wave that does not reflect", () => {
  const plane = { x: [-Infinity, Infinity], z: [-Infinity, Infinity] };
  const potential = ([x, z]) => (x - 1) ** 2 - 2 / cosh(z) ** 2;
  const result = solveScattering(plane, { potential }, { energy: 2, tolerance: 1e-4, reduce: { along: "z" } });
  expect(result.reason).toBeUndefined();
  // The amplitude is (k + i) / (k - i) = i.
  expect(Math.hypot(result.S[1][0][0], result.S[1][0][1] - 1)).toBeLessThan(result.errors[2]);
  const exact = ((1 - tanh(0.5)) * cos(0.5) - (1 + tanh(0.5)) * sin(0.5)) / 2 / PI ** 0.25;
  expect(result.waves[0].at([1, 0.5])).toBeCloseTo(exact, 3);
});
