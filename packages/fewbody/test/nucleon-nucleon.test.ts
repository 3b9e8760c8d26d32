import { LimitError, sum, withProgress } from "@kantor/base";
import { complex, gaussLegendre } from "@kantor/numerics";
import { expect, test } from "vitest";
import { solveDeuteron, solveNucleonNucleon } from "../src/public.ts";
import { expectObservables } from "./nucleon-cases.ts";
import { summedObservables } from "./vector-reference.ts";

test("Argonne v18 binds the deuteron as in partial waves", () => {
  const found = solveDeuteron({ force: "av18", kinetic: 41.4710806 });
  expect(found.converged).toBe(true);
  expect(Math.abs(found.energy + 2.242211)).toBeLessThan(found.error + 5e-7);
  expect(Math.abs(found.dStateProbability - 0.057759)).toBeLessThan(found.dStateProbabilityError + 5e-8);
  const { momenta, weights, s, d } = found.wave;
  expect(sum(momenta.map((k, j) => weights[j] * k * k * (s[j] ** 2 + d[j] ** 2)))).toBeCloseTo(1, 12);
  expect(solveDeuteron({ force: "av18" }).energy).toBeCloseTo(-2.242729, 5);
});

test("the soft force binds it too", () => {
  expect(solveDeuteron({ force: "soft" }).energy).toBeCloseTo(-2.3447, 5);
});

test.each([1, 0.01])("a Hulthén potential has its level, however weak (%f)", (kappa) => {
  const central = (r) => (-41.47 * (1 + 2 * kappa)) / Math.expm1(r);
  const found = solveDeuteron({ force: { local: { central } } }, { tolerance: 1e-4 });
  expect(found.converged).toBe(true);
  expect(Math.abs(found.energy + 41.47 * kappa ** 2)).toBeLessThan(found.error);
  expect(found.dStateProbability).toBeLessThan(1e-20);
});

test("a weak force binds nothing, and says so", () => {
  const found = solveDeuteron({ force: { local: { central: (r) => -10 * Math.exp(-r * r) } } });
  expect(found).toMatchObject({ converged: false, reason: expect.stringMatching(/No bound state/) });
  expect(found.energy).toBeUndefined();
});

test("Argonne v18 at 50 MeV has the observables of partial waves", () => {
  const result = solveNucleonNucleon({ force: "av18" }, { energy: 50, angles: [30, 90, 150] });
  const table = [
    [8.22282, 0.28601, 0.84534],
    [3.88629, 0.29684, 0.60288],
    [8.85317, -0.01957, 0.36323],
  ];
  const expected = table.map(([crossSection, analyzingPower, depolarization]) => ({
    crossSection,
    analyzingPower,
    depolarization,
  }));
  expectObservables(result, expected, 5e-6);
});

test("a force with every local operator agrees with coupled waves in space", () => {
  const gauss = (strength, width) => (r) => strength * Math.exp(-((r / width) ** 2));
  const termsIn = (isospin) => ({
    central: gauss(-50 + 20 * isospin, 1.3),
    spinSpin: gauss(8, 1.1),
    tensor: (r) => r * r * gauss(isospin ? 15 : -40, 1.1)(r),
    spinOrbit: gauss(-30, 1),
    orbitSquared: gauss(5, 0.9),
    orbitSquaredSpinSpin: gauss(-1, 1),
    spinOrbitSquared: gauss(7, 0.9),
  });
  const angles = [0, 47, 120, 180];
  const force = ({ isospin }) => ({ local: termsIn(isospin) });
  const result = solveNucleonNucleon({ force, kinetic: 40 }, { energy: 30, angles, tolerance: 1e-5 });
  expectObservables(result, summedObservables(termsIn, 40, 30, angles, [7], 8), 1e-6);
});

test("the soft force obeys the optical theorem", () => {
  const result = solveNucleonNucleon({ force: "soft" }, { energy: 20, angles: [0] });
  const { points, weights } = gaussLegendre(24);
  const parts = Array.from(
    points,
    (t, j) => weights[j] * result.at((180 * Math.acos(2 * t - 1)) / Math.PI).crossSection,
  );
  expect(4 * Math.PI * sum(parts)).toBeCloseTo(result.totalCrossSection, 3);
  expect(complex.modulus(result.amplitudes[0].c)).toBeLessThan(1e-12);
});

test.each([
  ["av-18", {}, /Did you mean "av18"/],
  [undefined, {}, /force must be a name/],
  [{ local: { tensr: Math.exp } }, {}, /Did you mean "tensor"/],
  [{ local: { central: (r) => 1 / r } }, {}, /force.local.central has a Coulomb tail/],
  [{ momentum: { central: () => -1 } }, {}, /does not fall off/],
  [{ momentum: { central: (a) => Math.exp(-a) } }, {}, /not Hermitian/],
  [{ momentum: { sum: () => NaN } }, {}, /must be a finite number/],
  ["soft", { angles: [200] }, /from 0 to 180/],
  ["soft", { energy: -1 }, /positive/],
])("bad input is refused before any work: %j %j", (force, options, message) => {
  const solve = () => solveNucleonNucleon({ force }, { energy: 10, angles: [90], ...options });
  expect(() => withProgress(() => expect.unreachable(), solve)).toThrow(message);
});

test("what cannot fit is refused", () => {
  expect(() => solveNucleonNucleon({ force: "soft" }, { energy: 10, angles: [90], memory: 1e6 })).toThrow(LimitError);
});
