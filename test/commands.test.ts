import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, test } from "vitest";

const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
let folder;
const run = (command, words, env) =>
  spawnSync(command, words, { cwd: folder, encoding: "utf8", env: { ...process.env, ...env } });
const kantor = (...words) => run(process.execPath, [cli, ...words]);

beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), "kantor "))));
afterEach(() => rmSync(folder, { recursive: true }));

test("examples are listed, and copied with the files that they name", () => {
  expect(kantor("examples").stdout).toMatch(
    /^problems\n(.*\n)* {2}hydrogen\.yaml +The radial equation of hydrogen\.$/m,
  );
  expect(kantor("examples", "own-element", "--to", "it's new").stdout).toContain(
    String.raw`Next: node 'it'\''s new/own-element.js'`,
  );
  expect(readdirSync(join(folder, "it's new"))).toEqual(["own-element.js", "serendipity.js"]);
  expect(readFileSync(join(folder, "it's new/own-element.js"), "utf8")).toContain('from "./serendipity.js"');
});

test("an example replaces no file, and a wrong name gets a suggestion", () => {
  writeFileSync(join(folder, "hydrogen.yaml"), "mine");
  expect(kantor("examples", "problems")).toMatchObject({ status: 2, stderr: expect.stringMatching(/exists already/) });
  expect(readdirSync(folder)).toEqual(["hydrogen.yaml"]);
  expect(kantor("examples", "hydrogn")).toMatchObject({ status: 2, stderr: expect.stringMatching(/"hydrogen"/) });
});

test("check shows the equation, or the line at fault", () => {
  const file = "problem: eigen\nlet: { w: 1 }\ndomain: { x: [0, 1] }\nequation: { potential: 1/w x }\nlevels: 3\n";
  writeFileSync(join(folder, "p.yaml"), file);
  const { status, stdout } = kantor("check", "p.yaml", "--set", "w=eV/meV");
  expect(status).toBe(0);
  expect(stdout).toMatch(/L u = -u'' \+ V u\n\n.*eV \/ meV = 1000\n.*potential +1 \/ \(w \* x\)/s);
  expect(kantor("check", "p.yaml", "--set", "v=1")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^p.yaml:2: /),
  });
});

test("the package holds the schema that the command prints", () => {
  expect(readFileSync(join(cli, "../problem.schema.json"), "utf8")).toBe(kantor("schema").stdout);
});

const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");

test.runIf(hasScript)("a solve shows progress on a terminal, and none in a pipe", () => {
  kantor("examples", "hydrogen");
  expect(kantor("run", "hydrogen.yaml").stderr).toBe("");
  const env = { TERM: "xterm", NODE: process.execPath, CLI: cli };
  const { stdout } = run("script", ["-qec", '"$NODE" "$CLI" run hydrogen.yaml', "/dev/null"], env);
  expect(stdout).toMatch(/solving for \d+ unknowns\r.\[Klevel/);
});
