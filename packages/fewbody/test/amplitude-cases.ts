import { complex } from "@kantor/numerics";
import { expect } from "vitest";

const MASS = 2.379;

/** The system of Holz and Glöckle (1988). */
export const HOLZ = { potential: "mt-iii", kinetic: 197.327053 / (2 * MASS) } as const;

/** 1000 T at the cosines -1, 0 and 1, from partial waves. */
const TABLE = {
  2.69: [
    [1.43402, 0.00811],
    [2.54161, 1.09503],
    [-31.20199, -7.41158],
  ],
  4.11: [
    [0.71535, -0.7712],
    [1.68612, -0.39309],
    [-31.17587, -5.4602],
  ],
};

export const holzTable = (q) => ({
  energy: HOLZ.kinetic * q * q,
  expected: TABLE[q].map((t) => complex.scaled(t, (-4 * Math.PI ** 2 * MASS) / 1000)),
});

/** The error bars cover the distance, but for the reference's own error. */
export function expectAmplitudes({ converged, amplitudes, errors }, expected, slack = 0) {
  expect(converged).toBe(true);
  expected.forEach((f, j) => expect(complex.distance(amplitudes[j], f)).toBeLessThan(errors[j] + slack));
}
