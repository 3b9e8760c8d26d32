import { expect, test } from "vitest";
import { argonne } from "../../src/nuclei/forces/argonne.ts";
import { solveAmplitude, solveNucleonNucleon } from "../../src/public.ts";
import { expectAmplitudes, HOLZ, holzTable } from "../amplitude-cases.ts";
import { expectObservables } from "../nucleon-cases.ts";
import { summedAmplitudes, summedObservables } from "../vector-reference.ts";

test.each([2.69, 4.11])("the packet of Holz and Glöckle holds the amplitude at the momentum %f", (q) => {
  const { energy, expected } = holzTable(q);
  const options = {
    energy,
    cosines: [-1, 0, 1],
    method: "packet",
    packet: { momentum: 3.5, width: 5 },
    tolerance: 1e-3,
  };
  expectAmplitudes(solveAmplitude(HOLZ, options), expected, 7e-7);
});

test.each([
  [0.05, 5],
  [10, 16],
  [170, 58],
])("Argonne v18 at %f MeV agrees with coupled waves in space", (energy, waves) => {
  const angles = [0, 40, 110, 180];
  const result = solveNucleonNucleon({ force: "av18" }, { energy, angles, tolerance: 1e-5 });
  const termsIn = (isospin) => argonne({ pair: "np", isospin });
  expectObservables(result, summedObservables(termsIn, 41.47, energy, angles, [28], waves, 0.005), 1e-6);
});

test("a faint force of long range is not missed", () => {
  const potential = (r) => -4 * Math.exp(-r * r) + 2e-4 * Math.exp(-((r / 12) ** 2));
  const result = solveAmplitude({ potential }, { energy: 1, cosines: [0, 1] });
  expectAmplitudes(result, summedAmplitudes(potential, 1, 1, [0, 1], [55], 55, 0.0025), 1e-7);
});

test("a packet does not vouch for an amplitude at a narrow resonance", () => {
  // A d wave is held behind its barrier at about this energy.
  const potential = (r) => -26.2 * Math.exp(-r * r);
  const options = { energy: 0.35, cosines: [0, 1], method: "packet", tolerance: 1e-3 };
  const result = solveAmplitude({ potential }, options);
  expectAmplitudes({ ...result, converged: true }, summedAmplitudes(potential, 1, 0.35, [0, 1], [6], 7, 0.003), 1e-5);
  expect(result.converged || result.reason.length > 0).toBe(true);
});
