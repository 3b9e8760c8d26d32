import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { command, inProject, kantor, read, start, write } from "./sweeps/harness.ts";

const [STRING, VIBRATION] = ["tapered-string.yaml", "vibration.js"].map((name) =>
  inProject(`examples/plugin-kind/${name}`),
);
const PLUGIN = ["--plugin", VIBRATION];
const other = (...words) => start([...command.slice(0, 2), ...words]);

/** With the density ρ / (1 + x)², the modes are √(1 + x) sin(n π log₂(1 + x)). */
const frequency = (n, T = 100) => (Math.sqrt(T / 0.01) * Math.hypot(1 / 2, (n * Math.PI) / Math.LN2)) / (2 * Math.PI);

test("the example gives its closed form, and writes every kind of output", async () => {
  const outputs = ["--out", "f.csv", "--out", "f.svg", "--out", "f.html", "--functions", "u.csv"];
  const { status, stdout, stderr } = await kantor(STRING, ...PLUGIN, "--json", ...outputs);
  expect(status, stderr).toBe(0);
  const { problem, values, errors } = JSON.parse(stdout);
  expect([problem, values.length]).toEqual(["vibration", 3]);
  values.forEach((value, k) => {
    expect(Math.abs(value - frequency(k + 1))).toBeLessThanOrEqual(errors[k] + 4 * Number.EPSILON * value);
    expect(errors[k]).toBeLessThanOrEqual(1e-10 * value);
  });
  expect(read("f.csv")).toMatch(/^mode,frequency,error,errorsCover,converged\n1,72\.57/);
  expect(read("u.csv")).toMatch(/^x,u1,u2,u3\n/);
  expect(read("f.svg")).toContain("frequency against mode");
  expect(read("f.html")).toContain("Natural frequencies");
});

test("the example is copied with its plugin, and passes check and its schema", async () => {
  const { stdout } = await other("examples", "tapered-string");
  expect(stdout).toContain("kantor run tapered-string.yaml --plugin ./vibration.js");
  const check = (...more) => other("check", "tapered-string.yaml", ...more);
  expect((await check(...PLUGIN)).stdout).toContain("is valid: Natural frequencies.");
  expect(await check()).toMatchObject({ status: 2, stderr: expect.stringMatching(/yaml:4: .*--plugin/) });
  expect((await check(...PLUGIN, "--set", "rho=-1")).stderr).toMatch(/yaml:8: .*positive/);
  const isValid = new Ajv().compile(JSON.parse((await other("schema", ...PLUGIN)).stdout));
  const file = parse(read("tapered-string.yaml"));
  expect([isValid(file), isValid({ ...file, levels: 1 })]).toEqual([true, false]);
});

test("a sweep of a plugin's kind is solved on threads, and taken up again", async () => {
  // A point that outlasts the main thread's patience goes to a worker, and so do those after it.
  write(
    "slow.mjs",
    `import { isMainThread } from "node:worker_threads";
    const [vibration] = (await import(${JSON.stringify(VIBRATION)})).kinds;
    export const kinds = [{ ...vibration, solve(file, context) { while (isMainThread); return vibration.solve(file, context); } }];`,
  );
  await other("examples", "tapered-string");
  write("p.yaml", `${read("tapered-string.yaml")}sweep: { T: [25, 100, 400] }`);
  for (const said of [/^$/, /3 of the 3 points are taken/]) {
    const { stdout, stderr } = await kantor("p.yaml", "--plugin", "slow.mjs", "--threads", "2", "--json");
    expect(stderr).toMatch(said);
    const found = JSON.parse(stdout).rows.map(({ values }) => values[0]);
    expect(found).toEqual([25, 100, 400].map((T) => expect.closeTo(frequency(1, T), 7)));
  }
});

test.each([
  ["export const other = 1;", /bad.mjs must have "export const kinds/],
  [`export default (await import(${JSON.stringify(VIBRATION)})).kinds[0];`, /bad.mjs must have "export const kinds/],
  ["export const kinds = {};", /plugin bad.mjs: kinds must be a list/],
  ['export const kinds = [{ name: "x" }];', /plugin bad.mjs: kind.about must be/],
  [`export { kinds } from ${JSON.stringify(VIBRATION)};`, /plugin bad.mjs: There is already a kind "vibration"/],
])("the plugin %j is refused", async (text, message) => {
  write("bad.mjs", text);
  const { status, stdout, stderr } = await kantor(STRING, ...PLUGIN, "--plugin", "bad.mjs");
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
});
