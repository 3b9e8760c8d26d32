import { LimitError, withProgress } from "@kantor/base";
import { complex } from "@kantor/numerics";
import { describe, expect, test } from "vitest";
import { matchPackets, solveAmplitude } from "../src/public.ts";
import { expectAmplitudes, HOLZ, holzTable } from "./amplitude-cases.ts";
import { summedAmplitudes } from "./vector-reference.ts";

const cosines = [-1, -0.3, 0.8, 1];

test.each([2.69, 4.11])("MT-III at the momentum %f has the T matrix of partial waves", (q) => {
  const { energy, expected } = holzTable(q);
  // The table has five decimals of 1000 T.
  expectAmplitudes(solveAmplitude(HOLZ, { energy, cosines: [-1, 0, 1] }), expected, 7e-7);
});

describe("against partial waves in space", () => {
  test.each([
    ["an exponential well", (r) => -2 * Math.exp(-r), 1, [26], 22, 1e-6],
    ["a deep Gaussian well", (r) => -30 * Math.exp(-r * r), 4, [6], 16, 1e-6],
    ["a square well", (r) => (r < 1 ? -4 : 0), 2, [1], 9, 1e-4],
  ])("%s", (_, potential, energy, edges, waves, tolerance) => {
    const result = solveAmplitude({ potential }, { energy, cosines, tolerance });
    expectAmplitudes(result, summedAmplitudes(potential, 1, energy, cosines, edges, waves, 0.005), 2e-7);
  });

  test("a packet on the real axis", () => {
    const potential = (r) => -5 * Math.exp(-r * r);
    const result = solveAmplitude({ potential }, { energy: 2, cosines, method: "packet", tolerance: 1e-3 });
    expectAmplitudes(result, summedAmplitudes(potential, 1, 2, cosines, [6], 10), 1e-6);
  });

  test("a packet on a complex ray", () => {
    const potential = { yukawa: [{ strength: -5, decay: 2 }] };
    const result = solveAmplitude({ potential }, { energy: 1, cosines, method: "packet", tolerance: 1e-3 });
    expectAmplitudes(
      result,
      summedAmplitudes((r) => (-5 * Math.exp(-2 * r)) / r, 1, 1, cosines, [10], 10),
      1e-6,
    );
  });
});

test("Yamaguchi's separable potential has its closed form", () => {
  // With g = 1/(p² + b²): f = -g² / (1/λ + 1/(2b (b - ik)²)).
  const [strength, b, k] = [-10, 1.3, 0.9];
  const formFactor = (p) => 1 / (p * p + b * b);
  const loop = complex.scaled(complex.power([b, -k], -2), 1 / (2 * b));
  const f = complex.over([-(formFactor(k) ** 2), 0], complex.plus([1 / strength, 0], loop));
  const result = solveAmplitude(
    { potential: { separable: [{ strength, formFactor }] } },
    { energy: k * k, cosines, tolerance: 1e-9 },
  );
  expectAmplitudes(
    result,
    cosines.map(() => f),
  );
  expect(result.totalCrossSection).toBeCloseTo(4 * Math.PI * result.crossSections[0], 7);
});

test("the units do not matter", () => {
  const solve = (length, unit) =>
    solveAmplitude(
      { potential: (r) => -3 * unit * Math.exp(-((r / length) ** 2)), kinetic: unit * length ** 2 },
      { energy: unit, cosines },
    );
  const [plain, si] = [solve(1, 1), solve(1e-15, 1.6e-13)];
  expectAmplitudes(
    si,
    plain.amplitudes.map((f) => complex.scaled(f, 1e-15)),
    1e-15 * Math.max(...plain.errors),
  );
  expect(Math.max(...si.errors)).toBeLessThan(3e-21);
});

test.each(["stationary", "packet"])("no potential scatters nothing (%s)", (method) => {
  const { amplitudes, converged } = solveAmplitude(
    { potential: () => 0 },
    { energy: 1, cosines, method, tolerance: 1e-2 },
  );
  expect([converged, Math.hypot(...amplitudes.flat())]).toEqual([true, 0]);
});

test("packets that are matched on a line give the stationary amplitudes", () => {
  const kinetic = 1 / (2 * 2.379);
  const potential = (q, k) => -0.2 * Math.exp(-((q - k) ** 2) / 4);
  const result = matchPackets({ potential, kinetic }, { energy: kinetic });
  expect(result.converged).toBe(true);
  expect(complex.distance(result.transmissionAmplitude, [-0.490629, 0.853201])).toBeLessThan(result.error + 7e-7);
  expect(complex.distance(result.reflectionAmplitude, [0.153444, 0.088237])).toBeLessThan(result.error + 7e-7);
});

test.each([
  [{ potential: (r) => 1 / r }, {}, /Coulomb tail.*problem: scattering/],
  [{}, { energy: 0 }, /energy must be a positive number/],
  [{}, { energy: 1e-40 }, /Check the units/],
  [{}, { cosines: [30] }, /cosines\[1\] must be a number from -1 to 1/],
  [{}, { cosines: [] }, /cosines must be a list/],
  [{}, { angles: [0] }, /Unknown key "angles"/],
  [{}, { method: "pocket" }, /method must be one of/],
  [{}, { packet: { width: 20 } }, /method must be "packet"/],
  [{}, { method: "packet", packet: { width: 1 } }, /must be at least/],
  [{}, { method: "packet", packet: { momentum: 3 } }, /next to nothing/],
])("bad input is refused before any work: %j %j", (system, options, message) => {
  const solve = () =>
    solveAmplitude({ potential: "mt-iii", kinetic: 41.47, ...system }, { energy: 40, cosines, ...options });
  expect(() => withProgress(() => expect.unreachable(), solve)).toThrow(message);
});

test("what cannot fit is refused", () => {
  expect(() => solveAmplitude(HOLZ, { energy: 300, cosines, memory: 1e6 })).toThrow(LimitError);
  const screened = { yukawa: [{ strength: 1, decay: 1e-4 }] };
  expect(() => solveAmplitude({ potential: screened }, { energy: 1, cosines })).toThrow(/too many wavelengths/);
  expect(() => matchPackets({ potential: (q) => q }, { energy: 1 })).toThrow(/must be symmetric/);
});
