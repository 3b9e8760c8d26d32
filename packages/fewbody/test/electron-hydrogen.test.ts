import { InputError, LimitError, seededRandom, withProgress } from "@kantor/base";
import { describe, expect, test } from "vitest";
import { Atom } from "../src/atoms/electron-hydrogen/outer/atom.ts";
import { separateShell } from "../src/atoms/electron-hydrogen/outer/series.ts";
import { planFor, squaredWaveNumber } from "../src/atoms/electron-hydrogen/plan.ts";
import { solveElectronHydrogen } from "../src/public.ts";

// The tables are from an R matrix in hyperspherical coordinates: phases to 2e-4, cross sections to 0.5% or a last digit.
const PHASES = [
  [2.5537, 2.067, 1.6968, 1.4156, 1.2011, 1.0411, 0.931, 0.8877],
  [2.9386, 2.7175, 2.4999, 2.2943, 2.1048, 1.9332, 1.7799, 1.6444],
];
const SECTIONS = [
  [0.5728, 0.059, 0.0255, 7.07, 2.97],
  [3.693, 0.0012, 0.0006, 10.38, 0.426],
];

describe.each([0, 1])("spin %i", (spin) => {
  test("the elastic phase shifts are those of the hyperspherical R matrix", () => {
    const results = solveElectronHydrogen(
      { spin },
      { momentum: PHASES[spin].map((_, j) => (j + 1) / 10), tolerance: 5e-4 },
    );
    results.forEach(({ converged, phaseShift, K, crossSections, momentum }, j) => {
      expect(converged).toBe(true);
      expect(Math.abs(Math.sin(phaseShift! - PHASES[spin][j]))).toBeLessThan(2e-4);
      expect(Math.abs(phaseShift!)).toBeLessThanOrEqual(Math.PI / 2);
      expect(K[0][0]).toBeCloseTo(Math.tan(phaseShift!), 9);
      expect(crossSections[0][0]).toBeCloseTo(((2 * spin + 1) * Math.sin(phaseShift!) ** 2) / momentum ** 2, 9);
    });
  });

  test("so are the cross sections at 0.81 Ry, and S is unitary", () => {
    const result = solveElectronHydrogen({ spin }, { momentum: 0.9, tolerance: 5e-3 });
    const { converged, crossSections, openChannels, S, SErrors, phaseShift } = result;
    expect([converged, phaseShift, openChannels.map(({ name }) => name)]).toEqual([
      true,
      undefined,
      ["1s", "2s", "2p"],
    ]);
    [...crossSections[0], ...crossSections[1].slice(1)].forEach((value, j) =>
      expect(Math.abs(value - SECTIONS[spin][j])).toBeLessThan(Math.max(1e-4, 0.005 * value)),
    );
    S.forEach((row, i) => expect(Math.abs(Math.hypot(...row.flat()) - 1)).toBeLessThan(Math.max(...SErrors[i])));
    expect(crossSections[1][2] / crossSections[2][1]).toBeCloseTo(3, 10);
  });

  test("at small k, K/k falls with the slope πα/3 of the polarisability α = 9/2", () => {
    const [slowest, slow] = solveElectronHydrogen({ spin }, { momentum: [1e-8, 1e-5] }).map(
      (r) => r.K[0][0] / r.momentum,
    );
    // The next term, in k² ln k, is 1e-3 of this one.
    expect((slowest - slow) / 1e-5 / (1.5 * Math.PI)).toBeCloseTo(1, 2);
    expect(-slowest).toBeCloseTo([5.965, 1.769][spin], 2);
  });
});

test("the tails hold the polarisability 9/2, and the dipole matrix of 2s and 2p", () => {
  const atom = new Atom(planFor(0.9, 5));
  const force = (n: number, power: number) =>
    Array.from(separateShell(atom, n, 0.1, 100).terms[power].subarray(2 * n * n), (entry) => entry * 100 ** power);
  expect(force(1, 4)[0]).toBeCloseTo(-4.5, 8);
  [0, -6, 0, 0, -6, 2, 0, 0].forEach((known, at) => expect(force(2, 2)[at]).toBeCloseTo(known, 6));
});

test("the distance to a threshold keeps its digits", () => {
  // The double nearest to √3/2 lies 5.0175e-17 below it.
  expect(squaredWaveNumber(Math.sqrt(0.75), 2) / (-5.0175e-17 * Math.sqrt(3))).toBeCloseTo(1, 4);
});

test("the error covers the distance to a finer result", () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 3; trial++) {
    const [system, momentum] = [{ spin: trial % 2 }, 0.7 * random()];
    const [rough, fine] = [1e-2, 2e-6].map((tolerance) => solveElectronHydrogen(system, { momentum, tolerance }));
    expect(Math.abs(rough.phaseShift! - fine.phaseShift!) + fine.error!).toBeLessThan(rough.error!);
  }
});

test("a long list keeps its order, and agrees with single calls", () => {
  const random = seededRandom(5);
  const momentum = Array.from({ length: 30 }, () => 0.3 * random());
  const listed = solveElectronHydrogen({ spin: 1 }, { momentum: [...momentum, momentum[0]], tolerance: 1e-3 });
  expect(listed.map((result) => result.momentum)).toEqual([...momentum, momentum[0]]);
  for (const j of [3, 11, 29]) {
    const alone = solveElectronHydrogen({ spin: 1 }, { momentum: momentum[j] });
    expect(Math.abs(alone.phaseShift! - listed[j].phaseShift!)).toBeLessThan(alone.error! + listed[j].error!);
  }
});

test("memory is stated before the work, and a lack of it is refused or admitted", () => {
  const stop = ({ stage }) => {
    throw new Error(stage);
  };
  expect(() => withProgress(stop, () => solveElectronHydrogen({ spin: 0 }, { momentum: 0.5 }))).toThrow(
    /unknowns.*MiB/,
  );
  const large = () => solveElectronHydrogen({ spin: 0 }, { momentum: [0.1, 0.95], memory: 2e7 });
  expect(() => withProgress(stop, large)).toThrow(LimitError);
  const short = solveElectronHydrogen({ spin: 0 }, { momentum: 0.1, tolerance: 1e-10, memory: 2e7 });
  expect([short.converged, short.reason]).toEqual([false, expect.stringMatching(/memory/)]);
});

test.each([
  [{ spin: 0.5 }, { momentum: 0.5 }, /0 for the singlet/],
  [{}, { momentum: 0.5 }, /spin.*missing/],
  [{ spin: 0, l: 1 }, { momentum: 0.5 }, /Unknown key "l"/],
  [{ spin: 0 }, { momentun: 0.5 }, /Did you mean "momentum"/],
  [{ spin: 0 }, { momentum: [] }, /empty/],
  [{ spin: 0 }, { momentum: [0.5, -1] }, /momentum\[2\] must be a positive/],
  [{ spin: 0 }, { momentum: NaN }, /positive/],
  [{ spin: 0 }, { momentum: 0 }, /scattering length/],
  [{ spin: 0 }, { momentum: Math.sqrt(3) / 2 }, /threshold of n = 2/],
  [{ spin: 0 }, { momentum: 0.99 }, /below the threshold of n = 5/],
  [{ spin: 0 }, { momentum: Infinity }, /Ionisation/],
  [{ spin: 0 }, { momentum: 1e200 }, /Ionisation/],
  [{ spin: 0 }, { momentum: 0.5, tolerance: 0 }, /tolerance/],
])("%j with %j is refused", (system, options, message) => {
  expect(() => solveElectronHydrogen(system, options)).toThrow(message);
  expect(() => solveElectronHydrogen(system, options)).toThrow(InputError);
});
