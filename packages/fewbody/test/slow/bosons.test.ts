import { expect, test } from "vitest";
import { solveBosons } from "../../src/public.ts";

// From a separate program with plain harmonics, good to the digits shown.
const table = [
  ["volkov", 41.467, 3, -8.43265, -8.49404, 5e-6],
  ["volkov", 41.467, 4, -30.09678, -30.44517, 5e-6],
  ["volkov", 41.467, 5, -67.35561, -68.38489, 5e-6],
  ["volkov", 41.467, 6, -120.74725, -123.03025, 5e-6],
  ["volkov", 41.467, 7, -190.52908, -194.76548, 5e-6],
  ["mt-v-strong", 41.467, 4, -29.736, -30.672, 5e-4],
  ["ali-bodmer", 10.367, 4, -7.61926, -4.22873, 5e-6],
];

test.each(table)("%s with kinetic %f, %i bosons", (potential, kinetic, count, side, idea, rounding) => {
  for (const [method, known] of Object.entries({ side, idea })) {
    const { converged, values, errors } = solveBosons({ count, potential, kinetic }, { method, tolerance: 1e-7 });
    expect(converged).toBe(true);
    expect(Math.abs(values[0] - known)).toBeLessThan(errors[0] + rounding);
  }
});

test.each([
  ["a Yukawa core", { count: 6, potential: "mt-v", kinetic: 41.47 }, 1e-8],
  ["a square well", { count: 4, potential: (r) => (r < 2 ? -35 : 0), kinetic: 41.47 }, 1e-5],
  ["gravity", { count: 5, potential: (r) => -1 / r }, 1e-8],
])("the error of a loose solve covers its distance from a tight one: %s", (_, system, tolerance) => {
  const [loose, tight] = [1e-3, tolerance].map((own) => solveBosons(system, { tolerance: own }));
  expect([loose.converged, tight.converged]).toEqual([true, true]);
  expect(Math.abs(loose.values[0] - tight.values[0])).toBeLessThan(loose.errors[0]);
});

test("the Volkov trimer has one excited level, just under the pair's", () => {
  const system = { count: 3, potential: "volkov", kinetic: 41.467 };
  const { converged, values, threshold, reason } = solveBosons(system, { levels: 3, tolerance: 1e-4 });
  expect([converged, values.length, values[1] < threshold]).toEqual([false, 2, true]);
  expect(reason).toMatch(/Only 2 of the 3/);
});

test("a level above the ground state of one boson less gets a note", () => {
  const { notes } = solveBosons({ count: 4, potential: "volkov", kinetic: 41.467 }, { levels: 2, tolerance: 1e-3 });
  expect(notes.join()).toMatch(/Level 2 lies above the ground state of 3 bosons/);
});
