import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";

const kantor = (words, input) =>
  spawnSync(process.execPath, ["dist/cli.js", "run", ...words], { encoding: "utf8", input });

// The known levels, and how far they themselves are uncertain.
const examples = {
  "helium.yaml": [[-2.903724377034, -2.145974046054], 1e-12],
  "hydrogen-anion.yaml": [[-0.5277105], 2e-7],
  "hydrogen-molecular-ion.yaml": [[-0.5971390631, -0.5871556792], 2e-10],
  "muonic-molecule.yaml": [[-0.5385949751, -0.4880653579], 2e-10],
  "positronium-ion.yaml": [[-0.262005070233], 1e-12],
};

test.each(readdirSync("examples/three-body"))("%s gives its known answer", (name) => {
  const { converged, values, errors } = JSON.parse(kantor([`examples/three-body/${name}`, "--json"]).stdout);
  const [known, slack] = examples[name];
  expect([converged, values.length]).toEqual([true, known.length]);
  known.forEach((level, k) => expect(Math.abs(values[k] - level)).toBeLessThan(errors[k] + slack));
});

const HELIUM = "problem: three-body\nmasses: [1, 1, inf]\ncharges: [-1, -1, 2]\nsymmetry: symmetric\n";

test("--curves writes the curves at the hyperradii that the file names", () => {
  const folder = mkdtempSync(join(tmpdir(), "kantor-"));
  try {
    const file = join(folder, "curves.json");
    expect(kantor(["-", "--curves", file], `${HELIUM}curves: [1, 7.65]`).status).toBe(0);
    expect(JSON.parse(readFileSync(file, "utf8")).curves).toMatchObject({
      rho: [1, 7.65],
      curve1: [expect.closeTo(-5.957235374, 4), expect.closeTo(-2.170076578, 4)],
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("a symmetry that the masses do not have is refused at its line", () => {
  const { status, stderr } = kantor(["-"], HELIUM.replace("[1, 1,", "[1, 207,"));
  expect(status).toBe(2);
  expect(stderr).toMatch(/4.*first two particles to be identical/);
});
