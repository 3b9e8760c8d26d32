import { InputError, LimitError, seededRandom, withProgress } from "@kantor/base";
import { expect, test } from "vitest";
import { solveBosons } from "../src/public.ts";

const volkov = { potential: "volkov", kinetic: 41.467 } as const;

// From a separate program with plain harmonics, good to the digits shown. The slow tests have the rest.
test.each([
  [4, "idea", volkov, -30.44517, 5e-6],
  [7, "side", volkov, -190.52908, 5e-6],
  [4, "side", { potential: "mt-v-strong", kinetic: 41.467 }, -29.736, 5e-4],
])("%i bosons, %s, %o", (count, method, pair, known, rounding) => {
  const { converged, values, errors } = solveBosons({ count, ...pair }, { method });
  expect(converged).toBe(true);
  expect(errors[0]).toBeLessThan(1e-6 * -known);
  expect(Math.abs(values[0] - known)).toBeLessThan(errors[0] + rounding);
});

test("the IDEA is exact for a harmonic force, in any units and for any number", () => {
  const random = seededRandom(3);
  for (const count of [2, 3, 5 + Math.floor(60 * random())]) {
    const [spring, kinetic] = [10 ** (8 * random() - 4), 10 ** (8 * random() - 4)];
    const result = solveBosons({ count, potential: (r) => spring * r * r, kinetic }, { levels: 2, tolerance: 1e-5 });
    expect([result.converged, result.threshold, result.values.length]).toEqual([true, undefined, 2]);
    result.values.forEach((value, n) => {
      const exact = (3 * (count - 1) + 4 * n) * Math.sqrt((count * spring * kinetic) / 2);
      expect(Math.abs(value - exact)).toBeLessThan(result.errors[n] + 1e-14 * exact);
    });
  }
});

test("a system without a level is said to be unbound", () => {
  const { converged, values, reason } = solveBosons({ count: 3, potential: (r) => -Math.exp(-r * r) });
  expect([converged, values]).toEqual([false, []]);
  expect(reason).toMatch(/unbound/);
});

test("three can be bound where two are not, and the density has unit weight", () => {
  const potential = (r) => -2.4 * Math.exp(-r * r);
  expect(solveBosons({ count: 2, potential }).reason).toMatch(/unbound/);
  const { converged, values, threshold, hyperradial } = solveBosons({ count: 3, potential }, { tolerance: 1e-4 });
  expect([converged, threshold, values[0] < 0]).toEqual([true, 0, true]);
  const { radii, densities } = hyperradial;
  const weight = radii
    .slice(1)
    .reduce((sum, r, j) => sum + (r - radii[j]) * (densities[0][j] + densities[0][j + 1]), 0);
  expect(weight / 2).toBeCloseTo(1, 2);
});

test.each([
  [{ count: 1, ...volkov }, {}, /count must be a whole number from 2/],
  [{ count: 3, ...volkov }, { method: "exact" }, /method must be one of/],
  [{ count: 3, ...volkov }, { level: 2 }, /Did you mean "levels"/],
  [{ count: 3, ...volkov, kinetic: 0 }, {}, /kinetic must be a positive/],
  [{ count: 3, potential: (r) => r ** -12 - r ** -6 }, {}, /singular/],
  [{ count: 3, potential: (r) => 1 - 5 * Math.exp(-r) }, {}, /must vanish/],
  [{ count: 3, potential: (r) => Math.sqrt(2 - r) }, {}, /NaN at r/],
])("wrong input is refused before any work: %#", (system, options, message) => {
  const solve = () =>
    withProgress(
      () => expect.unreachable(),
      () => solveBosons(system, options),
    );
  expect(solve).toThrow(InputError);
  expect(solve).toThrow(message);
});

test("what does not fit the memory is refused", () => {
  expect(() => solveBosons({ count: 4, ...volkov }, { memory: 2 ** 20 })).toThrow(LimitError);
});
