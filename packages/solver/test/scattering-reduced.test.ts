import { directSolver } from "@kantor/linalg";
import { expect, test, vi } from "vitest";
import { solveScattering } from "../src/index.ts";

const { PI, sqrt, cosh, sinh, abs } = Math;
const throughSech = (height, k) => 1 / (1 + (cosh(PI * sqrt(height - 0.25)) / sinh(PI * k)) ** 2);

test("a barrier across a guide keeps the mode, and a small transmission its digits", () => {
  const guide = { z: [-Infinity, Infinity], y: [0, PI] };
  const potential = ([z]) => 30 / cosh(z) ** 2;
  const [low, high] = solveScattering(guide, { potential }, { energy: [2, 5], reduce: { along: "z", channels: 3 } });
  for (const [result, k] of [
    [low, 1],
    [high, 2],
  ]) {
    expect(result.reason).toBeUndefined();
    expect(abs(result.transmission - throughSech(30, k))).toBeLessThan(result.transmissionError);
    expect(result.transmissionError).toBeLessThan(1e-6 * result.transmission);
  }
  expect(high.probabilities[3][1] / throughSech(30, 1)).toBeCloseTo(1, 4);
  expect(high.thresholds.max.slice(0, 2)).toEqual([expect.closeTo(1, 7), expect.closeTo(4, 7)]);
});

test("the line of a reduction is solved by a user's linear solver", () => {
  const linearSolver = { prepare: vi.fn(directSolver.prepare) };
  const guide = { z: [-Infinity, Infinity], y: [0, PI] };
  const options = { energy: 2, tolerance: 1e-4, reduce: { along: "z", channels: 1 }, linearSolver };
  const result = solveScattering(guide, { potential: ([z]) => 1 / cosh(z) ** 2 }, options);
  expect(result.converged).toBe(true);
  expect(abs(result.transmission - throughSech(1, 1))).toBeLessThan(result.transmissionError);
  expect(linearSolver.prepare).toHaveBeenCalled();
});

test("what a reduction cannot answer", () => {
  const guide = { z: [0, Infinity], y: [0, PI] };
  const solve = (domain, energy, reduce) => () => solveScattering(domain, {}, { energy, reduce });
  expect(solve(guide, 0.5, { along: "z", channels: 1 })).toThrow(/No channel is open/);
  expect(solve(guide, 4, { along: "z", channels: 2 })).toThrow(/at a threshold/);
  expect(solve(guide, 2, { along: "y" })).toThrow(/infinite end/);
  expect(solve(guide, 2, { along: "z", chanels: 2 })).toThrow(/Did you mean "channels"/);
  expect(solve({ z: [0, Infinity], y: [0, Infinity] }, 2, { along: "z" })).toThrow(/continuum/);
});
