import { InputError, seededRandom } from "@kantor/base";
import { gaussLegendre } from "@kantor/numerics";
import { describe, expect, test } from "vitest";
import { solveTwoCenter, twoCenterCurve } from "../src/index.ts";
import { range } from "./support.ts";
import { missesBySeries } from "./two-center-series.ts";

const attempt = (charges, distance, [N, l, m], tolerance = 1e-12) =>
  solveTwoCenter({ charges, distance, state: { N, l, m } }, { tolerance });

function solve(...given) {
  const result = attempt(...given);
  expect(result.reason).toBeUndefined();
  return result;
}

function expectCovered(charges, [, l, m], result) {
  const [energyMiss, constantMiss] = missesBySeries(charges, { l, m }, result);
  const name = `${charges} at ${result.distance}, l = ${l}, m = ${m}`;
  expect(energyMiss, name).toBeLessThanOrEqual(result.error);
  expect(constantMiss, name).toBeLessThanOrEqual(result.separationConstantError);
}

/** Sign changes among the values that stand clear of round-off. */
function countNodes(values) {
  const least = 1e-7 * Math.max(...values.map(Math.abs));
  const clear = values.filter((value) => Math.abs(value) > least);
  return clear.filter((value, k) => k > 0 && value * clear[k - 1] < 0).length;
}
const radialValues = ({ radial, cutoff }) => range(500, (k) => radial(Math.cosh((Math.acosh(cutoff) * k) / 500)));

describe("energies and separation constants", () => {
  // From an independent computation, to 13 and 10 decimals. The last row is from Jaffé's series in 70 digits.
  test.each([
    [[1, 1], 2, [1, 0, 0], -1.102634214495, 0.8117295846],
    [[1, 1], 2, [2, 1, 0], -0.6675343922024, -1.1868893924],
    [[1, 1], 2, [2, 1, 1], -0.4287718198959, -1.8250515276],
    [[1, 2], 4, [2, 1, 0], -1.0310813117743, 0.7997086849],
    [[-1, 2], 1, [1, 0, 0], -1.1174174054825, 1.3633994451],
    [[-1, 2], 1, [9, 8, 8], -0.006174726911, -71.9735281506],
    [[-1, 2], 1, [9, 7, 6], -0.0061743777235, -55.98053661],
    [[-1, 2], 20, [3, 2, 2], -0.173557951525, 48.0669604498],
    [[-1, 2], 100, [3, 1, 0], -0.2122317516435, 1157.0024306431],
  ])("charges %j at %d, state %j", (charges, distance, labels, energy, constant) => {
    const result = solve(charges, distance, labels);
    expect(Math.abs(result.energy - energy)).toBeLessThan(result.error + 1e-13);
    expect(Math.abs(result.separationConstant - constant)).toBeLessThan(result.separationConstantError + 1e-10);
    expect(result.error).toBeLessThanOrEqual(1e-12 * Math.max(1, -energy));
    expectCovered(charges, labels, result);
  });

  test.each([0.01, 1, 30, 900])("one charge alone at the distance %d is hydrogen-like", (R) => {
    for (const labels of [
      [1, 0, 0],
      [4, 2, -1],
      [12, 0, 0],
      [30, 29, 29],
    ]) {
      const { energy, error } = solve(labels[0] % 3 ? [0, 3] : [3, 0], R, labels);
      expect(Math.abs(energy + 4.5 / labels[0] ** 2)).toBeLessThanOrEqual(error);
    }
    // The Runge-Lenz vector mixes 2s and 2p: A = p² - 1 ± √(1 + 4 p²), with p = R/4.
    for (const l of [0, 1]) {
      const { separationConstant, separationConstantError } = solve([0, 1], R, [2, l, 0]);
      const sum = 1 + Math.hypot(1, R / 2);
      const exact = (R / 4) ** 2 + (l === 0 ? (R / 2) ** 2 / sum : -sum);
      expect(Math.abs(separationConstant - exact)).toBeLessThanOrEqual(separationConstantError);
    }
  });

  test("near the united atom the quadrupole shifts the level", () => {
    const [Za, Zb, R, N, l, m] = [-1, 3, 0.01, 4, 3, 1];
    const shape = (1 - (3 * m * m) / (l * (l + 1))) / ((2 * l - 1) * (2 * l + 1) * (2 * l + 3));
    const shift = (-2 * Za * Zb * (Za + Zb) ** 2 * R * R * shape) / N ** 3;
    const { energy, separationConstant } = solve([Za, Zb], R, [N, l, m]);
    expect((energy + (Za + Zb) ** 2 / (2 * N * N)) / shift).toBeCloseTo(1, 3);
    expect(separationConstant).toBeCloseTo(-l * (l + 1), 4);
  });

  test("charges 1 and 5 at √10/3 have a state that is a polynomial times an exponential", () => {
    const result = solve([1, 5], Math.sqrt(10) / 3, [3, 1, 0]);
    expect(Math.abs(result.energy + 2)).toBeLessThanOrEqual(result.error);
    expect(Math.abs(result.separationConstant + 20 / 9)).toBeLessThanOrEqual(result.separationConstantError);
  });

  test("random states have errors that cover the miss, and the right nodes", () => {
    const random = seededRandom(4);
    const below = (count) => Math.floor(count * random());
    for (let trial = 0; trial < 30; trial++) {
      const Zb = 0.5 + 4 * random();
      const charges = [trial % 5 === 0 ? Zb : Zb * (2.5 * random() - 0.8), Zb];
      const N = 1 + below(8);
      const l = below(N);
      const labels = [N, l, below(2 * l + 1) - l];
      const result = solve(charges, 0.1 * 4000 ** random(), labels, [1e-12, 1e-12, 1e-6][trial % 3]);
      expectCovered(charges, labels, result);
      expect(countNodes(radialValues(result.waveFunction()))).toBe(N - l - 1);
    }
  });

  test("a tolerance past round-off is admitted, and the error still holds", () => {
    const result = attempt([1, 1], 2, [1, 0, 0], 1e-16);
    expect(result).toMatchObject({ bound: true, converged: false, reason: expect.stringMatching(/round-off/) });
    expectCovered([1, 1], [1, 0, 0], result);
  });
});

describe("binding", () => {
  test("nothing is bound without a positive charge", () => {
    for (const charges of [
      [0, 0],
      [-1, 0],
      [-1, -2],
    ])
      expect(attempt(charges, 2, [1, 0, 0])).toMatchObject({ bound: false, converged: false });
  });

  // The critical moments of a point dipole.
  test.each([
    [0, 0.639315],
    [1, 3.791968],
  ])("a dipole binds m = %d from the moment %d", (m, critical) => {
    for (const N of [m + 1, m + 4]) {
      expect(attempt([-1, 1], critical - 1e-5, [N, m, m]).reason).toMatch(/not bound.*critical/);
      expect(attempt([-1, 1], critical + 1e-5, [N, m, m])).toMatchObject({
        bound: true,
        converged: false,
        reason: expect.stringMatching(/too weakly/),
      });
    }
  });

  test("the levels of a dipole form a geometric series", () => {
    const [upper, lower] = [9, 8].map((N) => solve([1, -1], 1, [N, 0, 0]));
    const ratio = Math.exp((-2 * Math.PI) / Math.sqrt(upper.separationConstant - 1 / 4));
    expect(upper.energy / lower.energy / ratio).toBeCloseTo(1, 9);
    expectCovered([1, -1], [1, 0, 0], solve([1, -1], 3, [1, 0, 0]));
  });

  test("a negative total charge binds only from some distance on, where the level leaves zero", () => {
    const curve = twoCenterCurve({
      charges: [-3, 2],
      state: { N: 1, l: 0, m: 0 },
      distances: range(21, (k) => 1 + k / 50),
    });
    const first = curve.findIndex((point) => point.bound);
    expect(first).toBeGreaterThan(0);
    expect(curve.slice(first).every((point) => point.converged)).toBe(true);
    expect(2 * curve[first].energy - curve[first + 1].energy).toBeGreaterThan(0);
    expectCovered([-3, 2], [1, 0, 0], curve[first]);
  });
});

describe("curves", () => {
  test("a curve keeps to its state through a narrow avoided crossing", () => {
    // An electron on the proton meets the shell n = 7 of the charge 8 at R = 44.3169, with a gap of 3e-12.
    for (const l of [6, 7]) {
      const distances = range(16, (k) => 44.316895118945 + (k - 12) / 100);
      const curve = twoCenterCurve({ charges: [1, 8], state: { N: l + 1, l, m: 0 }, distances }, { tolerance: 1e-12 });
      expect(curve.every((point) => point.converged)).toBe(true);
      for (const point of curve.filter((_, k) => k % 3 === 0)) expectCovered([1, 8], [l + 1, l, 0], point);
    }
  });

  test("the order and spacing of the distances do not matter", () => {
    const distances = [300, 0.01, 5, 5, 5.000001, 40, 0.3];
    twoCenterCurve({ charges: [-1, 2], state: { N: 4, l: 2, m: -1 }, distances }).forEach((point, k) => {
      const alone = solve([-1, 2], distances[k], [4, 2, 1]);
      expect(Math.abs(point.energy - alone.energy)).toBeLessThanOrEqual(point.error + alone.error);
    });
  });
});

describe("wave functions", () => {
  const offsets = [
    [0, 0, 0],
    [0, 0, 0.7],
    [1e-7, 0, -1],
    [0.3, -0.4, 0.2],
    [-2, 1, -3],
  ];

  test.each([0.05, 2, 200])("one charge alone at the distance %d has hydrogen's functions", (R) => {
    const [ground, circular] = [solve([0, 1], R, [1, 0, 0]), solve([1, 0], R, [2, 1, -1])].map((s) => s.waveFunction());
    for (const [x, y, z] of offsets) {
      const r = Math.hypot(x, y, z);
      expect(ground.at([x, y, z + R / 2])[0]).toBeCloseTo(Math.exp(-r) / Math.sqrt(Math.PI), 11);
      const factor = Math.exp(-r / 2) / (8 * Math.sqrt(Math.PI));
      expect(circular.at([x, y, z - R / 2])).toEqual([x, -y].map((part) => expect.closeTo(factor * part, 11)));
    }
    expect(ground.at([1e300, 0, 0])).toEqual([0, 0]);
  });

  test.each([0, 1])("far apart, the state with l = %d is shared with its parity", (l) => {
    const wave = solve([1, 1], 400, [l + 1, l, 0]).waveFunction();
    const [atB] = wave.at([0, 0, 200]);
    // The other proton's field changes the density on a nucleus as 1/R⁴.
    expect(atB).toBeCloseTo(1 / Math.sqrt(2 * Math.PI), 8);
    expect(wave.at([0, 0, -200])[0]).toBe((-1) ** l * atB);
    expect(wave.notes).toEqual([]);
  });

  test("charges that differ by round-off get a note", () => {
    expect(solve([1, 1 + 1e-15], 100, [1, 0, 0]).waveFunction().notes).toHaveLength(1);
  });

  test("states are orthonormal, with their nodes and signs", () => {
    const R = 3;
    const labels = [
      [2, 1, 1],
      [4, 1, 1],
      [4, 3, 1],
      [5, 2, 1],
    ];
    const waves = labels.map((state) => solve([2, 1], R, state).waveFunction());
    const { points, weights } = gaussLegendre(120);
    const moments = (f, from, to) =>
      [0, 2].map((power) =>
        points.reduce((sum, t, q) => {
          const x = from + t * (to - from);
          return sum + weights[q] * (to - from) * x ** power * f(x);
        }, 0),
      );
    waves.forEach((a, i) => {
      const angular = range(200, (k) => a.angular(0.995 - k / 100));
      expect(countNodes(angular)).toBe(labels[i][1] - 1);
      expect(Math.min(angular[0], a.radial(1.001))).toBeGreaterThan(0);
      waves.slice(i).forEach((b) => {
        const xi = moments((x) => a.radial(x) * b.radial(x), 1, 60);
        const eta = moments((x) => a.angular(x) * b.angular(x), -1, 1);
        expect((R / 2) ** 3 * (xi[1] * eta[0] - xi[0] * eta[1])).toBeCloseTo(Number(a === b), 10);
      });
    });
  });
});

test.each([
  [{ charges: [1] }, /charges.*two numbers/],
  [{ charges: [1, NaN] }, /charges.*two numbers/],
  [{ charges: [1.6e-29, 1] }, /atomic units/],
  [{ distance: 0 }, /distance.*positive/],
  [{ distance: 1e-10 }, /atomic units/],
  [{ distances: [1] }, /Did you mean "distance"/],
  [{ state: undefined }, /state must be a set of the keys/],
  [{ state: { N: 2, l: 2, m: 0 } }, /l must be.*0 to 1/],
  [{ state: { N: 2, l: 1, m: -2 } }, /m must be.*-1 to 1/],
  [{ state: { N: 1.5, l: 0, m: 0 } }, /N must be a whole number/],
])("%j is refused", (change, message) => {
  const call = () => solveTwoCenter({ charges: [1, 1], distance: 2, state: { N: 1, l: 0, m: 0 }, ...change });
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
