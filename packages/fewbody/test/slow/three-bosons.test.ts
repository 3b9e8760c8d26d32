import { solveBosons } from "@kantor/fewbody";
import { gaussLegendre } from "@kantor/numerics";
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
