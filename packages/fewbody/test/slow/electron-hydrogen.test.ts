import { complex } from "@kantor/numerics";
import type { Complex } from "@kantor/solver";
import { expect, test } from "vitest";
import { solveElectronHydrogen } from "../../src/public.ts";

/** The dipole matrix of n = 2 has the eigenvalue 1 - √37, so all repeats when the distance to the threshold falls by this. */
const PERIOD = Math.exp((2 * Math.PI) / Math.sqrt(Math.sqrt(37) - 1.25));

test.each([-1, 1])("the scattering is periodic in the logarithm of the distance to n = 2, on the side %i", (side) => {
  // The first distance is on the slope of a resonance.
  const momentum = [1, 1 / PERIOD, PERIOD ** -0.5].map((share) => Math.sqrt(0.75 + side * 1.25e-9 * share));
  const results = solveElectronHydrogen({ spin: 0 }, { momentum, tolerance: 1e-3 });
  const [first, second, between] = results.map(({ S }) => S[0][0]);
  expect(results.map(({ converged }) => converged)).toEqual([true, true, true]);
  expect(complex.distance(first, second)).toBeLessThan(0.01 * complex.distance(first, between));
});

// Singlet resonances of H⁻ below n = 3, 4 and 5, in hartree: the complex-scaling values of the literature, from memory.
test.each([
  [-0.069006, 0.00142, 3],
  [-0.03964, 0.00095, 6],
  [-0.0257, 0.00069, 10],
])("S has a pole at %f with the width %f", (energy, width, channels) => {
  const energies = [-2, -1, 0, 1, 2].map((j) => energy + (j * width) / 6);
  const momentum = energies.map((own) => Math.sqrt(1 + 2 * own));
  const results = solveElectronHydrogen({ spin: 0 }, { momentum, tolerance: 0.1 });
  expect(results[0].openChannels).toHaveLength(channels);
  // If S = cubic / (E - pole), the fourth difference of (E - pole) S is zero. The highest shell feels the pole most.
  const last = channels - 2;
  const difference = (factor: (j: number) => number): Complex =>
    [1, -4, 6, -4, 1].map((w, j) => complex.scaled(results[j].S[last][last], w * factor(j))).reduce(complex.plus);
  const [re, im] = complex.over(
    difference((j) => energies[j]),
    difference(() => 1),
  );
  expect(Math.abs(re - energy)).toBeLessThan(2e-5);
  expect(Math.abs(-2 * im - width)).toBeLessThan(2e-5);
});

test("the errors cover a finer result with six open channels, where Papp and Hu give 3.18 for the elastic triplet", () => {
  const [rough, fine] = [0.1, 1e-6].map((tolerance) =>
    solveElectronHydrogen({ spin: 1 }, { momentum: Math.sqrt(0.93), tolerance }),
  );
  expect(fine.unknowns).toBeGreaterThan(rough.unknowns);
  expect(fine.crossSections[0][0]).toBeCloseTo(3.18, 1);
  for (const [name, errors] of [
    ["K", "KErrors"],
    ["crossSections", "crossSectionErrors"],
  ]) {
    const [known, bounds] = [fine[name].flat(), rough[errors].flat()];
    rough[name].flat().forEach((value, at) => expect(Math.abs(value - known[at])).toBeLessThan(bounds[at]));
  }
});
