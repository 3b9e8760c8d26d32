import { expect, test } from "vitest";
import { tailBound, tailFactor } from "../src/public.ts";

test.each([0, 0.01, 0.25, 0.5, 0.9])("the factor for the ratio %d is twice the sum of the later changes", (ratio) => {
  let sum = 0;
  for (let n = 1; n < 500; n++) sum += ratio ** n;
  expect(tailFactor(ratio)).toBeCloseTo(2 * sum, 12);
});

test.each([0.95, 1, 7, Infinity])("changes with the ratio %d get the largest factor, which is finite", (ratio) => {
  expect(tailFactor(ratio)).toBeCloseTo(18, 12);
});

test("by default the bound is no less than the last change", () => {
  expect(tailBound(1e-6, 1)).toBeCloseTo(1e-6, 20);
  expect(tailBound(1, 2)).toBeCloseTo(2, 14);
});

test.each([1, 2, 3, 4, 6])("the bound covers the tail of n^-%i as n doubles", (power) => {
  const [earlier, last, now] = [8, 16, 32].map((n) => n ** -power);
  const bound = tailBound(last - now, earlier - last, { leastRatio: 2 ** -4 });
  if (power <= 4) expect(bound / now).toBeCloseTo(2, 12);
  else expect(bound / now).toBeGreaterThan(2);
});

test("a change within the noise is not taken for slow convergence", () => {
  expect(tailBound(1, 1, { noise: 2 })).toBeCloseTo(1, 14);
  expect(tailBound(1, 1, { noise: 0.5 })).toBeCloseTo(18, 12);
});

test("no change leaves no tail, and an unknown change an unknown one", () => {
  expect(tailBound(0, 0)).toBe(0);
  expect([tailBound(1, Infinity), tailBound(Infinity, 1), tailBound(NaN, 1)]).toEqual([Infinity, Infinity, Infinity]);
});
