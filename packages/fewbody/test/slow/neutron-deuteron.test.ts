import { expect, test } from "vitest";
import { solveNeutronDeuteron } from "../../src/public.ts";
import { breakupFlux, expectRow, HALF_DEGREES, TABLE } from "../neutron-deuteron-reference.ts";

test.each(TABLE)("$energy MeV, spin $spin: the known values, and flux is conserved", (row) => {
  const { energy, spin } = row;
  expectRow(solveNeutronDeuteron({ spin }, { energy, angles: HALF_DEGREES, tolerance: 2e-4 }), row, 2e-4);
});

const gaussian = (depth, width) => (r) => -depth * Math.exp(-((r / width) ** 2));
const own = { triplet: gaussian(66.92, 1.55), singlet: gaussian(29.05, 1.93) };

test.each([
  { energy: 3.36, spin: 1 / 2 },
  { energy: 4, spin: 1 / 2 },
  { energy: 9, spin: 1 / 2, ...own },
])("flux is conserved near the threshold and with other forces: $energy MeV", ({ energy, ...system }) => {
  const result = solveNeutronDeuteron(system, { energy, angles: HALF_DEGREES });
  expect(result.converged).toBe(true);
  const defect = result.inelasticity ** 2 + breakupFlux(result, energy) - 1;
  expect(Math.abs(defect)).toBeLessThan(2 * result.inelasticityError + 1e-4 * (1 - result.inelasticity));
});

test("the phase is continuous across the threshold", () => {
  const { threshold } = solveNeutronDeuteron({ spin: 3 / 2 }, { energy: 1, tolerance: 1e-2 });
  const [below, above] = [-1e-9, 1e-9].map((gap) => solveNeutronDeuteron({ spin: 1 / 2 }, { energy: threshold + gap }));
  expect([below.converged, above.converged, below.breakup.length, above.breakup.length]).toEqual([true, true, 0, 2]);
  expect(Math.abs(below.phaseShift - above.phaseShift)).toBeLessThan(below.error + above.error);
  expect(1 - above.inelasticity).toBeLessThan(above.inelasticityError);
});

test("the result does not depend on the units", () => {
  const [joule, metre] = [1.6e-13, 1e-15];
  const plain = solveNeutronDeuteron({ spin: 3 / 2, triplet: own.triplet }, { energy: 2 });
  const triplet = (r) => joule * own.triplet(r / metre);
  const other = solveNeutronDeuteron(
    { spin: 3 / 2, triplet, kinetic: 41.47 * joule * metre ** 2 },
    { energy: 2 * joule },
  );
  expect(other.converged).toBe(true);
  expect(Math.abs(plain.phaseShift - other.phaseShift)).toBeLessThan(plain.error + other.error);
});

test.each([
  { energy: 14.1, spin: 3 / 2 },
  { energy: 3.3, spin: 1 / 2, ...own },
  { energy: 8, spin: 3 / 2, triplet: (r) => (r < 2.05 ? -35.2 : 0) },
])("the errors of a loose solve cover its distance from a tight one: $energy MeV", ({ energy, ...system }) => {
  const [loose, tight] = [1e-3, 1e-5].map((tolerance) => solveNeutronDeuteron(system, { energy, tolerance }));
  expect([loose.converged, tight.converged]).toEqual([true, true]);
  expect(Math.abs(loose.phaseShift - tight.phaseShift)).toBeLessThan(loose.error);
  expect(Math.abs(loose.inelasticity - tight.inelasticity)).toBeLessThanOrEqual(loose.inelasticityError);
  loose.breakup.flat().forEach(([re, im], j) => {
    const [real, imaginary] = tight.breakup.flat()[j];
    expect(Math.hypot(re - real, im - imaginary)).toBeLessThanOrEqual(loose.breakupErrors.flat()[j]);
  });
});
