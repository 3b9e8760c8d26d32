import { range, sum } from "@kantor/base";
import { expect } from "vitest";

/**
 * The flux into breakup as a share of the incoming one: (4k/q) Re ∫ A†(1 + B P) A dθ.
 * A is the sine series in 2θ through its values at equal steps from 0° to 90°, and P sin 2nθ = c_n sin 2nθ.
 */
export function breakupFlux({ breakup, angles, threshold }, energy) {
  const B =
    breakup.length === 1
      ? [[-1 / 2]]
      : [
          [1 / 4, -3 / 4],
          [-3 / 4, 1 / 4],
        ];
  const steps = angles.length - 1;
  const terms = range(steps - 1).map((index) => {
    const n = index + 1;
    const c = ((4 / Math.sqrt(3)) * Math.sin((2 * Math.PI * n) / 3)) / n;
    const coefficients = breakup.map((own) =>
      [0, 1].map((part) => (2 / steps) * sum(own.map((z, j) => z[part] * Math.sin((Math.PI * n * j) / steps)))),
    );
    const products = coefficients.flatMap((a, i) =>
      coefficients.map((b, j) => (Number(i === j) + c * B[i][j]) * (a[0] * b[0] + a[1] * b[1])),
    );
    return (Math.PI / 4) * sum(products);
  });
  return 4 * Math.sqrt(1 - threshold / energy) * sum(terms);
}

/** MT I-III, from a separate program in polar coordinates: δ ± 0.002°, η ± 5e-5, and A(45°) ± 0.01. */
export const TABLE = [
  { energy: 14.1, spin: 3 / 2, phase: 68.952, inelasticity: 0.9782, breakup: [[-0.647, 1.459]] },
  { energy: 2.45, spin: 3 / 2, phase: 113.278, inelasticity: 1, breakup: [] },
  { energy: 2.45, spin: 1 / 2, phase: 151.402, inelasticity: 1, breakup: [] },
  {
    energy: 14.1,
    spin: 1 / 2,
    phase: 105.484,
    inelasticity: 0.46486,
    breakup: [
      [0.01, 0.63],
      [0.251, 0.363],
    ],
  },
  { energy: 42, spin: 3 / 2, phase: 37.707, inelasticity: 0.90336, breakup: [[0.125, 1.352]] },
  {
    energy: 42,
    spin: 1 / 2,
    phase: 41.343,
    inelasticity: 0.50217,
    breakup: [
      [0.352, 0.495],
      [0.117, 0.262],
    ],
  },
];

export const HALF_DEGREES = range(181).map((j) => j / 2);

/** Compares a result at `HALF_DEGREES` with a row of the table, and checks that it conserves flux. */
export function expectRow(result, { energy, phase, inelasticity, breakup }, tolerance) {
  expect(result.converged).toBe(true);
  expect(Math.max(result.error, result.inelasticityError)).toBeLessThan(tolerance);
  const degrees = ((result.phaseShift * 180) / Math.PI + 180) % 180;
  expect(Math.abs(degrees - phase)).toBeLessThan(0.002 + (result.error * 180) / Math.PI);
  expect(Math.abs(result.inelasticity - inelasticity)).toBeLessThan(5e-5 + result.inelasticityError);
  expect(result.breakup).toHaveLength(breakup.length);
  breakup.forEach(([re, im], i) => {
    const [real, imaginary] = result.breakup[i][90];
    expect(Math.hypot(real - re, imaginary - im)).toBeLessThan(0.01);
  });
  if (breakup.length > 0)
    expect(Math.abs(result.inelasticity ** 2 + breakupFlux(result, energy) - 1)).toBeLessThan(tolerance);
}
