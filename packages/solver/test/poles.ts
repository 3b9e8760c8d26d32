// Resonances in closed form, or as the roots of a closed form.
import { distance, minus, modulus, over, plus, power, scaled, times } from "@kantor/numerics";
import { expect } from "vitest";

const sin = ([a, b]) => [Math.sin(a) * Math.cosh(b), Math.cos(a) * Math.sinh(b)];
const cos = ([a, b]) => [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)];

/** Of -u'' + height sech²(x) u = E u: k = sqrt(height - 1/4) - i (n + 1/2). */
export function barrierPoles(height) {
  const real = Math.sqrt(height - 0.25);
  return Array.from({ length: 40 }, (_, n) => times([real, -n - 0.5], [real, -n - 0.5]));
}

/** i k, on the sheet that is reached from above where the channel is open, and decaying where it is closed. */
function outgoing(energy, threshold, isOpen = energy[0] > threshold) {
  return isOpen
    ? times([0, 1], power(minus(energy, [threshold, 0]), 0.5))
    : scaled(power(minus([threshold, 0], energy), 0.5), -1);
}

/** Carries [u, u'] across a layer of constant potential. */
function across([value, slope], energy, width, potential) {
  const q = power(minus(energy, [potential, 0]), 0.5);
  const [c, s] = [cos(scaled(q, width)), sin(scaled(q, width))];
  return [plus(times(c, value), over(times(s, slope), q)), minus(times(c, slope), times(times(q, s), value))];
}

const START = [
  [0, 0],
  [1, 0],
];

/** u' - i k u beyond layers [width, potential] that start at a wall. */
export const layers = (steps) => (energy) => {
  const [value, slope] = steps.reduce((wave, [width, potential]) => across(wave, energy, width, potential), START);
  return minus(slope, times(outgoing(energy, 0, true), value));
};

/** The matching determinant for [[a, c], [c, b]] inside r = 1, and the thresholds 0 and `threshold` outside. */
export const twoChannels = (a, b, c, threshold) => (energy) => {
  const mixing = Math.atan2(2 * c, a - b) / 2;
  const [upper, lower] = [1, -1].map((sign) =>
    across(START, energy, 1, (a + b) / 2 + sign * Math.hypot((a - b) / 2, c)),
  );
  const miss = ([value, slope], limit) => minus(slope, times(outgoing(energy, limit), value));
  return plus(
    scaled(times(miss(upper, 0), miss(lower, threshold)), Math.cos(mixing) ** 2),
    scaled(times(miss(lower, 0), miss(upper, threshold)), Math.sin(mixing) ** 2),
  );
};

/** The roots up to the energy `top`, by Newton's method from a grid of wave numbers over each threshold. */
export function polesOf(mismatch, top, thresholds = [0]) {
  const roots = [];
  for (const threshold of thresholds) {
    for (let real = 0.05; real * real < top; real += 0.25) {
      for (const imaginary of [-0.01, -0.6, -1.8, -3, -4.5]) {
        let energy = plus([threshold, 0], times([real, imaginary], [real, imaginary]));
        let change = [1, 0];
        for (let step = 0; step < 30 && modulus(change) > 1e-13 * modulus(energy); step++) {
          const [here, h] = [mismatch(energy), 1e-7 * modulus(energy)];
          change = over(scaled(here, h), minus(mismatch(plus(energy, [h, 0])), here));
          energy = minus(energy, change);
        }
        const isNew = roots.every((root) => modulus(minus(root, energy)) > 1e-8);
        if (modulus(change) <= 1e-13 * modulus(energy) && energy[1] < 1e-12 && isNew) roots.push(energy);
      }
    }
  }
  return roots;
}

/** Whether an energy lies in the sector that the manual promises. */
export function isUncovered([real, imaginary], thresholds, angle) {
  const depths = thresholds.map((threshold) => Math.atan2(Math.abs(imaginary), real - threshold));
  const isOpen = (depth) => depth < 2 * angle - 0.3;
  return depths.some(isOpen) && depths.every((depth) => isOpen(depth) || depth > 2 * angle + 0.3);
}

/** The result has converged on just these poles, and its errors cover the misses, up to round-off in the poles. */
export function expectPoles({ converged, reason, values, errors }, poles) {
  expect({ converged, reason, count: values.length }).toEqual({ converged: true, count: poles.length });
  poles
    .toSorted((a, b) => a[0] - b[0])
    .forEach((pole, k) => expect(distance(values[k], pole)).toBeLessThan(errors[k] + 1e-15 * modulus(pole)));
}
