import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const node = (words, input) => execFileSync(process.execPath, words, { encoding: "utf8", stdio: "pipe", input });
const run = (name, ...flags) => JSON.parse(node(["dist/cli.js", "run", `examples/${name}.yaml`, "--json", ...flags]));
const scratch = mkdtempSync(join(tmpdir(), "kantor-evolution-"));
afterAll(() => rmSync(scratch, { recursive: true }));

test("the pulse has the values of a split-step Fourier run", () => {
  const { survival, survivalError, observed, observedErrors } = run("evolution/pulse");
  expect(Math.abs(survival - 0.489787976612)).toBeLessThan(survivalError + 1e-12);
  expect(Math.abs(observed.position + 0.898867127681)).toBeLessThan(observedErrors.position + 1e-12);
});

test("a resonant pulse follows the area theorem at all times, and its files are written", () => {
  const [curves, fields] = ["history.csv", "state.vtu"].map((name) => join(scratch, name));
  run("evolution/two-levels", "--curves", curves, "--out", fields);
  const [headings, ...rows] = readFileSync(curves, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(rows).toHaveLength(51);
  for (const row of rows) {
    const area = (Math.PI / 6) * (row[0] - (2 / Math.PI) * Math.sin((Math.PI * row[0]) / 2));
    expect(Number(row[headings.indexOf("channel 2")])).toBeCloseTo(Math.sin(area / 2) ** 2, 9);
  }
  expect(readFileSync(fields, "utf8")).toContain("UnstructuredGrid");
});

test("what layers absorb and what is left add up to 1", () => {
  const { absorbed, norm, converged } = run("evolution/barrier");
  expect([converged, absorbed > 0.05, absorbed + norm ** 2]).toEqual([true, true, expect.closeTo(1, 10)]);
});
