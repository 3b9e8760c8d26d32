import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

const run = (words, input = "") => spawnSync(process.execPath, words, { encoding: "utf8", input });

test("the excitation example gives its known cross sections", () => {
  const { stdout } = run(["dist/cli.js", "run", "examples/electron-hydrogen/excitation.yaml", "--json"]);
  const { crossSections, phaseShift, converged } = JSON.parse(stdout);
  expect([converged, phaseShift]).toEqual([true, undefined]);
  [0.5728, 0.059, 0.0255].forEach((known, f) => expect(crossSections[0][f]).toBeCloseTo(known, 4));
});

test("a momentum beyond the limit is refused at its line", () => {
  const { status, stderr } = run(["dist/cli.js", "run", "-"], "problem: electron-hydrogen\nspin: 0\nmomentum: 10.2\n");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^standard input:3.*n = 5.*eV/s)]);
});
