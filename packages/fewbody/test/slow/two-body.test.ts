import { range, seededRandom } from "@kantor/base";
import { solveScattering } from "@kantor/solver";
import { expect, test } from "vitest";
import { solveTwoBody, TWO_BODY_METHODS } from "../../src/index.ts";
import { momentumMesh } from "../../src/momentum/mesh.ts";
import { phaseOf } from "../../src/momentum/two-body/wave.ts";
import { continued, discretise, phaseGap, waveOf } from "../two-body-helpers.ts";

test.each([
  [200, 4e-5],
  [400, 5e-6],
  [800, 3e-9],
])("Kamada, Koike and Glöckle (2002): a plain mesh of %d points must resolve ε", (count, error) => {
  const wave = waveOf("reid-1s0", Math.sqrt(12 / 41.47), 41.47);
  const epsilons = range(8).map((j) => j + 1);
  const energies = epsilons.map((epsilon) => [12 / 41.47, epsilon / 41.47]);
  const [phase] = phaseOf(wave.k, continued(discretise(wave, momentumMesh(count, 2)), energies, epsilons, 0));
  const exact = solveTwoBody(
    { potential: "reid-1s0", kinetic: 41.47 },
    { energy: 12, method: "kohn", tolerance: 1e-10 },
  );
  expect(Math.abs(phase - exact.phaseShift)).toBeLessThan(2 * error);
});

const shapes = [
  (r) => Math.exp(-r),
  (r) => (Math.exp(-r) - 2 * Math.exp(-3 * r)) / (3 * r),
  (r) => (r < 1 ? 1 : r < 2 ? -0.3 : 0),
  (r) => 0.3 / (1 + Math.exp(4 * r - 8)),
  (r) => 1 / (1 + r ** 6),
  (r) => Math.exp(-r * r) - 0.1 * r * r * Math.exp(-r),
];

test.each(range(24))("each method's error covers its distance from finite elements, in draw %d", (seed) => {
  const random = seededRandom(seed);
  const [strength, l, energy] = [-40 * 0.01 ** random(), Math.floor(5 * random() ** 2), 30 * 1e-4 ** random()];
  const potential = (r) => strength * shapes[seed % shapes.length](r);
  const exact = solveScattering(
    { r: [0, Infinity] },
    { potential: ([r]) => potential(r) + (l * (l + 1)) / r ** 2 },
    { energy },
  );
  for (const method of TWO_BODY_METHODS) {
    const { phaseShift, error, converged } = solveTwoBody({ potential, l }, { energy, method, tolerance: 1e-5 });
    expect(phaseGap(phaseShift, exact.phaseShifts![0]), method).toBeLessThan(error + exact.phaseShiftErrors![0]);
    expect(converged || method === "continuation", method).toBe(true);
  }
});
