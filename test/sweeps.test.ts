import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync } from "node:fs";
import { expect, test } from "vitest";
import {
  calls,
  command,
  expectLifted,
  inProject,
  kantor,
  lifted,
  list,
  place,
  PROBE,
  read,
  remove,
  savedFiles,
  savedPoints,
  start,
  until,
  write,
} from "./sweeps/harness.ts";

const run = (...words) => kantor("p.yaml", ...PROBE, ...words);
const solvedPoints = () => [...new Set(calls().map(({ point }) => point))].sort();

test("the example gives the Morse levels as JSON and CSV, with no bar in a pipe", async () => {
  const example = inProject("examples/sweeps/morse-depth.yaml");
  const { status, stdout, stderr } = await kantor(example, "--json", "--no-save", "--out", "r.csv");
  expect([status, stderr, list(".")]).toEqual([0, "", ["r.csv"]]);
  const { converged, rows } = JSON.parse(stdout);
  expect([converged, rows.length]).toEqual([true, 12]);
  for (const { a, depth, values } of rows)
    expect(values).toEqual([0.5, 1.5].map((n) => expect.closeTo(-((Math.sqrt(depth) - a * n) ** 2), 8)));
  const [heading, first] = read("r.csv").split("\n");
  expect(heading).toBe("a,depth,level,value,error,errorsCover,converged");
  expect(first).toBe(`0.5,9,1,${rows[0].values[0]},${rows[0].errors[0]},all,true`);
});

test("a failed point gives exit 3 and keeps its row; a typing error gives exit 2 and leaves nothing", async () => {
  write("p.yaml", lifted(3).replace("potential: k", "potential: kk"));
  expect(await run()).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/^p.yaml:4: /) });
  expect(list(".")).toEqual(["p.yaml"]);
  write("p.yaml", lifted(3).replace("potential: k", "potential: sqrt(k - 1)"));
  const { status, stderr } = await run("--out", "r.csv");
  expect([status, stderr]).toEqual([3, expect.stringMatching(/1 of the 3 .* k = 0: p.yaml:4: /)]);
  expect(read("r.csv")).toMatch(/\n0,,,,all,false\n1,1,.*true\n2,1,.*true\n$/);
});

test("threads give the same text in the same order, and one that dies costs only its point", async () => {
  write("p.yaml", lifted(6));
  const alone = await run("--threads", "1", "--no-save");
  expectLifted(alone, 6);
  write("hold-0");
  write("die-3");
  const running = run("--threads", "2");
  await until(() => savedPoints().length === 4);
  remove("hold-0");
  const { status, stdout } = await running;
  expect([status, JSON.parse(stdout).rows[3].reason]).toEqual([3, expect.stringMatching(/broke off.*status 9/)]);
  expect(savedPoints().map(({ index }) => index)).toEqual([1, 2, 4, 5, 0]);
  remove("die-3");
  expect((await run()).stdout).toBe(alone.stdout);
});

test("every point has the whole allowance, and points that together take more are solved one by one", async () => {
  write(
    "big.mjs",
    `import { workerData } from "node:worker_threads";
     import probe from ${JSON.stringify(PROBE[2])};
     export default { probe(options) {
       if (workerData && workerData.memory !== 2 ** 28) throw new Error("The allowance was divided.");
       if (workerData?.threads === 1) globalThis.load ??= new Uint8Array(330 * 2 ** 20).fill(1);
       return probe.probe(options);
     } };`,
  );
  write("p.yaml", lifted(3));
  ["hold-0", "hold-1"].forEach((name) => write(name));
  const running = kantor("p.yaml", "--json", "--plugin", "big.mjs", "--threads", "2", "--memory", "256M");
  // The two lanes are threads 1 and 2. Only their end lets a third begin.
  await until(() => calls().some(({ threadId }) => threadId > 2));
  ["hold-0", "hold-1"].forEach(remove);
  expectLifted(await running, 3);
  expect(savedPoints().map(({ index }) => index)).toEqual([0, 1, 2]);
});

test.each(["SIGINT", "SIGKILL"])("after %s and a torn line, only the rest is solved", async (signal) => {
  write("p.yaml", lifted(5));
  write("hold-3");
  const running = run("--threads", "1");
  await until(() => solvedPoints().includes(3));
  running.child.kill(signal);
  expect(await running).toMatchObject({ signal, stdout: "" });
  if (signal === "SIGINT") expect(running.output.stderr).toMatch(/3 of the 5 points. The same command/);
  appendFileSync(place(savedFiles()[0]), '{"index":3,"let":{"k":3},"res');
  ["hold-3", "calls"].forEach(remove);
  expectLifted(await run(), 5);
  expect(solvedPoints()).toEqual([3, 4]);
});

test("when the disk takes no more, the run stops and the next goes on", async () => {
  write("p.yaml", lifted(8));
  const full = await start(["sh", "-c", 'ulimit -f 3; exec "$@"', "sh", ...command, "p.yaml", ...PROBE]);
  expect([full.status, full.stderr]).toEqual([2, expect.stringMatching(/^Cannot save .* goes on from/)]);
  const kept = savedPoints().length;
  expect(kept).toBeGreaterThan(0);
  remove("calls");
  expectLifted(await run(), 8);
  expect(solvedPoints()).toHaveLength(8 - kept);
});

test("two runs at once both finish, and leave files that a third can use", async () => {
  write("p.yaml", lifted(4));
  write("hold-2");
  const both = [run("--threads", "1"), run("--threads", "1")];
  await until(() => calls().filter(({ point }) => point === 2).length >= 2);
  remove("hold-2");
  for (const result of await Promise.all(both)) expectLifted(result, 4);
  remove("calls");
  expectLifted(await run(), 4);
  expect(calls()).toEqual([]);
});

test("a change in any input starts anew, and the old points stay", async () => {
  const files = {
    "p.yaml": lifted(2, "{ family: own }")
      .replace("unused: 0", "unused: 0, t: { table: t.csv }")
      .replace("potential: k", "potential: k + t"),
    "t.csv": "0,0\n2,0\n4,0\n",
    "own.mjs": 'export { default } from "./part.mjs";\n',
    "part.mjs": 'import { lagrange } from "kantor/element";\nexport default { own: () => lagrange() };\n',
  };
  Object.entries(files).forEach(([name, text]) => write(name, text));
  const own = (...words) => kantor("p.yaml", "--json", "--plugin", "own.mjs", ...words);
  expectLifted(await own(), 2);
  for (const [name, text, said, lift] of [
    ["p.yaml", files["p.yaml"].replace("k + t", "k + t + 5"), "the problem file", 5],
    ["t.csv", "0,7\n2,7\n4,7\n", "t.csv", 7],
    ["part.mjs", `${files["part.mjs"]}\n`, "the plugins", 0],
  ]) {
    write(name, text);
    const { stdout, stderr } = await own();
    expect(stderr).toMatch(new RegExp(`^Changed .*${said}`));
    expect(JSON.parse(stdout).rows[0].values[0]).toBeCloseTo(1 + lift, 8);
    write(name, files[name]);
  }
  expect((await own("--set", "unused=1")).stderr).toMatch(/^Changed .*--set/);
  expect((await own()).stderr).toMatch(/^2 of the 2 points are taken/);
  expect(savedFiles()).toHaveLength(5);
});

// The sample is never to be written anew: every later version must read it as it is.
test("a sweep saved in format 1 goes on, and a newer format is refused", async () => {
  cpSync(inProject("test/sweeps/format-1"), place(), { recursive: true });
  const [sample] = savedFiles("well.yaml.sweep");
  const [text, saved] = [read(sample), savedPoints("well.yaml.sweep")];
  const well = () => kantor("well.yaml", "--json", "--set", "lift=1");
  const { status, stdout, stderr } = await well();
  expect([status, stderr]).toEqual([0, "2 of the 3 points are taken from well.yaml.sweep.\n"]);
  const { rows } = JSON.parse(stdout);
  expect(rows.map(({ values }) => values)).toEqual(
    [1, 2, 3].map((w) => [1 + w, 1 + 3 * w].map((E) => expect.closeTo(E, 7))),
  );
  for (const { index, result } of saved) expect(rows[index]).toMatchObject(result);

  write(sample, text.replace('"values":[', '"values":[1'));
  expect(await well()).toMatchObject({ status: 0, stderr: expect.stringMatching(/damaged.*\n2 of the 3/) });
  write(sample, text.replace('"version":1', '"version":2'));
  expect(await well()).toMatchObject({ status: 2, stderr: expect.stringMatching(/format 2.*Update Kantor/) });
});

const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");
test.runIf(hasScript)("a terminal shows a bar with the time left", async () => {
  write("p.yaml", lifted(4));
  write("hold-2");
  const line = '"$NODE" "$CLI" run p.yaml --threads 1 --plugin "$PLUGIN"';
  const env = { NODE: command[0], CLI: command[1], PLUGIN: PROBE[2], TERM: "xterm" };
  const running = start(["script", "-qec", line, "/dev/null"], env);
  await until(() => /\[#{10}-{10}\] 2\/4 points, \d+ s left/.test(running.output.stdout));
  remove("hold-2");
  expect((await running).status).toBe(0);
});

test.each([
  [["--functions", "f.csv"], /--set for each swept name/],
  [["--partition", "main"], /--on slurm/],
  [["--on", "slurm", "--time", "2h"], /2:00:00/],
  [["--on", "slurm", "--no-save"], /--save FOLDER/],
  [["--on", "slurm"], /not on the PATH/],
  [["--on", "slurm", "--set", "k=1"], /nothing is swept/],
  [["--save", "p.yaml"], /not a folder/],
])("%j is refused", async (words, message) => {
  write("p.yaml", lifted(2, "{ family: lagrange }"));
  const { status, stdout, stderr } = await start([...command, "p.yaml", ...words], { PATH: place() });
  expect([status, stdout, stderr, list(".")]).toEqual([2, "", expect.stringMatching(message), ["p.yaml"]]);
});
