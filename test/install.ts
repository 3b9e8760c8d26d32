import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "kantor-install-"));
// Variables of an enclosing npm script or git hook would point the commands below back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(GIT_|npm_(package|lifecycle|config_local_prefix))/.test(name)),
);
export const run = async (cwd, command, ...words) => (await promisify(execFile)(command, words, { cwd, env })).stdout;

const PROBLEM = `problem: eigen
domain: { x: [-inf, inf] }
equation:
  potential: [[x^2, 1/2], [1/2, x^2]]
levels: 3
`;

const PROGRAM = `import { InputError, solveEigen } from "kantor";
import { hermite, type ElementFamily } from "kantor/element";
import * as fewbody from "kantor/fewbody";
import * as linalg from "kantor/linalg";
import { box, type Mesh } from "kantor/mesh";
import { solveProblem, type ProblemResult } from "kantor/problem";
import { functionSpace, type EigenResult } from "kantor/solver";

const mesh: Mesh = box({ from: [0], to: [Math.PI], cells: [4] });
const element: ElementFamily = hermite({ degree: 9 });
const string: EigenResult = solveEigen(functionSpace(mesh, element), {}, { count: 2 });
const file: ProblemResult = solveProblem(${JSON.stringify(PROBLEM)});
let isShared = false;
try {
  // @ts-expect-error a degree is a number
  hermite({ degree: "high" });
} catch (error) {
  isShared = error instanceof InputError;
}
console.log(JSON.stringify([string.values, file.problem === "eigen" && file.values, isShared, [linalg, fewbody].every((part) => Object.keys(part).length > 0)]));
`;

const near = (values) => values.map((value) => expect.closeTo(value, 9));

/** Installs into a new project, and uses the command, the library and its types there. */
export async function installAndUse(name, source) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(project, "wells.yaml"), PROBLEM);
  writeFileSync(join(project, "use.ts"), PROGRAM);
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);

  const result = JSON.parse(
    await run(project, join(project, "node_modules/.bin/kantor"), "run", "wells.yaml", "--json"),
  );
  expect(result.values).toEqual(near([0.5, 1.5, 2.5]));
  const compiler = join(root, "node_modules/typescript/bin/tsc");
  await run(
    project,
    process.execPath,
    compiler,
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "--skipDefaultLibCheck",
    "use.ts",
  );
  expect(JSON.parse(await run(project, process.execPath, "use.js"))).toEqual([
    near([1, 4]),
    near([0.5, 1.5, 2.5]),
    true,
    true,
  ]);
  await run(project, join(project, "node_modules/.bin/kantor"), "serve", "--to", "site");
  expect(readdirSync(join(project, "site"))).toEqual(expect.arrayContaining(["index.html", "page.js", "worker.js"]));
  expect(readdirSync(join(project, "node_modules/kantor/dist"))).toContain("THIRD-PARTY-NOTICES.txt");
}
