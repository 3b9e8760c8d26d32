import { ConvergenceError, LimitError } from "@kantor/base";
import { expect, test } from "vitest";
import { convergeSequence } from "../src/convergence/sequence.ts";

const run = (value, tolerance, others = {}) =>
  convergeSequence({
    tolerance,
    memory: 1e9,
    step: (n) => (n < 200 ? { unknowns: n, bytes: 2 * n, solve: () => ({ values: [value(n)] }) } : undefined),
    ...others,
  });

test.each([0.01, 0.3, -0.6, 0.7, 0.9])("the error covers a sequence with the ratio %d", (ratio) => {
  const { best, errors, converged } = run((n) => ratio ** n, 1e-6);
  expect(converged).toBe(true);
  expect(Math.abs(best.values[0])).toBeLessThanOrEqual(errors[0]);
});

test("two passes that agree by accident do not end it", () => {
  expect(run((n) => [0.1, 0.01, 0.01, 1e-4][n] ?? 0, 1e-3).best.values).toEqual([0]);
});

test("an angle may pass the end of its range", () => {
  expect(run((n) => (-1) ** n * (Math.PI / 2 - 1e-9), 1e-6, { period: () => Math.PI }).unknowns).toBe(2);
});

test("noise, memory and values that are not finite end it with a reason", () => {
  expect(run((n) => 1e-3 * Math.sin(n * n), 1e-9).reason).toMatch(/do not lower/);
  expect(run((n) => 0.5 ** n, 1e-9, { memory: 10 })).toMatchObject({
    unknowns: 5,
    reason: expect.stringMatching(/memory/),
  });
  expect(() => run(() => 1, 1e-9, { memory: 3 })).toThrow(LimitError);
  expect(() => run(() => NaN, 1e-9)).toThrow(ConvergenceError);
});
