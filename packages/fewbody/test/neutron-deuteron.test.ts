import { InputError, LimitError, range, seededRandom, withProgress } from "@kantor/base";
import { expect, test } from "vitest";
import { exchangeOperator } from "../src/faddeev/neutron-deuteron/exchange.ts";
import { Line } from "../src/faddeev/neutron-deuteron/line.ts";
import { sineTransform } from "../src/faddeev/neutron-deuteron/transform.ts";
import { solveNeutronDeuteron } from "../src/public.ts";
import { expectRow, HALF_DEGREES, TABLE } from "./neutron-deuteron-reference.ts";

// The slow tests have the other rows.
test.each([TABLE[0], TABLE[2]])("$energy MeV, spin $spin: the known values, and flux is conserved", (row) => {
  const { energy, spin } = row;
  const result = solveNeutronDeuteron({ spin }, { energy, angles: HALF_DEGREES, tolerance: 3e-4 });
  expectRow(result, row, 3e-4);
  expect(result.deuteronEnergy).toBeCloseTo(-2.230688, 6);
  if (energy > result.threshold) return;

  // Far out, the wave itself shows the phase that the integral gave: exp(iδ) sin(qy + δ).
  const { elasticWave, phaseShift } = result;
  const size = Math.sin(Math.sqrt(((2 / 3) * energy) / 41.47) * elasticWave.distances.at(-1) + phaseShift);
  expect(elasticWave.values.at(-1)).toEqual([
    expect.closeTo(size * Math.cos(phaseShift), 3),
    expect.closeTo(size * Math.sin(phaseShift), 3),
  ]);
});

test("the exchange operator multiplies the harmonics by their known factors, on any cells", () => {
  const random = seededRandom(11);
  const line = (strip) => {
    const edges = [0, ...range(6).map((j) => (j + 0.6 + 0.8 * random()) / 6)];
    return new Line({ edges, strip, real: 6 }, 8);
  };
  const [x, y] = [line(2), line(4)];
  const grid = (f, columns, rows) =>
    Float64Array.from(range(rows).flatMap((j) => range(columns).map((i) => f(x.nodes[i], y.nodes[j]))));
  // ρ^2n sin 2nθ for n = 1 and 2 has the factors 2 and -1.
  const harmonics = [(a, b) => a * b, (a, b) => a * b * (a * a - b * b)];
  const image = exchangeOperator(x, y)(...harmonics.map((f) => grid(f, x.nodes.length, y.nodes.length)));
  const expected = harmonics.flatMap((f, n) =>
    [...grid(f, x.stripSize, y.stripSize)].map((value) => [2, -1][n] * value),
  );
  expect(Math.max(...expected.map((value, at) => Math.abs(value - image[at])))).toBeLessThan(1e-5);
});

test.each([0.1, 0.69, 0.7, 0.75])("the tail completes ∫ sin(py) exp(iky) y^(-3/2) dy at p = %f", (p) => {
  const [k, end] = [0.7, 100];
  // In t = √y the integrand is smooth.
  const { points, weights } = new Line({ edges: range(41).map((j) => j / 4), strip: 40, real: 40 }, 8).stripRule();
  const values = Array.from(points, (t) => [Math.cos(k * t * t) / t ** 3, Math.sin(k * t * t) / t ** 3]);
  const sampled = { end, values, points: points.map((t) => t * t), weights: weights.map((w, q) => 2 * w * points[q]) };
  const [sum, gap] = [k + p, Math.abs(k - p)].map((omega) => Math.sqrt((Math.PI * omega) / 2));
  const exact = [sum - Math.sign(k - p) * gap, sum - gap];
  expect(sineTransform(sampled, p, k)).toEqual(exact.map((part) => expect.closeTo(part, 7)));
});

test.each([
  [{ energy: 0, spin: 1 / 2 }, {}, /energy must be a positive/],
  [{ energy: 5, spin: 1 }, {}, /spin must be 1\/2/],
  [{ energy: 5, spin: 3 / 2, triplet: "mt-i" }, {}, /binds no deuteron/],
  [{ energy: 5, spin: 1 / 2, singlet: (r) => 1 / r }, {}, /singlet has a Coulomb tail/],
  [{ energy: 5, spin: 1 / 2 }, { angles: [91] }, /from 0 to 90/],
  [{ energy: 5, spin: 1 / 2 }, { angle: [45] }, /Did you mean "angles"/],
  [{ energy: 5, spin: 1 / 2 }, { memory: 2 ** 24 }, LimitError],
  [{ energy: 1e6, spin: 1 / 2 }, {}, LimitError],
])("wrong input is refused before any work: %#", ({ energy, ...system }, options, fault) => {
  const solve = () =>
    withProgress(
      () => expect.unreachable(),
      () => solveNeutronDeuteron(system, { energy, ...options }),
    );
  expect(solve).toThrow(InputError);
  expect(solve).toThrow(fault);
});
