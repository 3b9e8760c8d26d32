import { expect, test } from "vitest";
import { solveProblem } from "../src/problem.ts";
import { formatResult } from "../src/report/text.ts";
import { toJson } from "../src/report/writers.ts";

const json = (text) => JSON.parse(toJson(solveProblem(text)));
const DEUTERON = "problem: nucleon-nucleon\nstate: deuteron\ntolerance: 1e-4\n";

test("a weak potential has Born's amplitude", () => {
  const result = solveProblem(
    "problem: amplitude\npotential: 1e-9 exp(-r)\nenergy: 1\ncosines: { from: -1, to: 1, points: 3 }\n",
  );
  const found = JSON.parse(toJson(result)).amplitudes.map(([re]) => 1e9 * re);
  expect(found).toEqual([-2 / 25, -2 / 9, -2].map((value) => expect.closeTo(value, 7)));
  expect(formatResult(result)).toMatch(/Total cross section/);
});

test("local terms may use the isospin, the charge and the names of let", () => {
  // Hulthén's potential, with its level at -kinetic.
  const force =
    "let: { shape: 1 / (exp(r) - 1) }\nkinetic: 2\nforce: { local: { central: tau protons shape, spinSpin: -3 shape } }";
  expect(json(DEUTERON + force).energy).toBeCloseTo(-2, 3);
});

test("a force that binds nothing has no energy", () => {
  const result = solveProblem(`${DEUTERON}force: { local: { central: exp(-r^2) } }`);
  expect(JSON.parse(toJson(result))).toMatchObject({
    converged: false,
    reason: expect.stringMatching(/No bound state/),
  });
  expect(formatResult(result)).toMatch(/no bound state/);
});

test.each([
  ["force: av17", /Did you mean "av18"/],
  ["force: av18\nenergy: 3", /Leave out energy/],
  ["force: { local: { tenser: 1 } }", /Did you mean "tensor"/],
  ["force: { local: { central: 1 / r } }", /Coulomb tail/],
  ["force: { local: { central: exp(-r) }, momentum: { sum: 1 } }", /both local and momentum/],
  ["force: { momentum: { central: I exp(-k - kp) } }", /must be a real formula/],
  ["force: { momentum: { central: exp(-k) } }", /not Hermitian/],
  ["force: {}", /has no terms/],
])("%s is refused", (text, message) => expect(() => solveProblem(DEUTERON + text)).toThrow(message));
