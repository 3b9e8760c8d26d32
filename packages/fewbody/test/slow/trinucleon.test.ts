import { solveTrinucleon } from "@kantor/fewbody";
import { expect, test } from "vitest";

// From an independent calculation in partial waves: each value, and how well it is known.
test.each([
  ["soft", [-10.7707, 1e-4], [-9.7934, 1e-4], [54.758, 1e-3], [0.333238, 1e-6], [0.304482, 1e-6]],
  ["av18", [-7.66, 2e-3], [-6.951, 2e-3], [46.82, 1e-2], [0.333186, 1e-6], [0.30768, 1e-5]],
])("%s gives the known trinucleons", (force, ...known) => {
  const { converged, values, errors, states, betaDecay } = solveTrinucleon({ force });
  expect(converged).toBe(true);
  [
    [values[0], errors[0]],
    [values[1], errors[1]],
    [states[0].kineticEnergy, states[0].kineticEnergyError],
    [betaDecay.fermi, betaDecay.fermiError],
    [betaDecay.gamowTeller, betaDecay.gamowTellerError],
  ].forEach(([value, error], k) => expect(Math.abs(value - known[k][0])).toBeLessThanOrEqual(error + known[k][1]));
});
