import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, test } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));
const oscillator =
  "problem: eigen\nlet: { w: 1 }\ndomain: { x: [-inf, inf] }\nequation: { potential: w^2 x^2 }\nlevels: 3\n";
let folder;

const write = (name, text) => writeFileSync(join(folder, name), text);
const read = (name) => readFileSync(join(folder, name), "utf8");
const kantor = (words, input) =>
  spawnSync(process.execPath, [join(root, "dist/cli.js"), ...words], { cwd: folder, encoding: "utf8", input });
const expectLevels = (values, expected, digits = 8) =>
  expect(values).toEqual(expected.map((value) => expect.closeTo(value, digits)));

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "kantor "));
  write("p.yaml", oscillator);
});
afterEach(() => rmSync(folder, { recursive: true }));

test("the table's digits are right", () => {
  const { status, stdout } = kantor(["run", "p.yaml", "--threads", "2", "--memory", "1G"]);
  expect(status).toBe(0);
  const rows = [...stdout.matchAll(/^(\d) +(\d\.(\d+)) +\d\.\de-\d+$/gm)];
  expect(rows).toHaveLength(3);
  for (const [, level, value, decimals] of rows) {
    expect(decimals.length).toBeGreaterThanOrEqual(8);
    expect(Math.abs(value - (2 * level - 1))).toBeLessThanOrEqual(1.01 * 10 ** -decimals.length);
  }
});

test("--json, --set and every kind of output", () => {
  const outputs = ["--out", "r.json", "--out", "r.CSV", "--out", "r.vtu", "--functions", "f.csv", "--points", "5"];
  const { status, stdout } = kantor(["run", "p.yaml", "--json", "--set", "w=4/2", ...outputs]);
  expect(status).toBe(0);
  const result = JSON.parse(stdout);
  expectLevels(result.values, [2, 6, 10]);
  expect(JSON.parse(read("r.json"))).toEqual(result);
  expect(read("r.CSV").split("\n")[1]).toBe(`1,${result.values[0]},${result.errors[0]},all,true`);
  expect(read("r.vtu")).toContain("<VTKFile");
  expect(read("f.csv")).toMatch(/^x,u1,u2,u3\n(.+\n){5}$/);
  expect(readdirSync(folder).sort()).toEqual(["f.csv", "p.yaml", "r.CSV", "r.json", "r.vtu"]);
});

test("standard input", () =>
  expectLevels(JSON.parse(kantor(["run", "-", "--json"], oscillator).stdout).values, [1, 3, 5]));

test("a table is found beside the problem file, and is never overwritten", () => {
  const table = "-8,64\n0,0\n8,64\n";
  mkdirSync(join(folder, "sub"));
  write("sub/v.csv", table);
  write("sub/p.yaml", "problem: eigen\ndomain: { x: [-8, 8] }\nequation: { potential: { table: v.csv } }\nlevels: 1");
  expectLevels(JSON.parse(kantor(["run", "sub/p.yaml", "--json"]).stdout).values, [1]);
  expect(kantor(["run", "sub/p.yaml", "--out", "sub/../sub/v.csv"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/overwrite/),
  });
  expect(read("sub/v.csv")).toBe(table);
});

test("a plugin outside any package can import kantor", () => {
  write(
    "plugin.mjs",
    'import { lagrange } from "kantor/element";\nexport default { own: ({ degree }) => lagrange({ degree }) };',
  );
  write(
    "p.yaml",
    "problem: eigen\ndomain: { x: [0, pi] }\nelement: { family: own, degree: 9 }\nmesh: { cells: 2 }\nlevels: 1",
  );
  expect(kantor(["run", "p.yaml"]).stderr).toMatch(/p.yaml:3: .*--plugin/);
  const result = JSON.parse(kantor(["run", "p.yaml", "--json", "--plugin", "plugin.mjs"]).stdout);
  expectLevels(result.values, [1]);
  expect(result.unknowns).toBe(17);
});

test("levels that do not exist give exit 3, the best result and the reason", () => {
  write("p.yaml", oscillator.replace("w^2 x^2", "-2 sech(x)^2"));
  const { status, stdout, stderr } = kantor(["run", "p.yaml", "--json"]);
  const { converged, reason, values } = JSON.parse(stdout);
  expect([status, converged]).toEqual([3, false]);
  expectLevels(values, [-1]);
  expect(stderr).toContain(reason);
});

test.each([
  [["run", "none.yaml"], /no such file/],
  [["run", "."], /folder/],
  [["run", "p.yaml", "--set", "w"], /NAME=VALUE/],
  [["run", "p.yaml", "--set", "v=2", "--out", "old.csv"], /p.yaml:2: .*"w"/],
  [["run", "p.yaml", "--out", "none/r.csv"], /no such file or folder/],
  [["run", "p.yaml", "--out", "r.txt"], /\.csv/],
  [["run", "p.yaml", "--out", "r.csv", "--figure", "2"], /for each --out FILE.svg/],
  [["run", "p.yaml", "--out", "r.csv", "--functions", "./r.csv"], /two outputs/],
  [["run", "p.yaml", "--memory", "8"], /unit/],
  [["run", "p.yaml", "--threads", "0"], /at least 1/],
  [["run", "p.yaml", "--plugin", "old.csv"], /plugin old.csv/],
  [["run", "p.yaml", "--jsn"], /--json/],
  [["p.yaml"], /--help/],
])("%j is refused before anything is solved or written", (words, message) => {
  write("old.csv", "kept");
  const { status, stdout, stderr } = kantor(words);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([readdirSync(folder).length, read("old.csv")]).toEqual([2, "kept"]);
});

test("the version, and a help text whose example runs", () => {
  expect(kantor(["--version"]).stdout.trim()).toBe(
    JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version,
  );
  const [, example] = /A problem file:\n([^]*?)\n\n/.exec(kantor(["run", "--help"]).stdout);
  const morse = [0, 1, 2, 3, 4].map((n) => -((Math.sqrt(30) - n - 0.5) ** 2));
  expectLevels(JSON.parse(kantor(["run", "-", "--json"], example).stdout).values, morse);
});

test("the example plugin serves a problem file", () => {
  write(
    "p.yaml",
    "problem: eigen\ndomain: { x: [0, pi], y: [0, pi] }\nelement: { family: serendipity, degree: 3 }\nmesh: { cells: 8 }\nlevels: 1",
  );
  const { stdout } = kantor(["run", "p.yaml", "--json", "--plugin", join(root, "examples/plugins/serendipity.js")]);
  // The error of cubic elements is a small multiple of h^6 = 0.004.
  expectLevels(JSON.parse(stdout).values, [2], 4);
});
