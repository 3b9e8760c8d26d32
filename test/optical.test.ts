import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const node = (words, input) => execFileSync(process.execPath, words, { encoding: "utf8", stdio: "pipe", input });
const run = (name, ...flags) => JSON.parse(node(["dist/cli.js", "run", `examples/${name}.yaml`, "--json", ...flags]));
const scratch = mkdtempSync(join(tmpdir(), "kantor-optical-"));
afterAll(() => rmSync(scratch, { recursive: true }));

test("the form factors of an optical potential are written", () => {
  const table = join(scratch, "factors.csv");
  const result = join(scratch, "result.csv");
  const { waves, levels } = run("optical/proton-separable", "--curves", table, "--out", result);
  const [headings, first] = readFileSync(result, "utf8")
    .split("\n")
    .map((line) => line.split(","));
  expect(Number(first[headings.indexOf("analyzing power error")])).toBe(levels[0].analyzingPowerErrors[0]);
  expect(waves[0].S[0][0]).toEqual([expect.closeTo(-0.448896, 6), expect.closeTo(-0.236666, 6)]);
  const rows = readFileSync(table, "utf8")
    .split("\n")
    .filter((line) => line.startsWith("0.5,1,"));
  // Three support energies, three channels to enter by and to be seen in, and sixty momenta.
  expect([waves[0].strengths.length, rows.length]).toEqual([9, 9 * 3 * 60]);
});
