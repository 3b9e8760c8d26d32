import { withProgress } from "@kantor/base";
import { solveBosons, solveTrinucleon } from "@kantor/fewbody";
import { expect, test } from "vitest";

// All known values are from an independent calculation in partial waves, and are good to their last digit.
// The error bar must cover the difference, and must itself be within the tolerance that was asked for.
function expectWithin(value, error, known, digit, tolerance) {
  expect(Math.abs(value - known)).toBeLessThanOrEqual(error + digit);
  expect(error).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(known)));
}

test("three bosons with the force MT-V have the known level", () => {
  const { converged, values, errors } = solveBosons(
    { count: 3, potential: "mt-v", kinetic: 41.47 },
    { method: "faddeev" },
  );
  expect(converged).toBe(true);
  expectWithin(values[0], errors[0], -7.7366, 1e-4, 1e-4);
});

test("the soft force with a three-body force binds both nuclei as is known, and progress is reported", () => {
  const stages = [];
  const system = { force: "soft", threeBody: [{ strength: -5, range: 3 }] };
  const { converged, values, errors, states, betaDecay } = withProgress(
    ({ stage }) => stages.push(stage),
    () => solveTrinucleon(system, { tolerance: 1e-3 }),
  );
  expect(converged).toBe(true);
  [-12.3665, -11.3499].forEach((known, k) => expectWithin(values[k], errors[k], known, 1e-4, 1e-3));
  expectWithin(states[0].kineticEnergy, states[0].kineticEnergyError, 58.145, 1e-3, 1e-3);
  expectWithin(betaDecay.fermi, betaDecay.fermiError, 0.333262, 1e-6, 1e-3);
  expectWithin(betaDecay.gamowTeller, betaDecay.gamowTellerError, 0.304466, 1e-6, 1e-3);
  expect(stages[0]).toMatch(/unknowns, about .* MiB/);
});

test("a force that knows no spin gives the level of three bosons, and the matrix elements 1/3", () => {
  const central = (r) => -40 * Math.exp(-((r / 1.8) ** 2));
  const bosons = solveBosons({ count: 3, potential: central, kinetic: 41.47 }, { method: "faddeev" });
  const { converged, values, errors, betaDecay } = solveTrinucleon(
    { force: { local: { central } }, screening: 0 },
    { tolerance: 1e-2 },
  );
  expect([converged, bosons.converged]).toEqual([true, true]);
  for (const k of [0, 1]) expectWithin(values[k], errors[k], bosons.values[0], bosons.errors[0], 1e-2);
  expect([betaDecay.fermi, betaDecay.gamowTeller]).toEqual([expect.closeTo(1 / 3, 4), expect.closeTo(1 / 3, 4)]);
});

test("unbound bosons give no level", () => {
  const result = solveBosons({ count: 3, potential: (r) => -Math.exp(-r * r) }, { method: "faddeev" });
  expect(result).toMatchObject({ converged: false, values: [], reason: expect.stringMatching(/unbound/) });
});

test.each([
  [{ force: "av19" }, {}, /av18/],
  [{ threeBody: [{ strength: 1 }] }, {}, /range must be a number/],
  [{}, { nucleus: "alpha" }, /triton, helion, both/],
  [{}, { memory: 1e5 }, /need about .* of memory/],
])("wrong input %# is refused", (system, options, message) => {
  expect(() => solveTrinucleon({ force: "soft", ...system }, options)).toThrow(message);
});
