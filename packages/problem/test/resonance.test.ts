import { seededRandom } from "@kantor/base";
import { fromReal, parseFormula, variable } from "@kantor/formula";
import { expect, test } from "vitest";
import { barrierPoles, expectPoles, layers, polesOf } from "../../solver/test/poles.ts";
import { batchCoefficient } from "../src/formula/coefficient.ts";
import { formatResult, solveProblem } from "../src/public.ts";

const [HALF_LINE, LINE] = ["r: [0, inf]", "x: [-inf, inf]"];
const solve = (domain, equation, levels, more = "", options = {}) =>
  solveProblem(
    `problem: resonance\ndomain: { ${domain} }\nequation: { ${equation} }\nlevels: { ${levels} }\n${more}`,
    options,
  );

test.each([
  "exp(-x) x^2.5 + 2^x - x^-3",
  "sech(x)^2 + tanh(x) + sinh(x) + sin(x) cos(x) + tan(x / 2)",
  "sqrt(1 + x) + cbrt(-x) + log(x) + log2(x) + log10(x) + log1p(x) + expm1(-x)",
  "asin(x / 3) + 2 acos(x / 4) + atan(x) + asinh(-x) + acosh(1 + x) + atanh(x / 3)",
  "abs(1 - x) + max(x, 2 - x) + min(x^2, 7) + (x > 1 ? 1 / x : 5) + floor(x) x",
])("%s is continued analytically", (text) => {
  const place = variable(0);
  const [expression] = parseFormula(text, new Map([["x", { value: fromReal(place), mentions: 1 }]])).value;
  const coefficient = batchCoefficient([{ expression, label: text, path: [] }], [], ["x"]);
  // An analytic function is the mean of its values on a circle, and the mean of (z - centre) times them is 0.
  const angles = Array.from({ length: 64 }, (_, k) => (Math.PI * k) / 32);
  const [real, imaginary, centre] = [64, 64, 1].map((length) => new Float64Array(length));
  const points = Float64Array.from(angles.flatMap((t) => [1.5 + 0.4 * Math.cos(t), 0.4 * Math.sin(t)]));
  coefficient.continued(points, 64, real, imaginary);
  coefficient.evaluate(Float64Array.of(1.5), 1, centre);
  const mean = (term) => angles.reduce((sum, t, k) => sum + term(t, k), 0) / 64;
  expect(mean((_, k) => real[k])).toBeCloseTo(centre[0], 12);
  expect(mean((t, k) => real[k] * Math.cos(t) - imaginary[k] * Math.sin(t))).toBeCloseTo(0, 12);
});

test.each([1, 2, 3])("an uneven Eckart barrier in any units, with a threshold at each end, seed %d", (seed) => {
  const random = seededRandom(seed);
  const [height, step, length, shift] = [30 + 200 * random(), 5 * random(), 1e5 ** (seed - 2), 20 * random()];
  const y = `(x / ${length} - ${shift})`;
  const potential = `(${height} sech(${y})^2 + ${step} tanh(${y})) / ${length}^2`;
  // E = κ² + step² / (4 κ²), where κ² is a pole of the even barrier.
  const poles = barrierPoles(height).map(([a, b]) => {
    const factor = step ** 2 / (4 * (a * a + b * b));
    return [(a * (1 + factor)) / length ** 2, (b * (1 - factor)) / length ** 2];
  });
  expectPoles(
    solve(LINE, `potential: ${potential}`, `near: ${height / length ** 2}, count: ${seed}`),
    poles.slice(0, seed),
  );
});

test("a complex near finds a pole beyond the usual sector, however it is written", () => {
  for (const near of ["-2 - 22 I", "[-2, -22]"])
    expectPoles(solve(LINE, "potential: 10.25 sech(x)^2", `near: ${near}`), [barrierPoles(10.25)[3]]);
});

test("a Neumann end keeps the even poles", () => {
  const poles = barrierPoles(100);
  const result = solve(HALF_LINE, "potential: 100 sech(r)^2", "near: 100, count: 2", "boundary: { r-min: neumann }");
  expectPoles(result, [poles[0], poles[2]]);
});

test("a coupling that only turns the channels leaves each pole double", () => {
  const equation = "potential: 50 sech(x)^2 + sech(x - 1)^2, coupling: [[0, sech(x - 1)], [-sech(x - 1), 0]]";
  const [first, second] = barrierPoles(50);
  expectPoles(solve(LINE, equation, "near: 50, count: 4"), [first, first, second, second]);
});

test("two channels with thresholds 0 and 0.1 agree with their Jost determinant", () => {
  // Summed as a series in exp(-r) with mpmath at 50 digits.
  const poles = [
    [4.76819681891852, -0.000710096001441818],
    [7.241200363250743, -0.755956104625491],
  ];
  const equation = "stiffness: 1/2, potential: [[-v, -7.5 v], [-7.5 v, 7.5 v + 0.1]]";
  expectPoles(solve(HALF_LINE, equation, "near: 5, count: 2", "let: { v: r^2 exp(-r) }"), poles);
});

test("channels that stay mixed at infinity are those of the far potential", () => {
  const result = solve(LINE, "channels: 2, potential: (i == j) * 100 sech(x)^2 + (i != j) * 3", "near: 100, count: 2");
  const [[real, imaginary]] = barrierPoles(100);
  expectPoles(result, [
    [real - 3, imaginary],
    [real + 3, imaginary],
  ]);
});

test("poles of the potential near the real axis are not passed", () => {
  // At 0.3 the ray passes no pole of 1 / (1 + x^8) wherever it starts; at 0.75 it must start beyond them.
  const [steep, flat] = [0.75, 0.3].map((angle) =>
    solve(LINE, "potential: 10 / (1 + x^8)", "near: 11", `angle: ${angle}`),
  );
  expect(steep.values[0]).toEqual(flat.values[0].map((part) => expect.closeTo(part, 10)));
});

test("a potential that falls without bound has resonances too", () => {
  // The inverted oscillator has E = -i (2 n + 1).
  const result = solve(LINE, "potential: 5 - x^2", "near: 5, count: 2");
  expect(result.values.map(([, imaginary]) => imaginary).sort((a, b) => b - a)).toEqual(
    [-1, -3].map((x) => expect.closeTo(x, 9)),
  );
  for (const [real] of result.values) expect(real).toBeCloseTo(5, 9);
});

test("a table ends where the scaling begins", () => {
  const readFile = () => "0, -20\n0.3, -20\n0.7, -20\n1, -20\n";
  const more = "let: { well: { table: well.csv, beyond: constant } }";
  const result = solve(HALF_LINE, "potential: well * (r < 1)", "near: 37", more, { readFile });
  expectPoles(
    result,
    polesOf(layers([[1, -20]]), 60).filter(([real]) => Math.abs(real - 37) < 10),
  );
  expect(formatResult(result)).toMatch(
    /resonance +real +imaginary +width +error of the complex value\n1 +37\.53059688\d* +-17\.7202965/,
  );
});

test("a resonance just above its threshold is found, far below the energy of the core", () => {
  // The p level of a Yukawa well is bound from a strength of 9.082 on.
  const { values, converged } = solve(HALF_LINE, "potential: 2 / r^2 - 9.07 exp(-r) / r", "near: 0");
  expect(converged).toBe(true);
  expect(values[0][0]).toBeGreaterThan(0);
  expect(values[0][0]).toBeLessThan(0.01);
});

test("above a Rydberg series no resonance is the nearest", () => {
  const equation = "stiffness: 1/2, potential: [[-1/r, 0.2 exp(-r)], [0.2 exp(-r), 1 - 1/r]]";
  expect(solve(HALF_LINE, equation, "near: 1.1").reason).toMatch(/crowd without end below the threshold 1/);
});

test.each([
  ["count: 2", "", /has no "near"/],
  ["below: 3", "", /near an energy/],
  ["near: [1, 2, 3]", "", /\[real, imaginary\]/],
  ["near: r", "", /must be a constant/],
  ["near: 1, count: 1000", "", /line 4.*from 1 to 100|:4.*from 1 to 100/s],
  ["near: 1", "angle: 30", /radians/],
])("levels { %s } %s is refused", (levels, more, message) => {
  expect(() => solve(HALF_LINE, "potential: exp(-r)", levels, more)).toThrow(message);
});
