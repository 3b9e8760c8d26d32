import { withProgress } from "@kantor/base";
import { gaussLegendre } from "@kantor/element";
import { solveBosons, solveTrinucleon } from "@kantor/fewbody";
import { describe, expect, test } from "vitest";

// All known values are from an independent calculation in partial waves, and are good to their last digit.
const expectWithin = (value, error, known, digit) => expect(Math.abs(value - known)).toBeLessThanOrEqual(error + digit);

describe.each([
  { potential: "mt-v", energy: -7.7366, kinetic: [29.7776, 1e-4], waves: [0.990852, 0.007482] },
  { potential: "mt-iv", energy: -25.0568, kinetic: [77.268, 1e-3], waves: [0.992122, 0.007319] },
])("three bosons with $potential", ({ potential, energy, kinetic, waves }) => {
  const result = solveBosons({ count: 3, potential, kinetic: 41.47 }, { method: "faddeev", tolerance: 2e-5 });
  const { state } = result;

  test("have the known energies and partial waves", () => {
    expect(result.reason).toBeUndefined();
    expectWithin(result.values[0], result.errors[0], energy, 1e-4);
    expectWithin(state.kineticEnergy, state.kineticEnergyError, ...kinetic);
    const { values, errors } = state.partialWaves();
    waves.forEach((known, l) => expectWithin(values[l], errors[l], known, 1e-6));
  });

  test("have distributions with the norm 1 that give the kinetic energy", () => {
    const { points, weights } = gaussLegendre(60);
    const momenta = [...points].map((x) => Math.tan(1.54 * x));
    const moment = (distribution, power) =>
      distribution(momenta).values.reduce(
        (sum, n, j) => sum + 1.54 * weights[j] * (1 + momenta[j] ** 2) * n * momenta[j] ** power,
        0,
      );
    for (const distribution of [state.momentumDistribution, state.pairDistribution])
      expect(moment(distribution, 0)).toBeCloseTo(1, 4);
    expect((1.5 * 41.47 * moment(state.momentumDistribution, 2)) / kinetic[0]).toBeCloseTo(1, 2);
  });

  test("have a wave function that an exchange leaves alone", () => {
    const [p, q] = [
      [0.3, 0.5],
      [0.8, 0],
    ];
    const place = (a, b) => [
      Math.hypot(...a),
      Math.hypot(...b),
      (a[0] * b[0] + a[1] * b[1]) / Math.hypot(...a) / Math.hypot(...b),
    ];
    const turned = place(
      p.map((x, k) => -x / 2 - 0.75 * q[k]),
      p.map((x, k) => x - q[k] / 2),
    );
    const { values } = state.waveFunction([place(p, q), turned]);
    expect(values[1] / values[0]).toBeCloseTo(1, 8);
  });
});

test("the soft force with a three-body force binds both nuclei as is known, and progress is reported", () => {
  const stages = [];
  const system = { force: "soft", threeBody: [{ strength: -5, range: 3 }] };
  const { converged, values, errors, states, betaDecay } = withProgress(
    ({ stage }) => stages.push(stage),
    () => solveTrinucleon(system, { tolerance: 1e-3 }),
  );
  expect(converged).toBe(true);
  [-12.3665, -11.3499].forEach((known, k) => expectWithin(values[k], errors[k], known, 1e-4));
  expectWithin(states[0].kineticEnergy, states[0].kineticEnergyError, 58.145, 1e-3);
  expectWithin(betaDecay.fermi, betaDecay.fermiError, 0.333262, 1e-6);
  expectWithin(betaDecay.gamowTeller, betaDecay.gamowTellerError, 0.304466, 1e-6);
  expect(stages[0]).toMatch(/unknowns, about .* MiB/);
});

test("a force that knows no spin gives the level of three bosons, and the matrix elements 1/3", () => {
  const central = (r) => -40 * Math.exp(-((r / 1.8) ** 2));
  const bosons = solveBosons({ count: 3, potential: central, kinetic: 41.47 }, { method: "faddeev" });
  const { values, errors, betaDecay } = solveTrinucleon(
    { force: { local: { central } }, screening: 0 },
    { tolerance: 1e-2 },
  );
  for (const k of [0, 1]) expectWithin(values[k], errors[k], bosons.values[0], bosons.errors[0]);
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
