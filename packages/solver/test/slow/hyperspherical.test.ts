// The reference values come from a separate finite-element computation with a finite largest hyperradius.
import { expect, test } from "vitest";
import { adiabaticBounds, solveThreeBody, threeBodyCurves } from "../../src/index.ts";
import { hypersphericalDomain, hypersphericalEquation } from "../../src/three-body/hyperspherical/equation.ts";
import { readParticles } from "../../src/three-body/system.ts";

const helium = { masses: [1, 1, Infinity], charges: [-1, -1, 2], symmetry: "symmetric" };
const positroniumIon = { masses: [1, 1, 1], charges: [-1, -1, 1], symmetry: "symmetric" };

test("helium's curves and couplings", () => {
  const { converged, points } = threeBodyCurves(helium, { radii: [1, 7.65], count: 2, tolerance: 1e-9 });
  expect(converged).toBe(true);
  const known = [
    [-5.957235374, 1.208541526, 0.041594037, 0.02818415],
    [-2.170076578, -0.733116029, 0.012918038, 0.058590578],
  ];
  points.forEach(({ values, H, Q }, k) =>
    expect([...values, H[0][0], Math.abs(Q[0][1])]).toEqual(known[k].map((value) => expect.closeTo(value, 9))),
  );
});

test.each([
  ["singlets", { ...helium, charges: [-1e-6, -1e-6, 2e-6] }, [0, 6, 16, 16, 30, 30]],
  ["triplets", { ...helium, charges: [-1e-6, -1e-6, 2e-6], symmetry: "antisymmetric" }, [6, 16, 30, 30]],
  ["unequal masses", { masses: [2, 3, 5], charges: [1e-6, 1e-6, -1e-6] }, [0, 6, 6, 16, 16, 16]],
])("without forces the curves of %s are K (K + 4) / 2 rho^2", (_, system, known) => {
  const [{ values }] = threeBodyCurves(system, { radii: [1], count: known.length, tolerance: 1e-8 }).points;
  expect(values).toEqual(known.map((value) => expect.closeTo(value, 6)));
});

test.each([
  ["helium", 6, helium, -2.9036587],
  ["Ps-", 3, positroniumIon, -0.2619798],
])("%s in %d channels", (_, channels, system, known) => {
  const result = solveThreeBody(system, { channels, tolerance: 1e-7 });
  expect(result).toMatchObject({ converged: true, method: "hyperspherical", channels });
  expect(Math.abs(result.values[0] - known)).toBeLessThan(2e-7 + result.errors[0]);
});

test("one channel without H gives the lower bound", () => {
  const particles = readParticles(helium);
  const options = { along: "rho", threshold: -2, tolerance: 1e-7 };
  const { lower } = adiabaticBounds(hypersphericalDomain(particles), hypersphericalEquation(particles), options);
  expect(Math.abs(lower.values[0] + 2.9300325)).toBeLessThan(2e-7 + lower.errors[0]);
});

test("without a number of channels, the error covers the whole problem", () => {
  const { converged, values, errors } = solveThreeBody(helium, { method: "hyperspherical", tolerance: 1e-4 });
  expect(converged).toBe(true);
  expect(Math.abs(values[0] + 2.903724377034)).toBeLessThan(errors[0]);
  expect(errors[0]).toBeLessThan(3e-4);
});

test("one channel of H2+ lies just above Taylor's level, as an adiabatic level must", () => {
  const system = { masses: [1836.152701, 1836.152701, 1], charges: [1, 1, -1], symmetry: "symmetric" };
  const { values, errors } = solveThreeBody(system, { channels: 1 });
  expect(values[0] + errors[0]).toBeGreaterThan(-0.597139063124);
  // The non-adiabatic shift is of the order of the mass ratio squared.
  expect(values[0]).toBeCloseTo(-0.597139063124, 5);
});

test("a hyperradius must be positive", () => {
  expect(() => threeBodyCurves(helium, { radii: [0, 1] })).toThrow(/positive numbers/);
});
