import { InputError, seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { coulombPhase, coulombWaves, decayingWave } from "../src/public.ts";
import { decaying, phases, travelling } from "./special-values.ts";

const expectRatio = (value, expected, within = 2e-12) => expect(Math.abs(value / expected - 1)).toBeLessThan(within);

function samples(seed, count) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, k) => [
    k % 3 ? 1000 * random() ** 4 - 0.5 : Math.floor(40 * random() ** 2),
    k % 7 ? 500 * (2 * random() - 1) ** 3 : 0,
    10 ** (k % 2 ? 14 * random() - 8 : 3.5 * random()),
  ]);
}

test.each(travelling)("F and G of order %d at eta = %d, rho = %d", (order, eta, rho, f, g, df, dg, exponent) => {
  const waves = coulombWaves(order, eta, rho);
  const scale = Math.exp(waves.exponent - exponent);
  expect(waves.exponent === 0).toBe(exponent === 0 && Math.abs(f) > 1e-100);
  expectRatio(waves.regular / scale, f);
  expectRatio(waves.irregular * scale, g);
  expectRatio(waves.regularSlope / scale, df);
  expectRatio(waves.irregularSlope * scale, dg);
});

test.each(decaying)("W of order %d at eta = %d, rho = %d", (order, eta, rho, value, slope, exponent) => {
  const wave = decayingWave(order, eta, rho);
  expect(wave.exponent === 0).toBe(exponent === 0);
  expectRatio(wave.value * Math.exp(wave.exponent - exponent), value);
  expectRatio(wave.slope * Math.exp(wave.exponent - exponent), slope);
});

test.each(phases)("the phase of order %d at eta = %d", (order, eta, phase) => {
  expect(Math.abs(coulombPhase(order, eta) - phase)).toBeLessThan(1e-14 * Math.max(1, Math.abs(phase)));
});

test("without a charge the waves are elementary", () => {
  for (const rho of [1e-8, 0.3, 2, 17, 30, 1e6]) {
    expectRatio(coulombWaves(0, 0, rho).irregularSlope, -Math.sin(rho));
    expectRatio(coulombWaves(1, 0, rho).irregular, Math.cos(rho) / rho + Math.sin(rho));
    const { value, exponent } = decayingWave(1, 0, rho);
    expectRatio(value * Math.exp(exponent + rho), 1 + 1 / rho);
  }
});

test("the Wronskian is 1, and neighbouring orders obey their cross relation", () => {
  for (const [order, eta, rho] of samples(1, 600)) {
    const [low, high] = [coulombWaves(order, eta, rho), coulombWaves(order + 1, eta, rho)];
    expectRatio(low.regularSlope * low.irregular - low.regular * low.irregularSlope, 1);
    const scale = Math.exp(high.exponent - low.exponent);
    const cross = low.regular * high.irregular * scale - (high.regular * low.irregular) / scale;
    const size = Math.abs(low.regular * high.irregular * scale) + Math.abs((high.regular * low.irregular) / scale);
    expect(Math.abs(cross - 1 / Math.hypot(1, eta / (order + 1)))).toBeLessThan(1e-11 * Math.max(1, size));
  }
});

test("decaying waves of neighbouring orders obey their recurrence", () => {
  for (const [order, eta, rho] of samples(2, 600)) {
    const [low, high] = [decayingWave(order, eta, rho), decayingWave(order + 1, eta, rho)];
    const terms = [
      ((order + 1) / rho + eta / (order + 1)) * low.value,
      -low.slope,
      -(1 + eta / (order + 1)) * high.value * Math.exp(high.exponent - low.exponent),
    ];
    expect(Math.abs(terms[0] + terms[1] + terms[2])).toBeLessThan(1e-11 * Math.hypot(...terms));
  }
});

test("arguments outside the range are refused by name", () => {
  expect(() => coulombWaves(-1, 0, 1)).toThrow(/order .* is -1/);
  expect(() => coulombWaves(0, NaN, 1)).toThrow(/eta .* is NaN/);
  expect(() => decayingWave(0, 0, 0)).toThrow(/rho .* is 0/);
  expect(() => coulombPhase(0, Infinity)).toThrow(InputError);
});
