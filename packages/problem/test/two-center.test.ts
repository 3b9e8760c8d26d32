import { expect, test } from "vitest";
import { solveProblem } from "../src/problem.ts";
import { sampleFunctions } from "../src/report/samples.ts";
import { formatResult } from "../src/report/text.ts";
import { curveWriters, resultWriters, toJson } from "../src/report/writers.ts";

const solve = (charges, distance, state = "{ N: 1, l: 0, m: 0 }") =>
  solveProblem(`problem: two-center\nlet: { Z: 1 }\ncharges: ${charges}\ndistance: ${distance}\nstate: ${state}\n`);
const json = (...given) => JSON.parse(toJson(solve(...given)));

test("one distance gives the energy and the separation constant", () => {
  const result = solve("[Z, Z]", "2 Z");
  expect(JSON.parse(toJson(result))).toMatchObject({
    converged: true,
    energy: expect.closeTo(-1.102634214495, 10),
    totalEnergy: expect.closeTo(-0.602634214495, 10),
    separationConstant: expect.closeTo(0.8117295846, 9),
  });
  expect(formatResult(result)).toMatch(/electronic energy +-1\.10263421/);
});

test.each([
  ["[4, 1, 2]", [4, 1, 2]],
  ["{ from: 1, to: 2, points: 3 }", [1, 1.5, 2]],
  ["{ from: 4, to: 1, points: 3, spacing: geometric }", [4, 2, 1]],
])("the distances %s give a curve", (given, distances) => {
  const result = solve("[0, 2]", given);
  const { curves } = JSON.parse(curveWriters[".json"](result));
  expect(curves.distance).toEqual(distances);
  expect(curves.energy).toEqual(distances.map(() => expect.closeTo(-2, 9)));
  // For a lone 1s state, A = p².
  expect(curves.separationConstant).toEqual(distances.map((R) => expect.closeTo(R * R, 8)));
});

test("a curve that is bound only in part keeps every row", () => {
  const { converged, reason, rows } = json("[-1, 1]", "[0.5, 2]");
  expect([converged, ...rows.map((row) => row.bound)]).toEqual([false, false, true]);
  expect(reason).toMatch(/not bound at the distance 0.5/);
  expect(rows[0]).not.toHaveProperty("energy");
});

test("the wave function is written on a half-plane", () => {
  const result = solve("[0, 1]", "2");
  const { coordinates, functions } = sampleFunctions(result, 9);
  const [z, rho] = coordinates.map(([, values]) => values);
  expect(coordinates.map(([axis]) => axis)).toEqual(["z", "rho"]);
  const exact = z.map((_, k) => Math.exp(-Math.hypot(z[k] - 1, rho[k])) / Math.sqrt(Math.PI));
  expect(new Map(functions).get("psi")).toEqual(exact.map((value) => expect.closeTo(value, 9)));
  expect(resultWriters[".vtu"](result)).toContain('Name="psi"');
});

test.each([
  [["[1, 1]", "2", "{ N: 2, l: 1, m: 2 }"], /5.*m must be/],
  [["[1, 1]", "2", "{ Nr: 1, l: 0, m: 0 }"], /5.*Unknown key "Nr"/],
  [["[1, 1, 1]", "2"], /3.*two charges/],
  [["[1, 1]", "[1, -2]"], /4.*distance is -2/],
  [["[1, 1]", "{ from: 0, to: 2, points: 3 }"], /4.*positive distance/],
  [["[1, 1]", "{ from: 1, to: 2, points: 1e9 }"], /4.*points must be/],
  [["[-1, 1]", "0.5"], /not bound/],
  [["[-1, 0]", "[1, 2]"], /not bound at any distance/],
])("%j is refused at its line", (given, message) => {
  expect(() => solve(...given)).toThrow(message);
});
