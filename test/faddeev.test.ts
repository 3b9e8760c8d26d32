import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

const node = (words, input) => spawnSync(process.execPath, words, { encoding: "utf8", input });
const kantor = (words, input) => node(["dist/cli.js", "run", ...words], input);

test("four-volkov.yaml gives its known answer", () => {
  const { converged, values, errors } = JSON.parse(kantor(["examples/bosons/four-volkov.yaml", "--json"]).stdout);
  expect(converged).toBe(true);
  expect(Math.abs(values[0] + 30.44517)).toBeLessThan(errors[0] + 5e-6);
});

test("unbound bosons end with status 3", () => {
  const { status, stdout, stderr } = kantor(["-"], "problem: bosons\ncount: 3\npotential: -exp(-r^2)\n");
  expect(status).toBe(3);
  expect(stdout + stderr).toMatch(/unbound/);
});

test("quartet.yaml gives its known answer", () => {
  const result = JSON.parse(kantor(["examples/neutron-deuteron/quartet.yaml", "--json"]).stdout);
  expect([result.converged, result.angles[9]]).toEqual([true, 45]);
  expect(Math.abs(result.phaseShift - 1.20344)).toBeLessThan(result.error + 3.5e-5);
  expect(Math.abs(result.inelasticity - 0.9782)).toBeLessThan(result.inelasticityError + 5e-5);
  expect(result.breakup[0][9]).toEqual([expect.closeTo(-0.647, 2), expect.closeTo(1.459, 2)]);
});

test.each([
  ["spin: 1", /3.*spin must be 1\/2/],
  ["spin: quartet\ntriplet: -exp(-r)", /4.*binds no deuteron/],
  ["spin: 1/2\nangles: [30, 120]", /4.*from 0 to 90/],
])("%s is refused at its line", (lines, message) => {
  const { status, stderr } = kantor(["-"], `problem: neutron-deuteron\nenergy: 5\n${lines}\n`);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});
