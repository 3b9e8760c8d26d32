import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

async function complaints(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId, messageId }) => (ruleId === "kantor/import-direction" ? messageId : ruleId));
}

test.each([
  ["mesh", 'export { a } from "@kantor/solver";', "upward"],
  ["mesh", 'import "@kantor/mesh";', "upward"],
  ["linalg", 'export * from "kantor/mesh";', "upward"],
  ["base", 'await import("@kantor/linalg");', "upward"],
  ["base", 'export type A = import("@kantor/mesh").Mesh;', "upward"],
  ["solver", 'import "../../problem/src/index.ts";', "relative"],
  ["problem", 'import "node:fs";', "node"],
  ["problem", 'import "path";', "node"],
  ["problem", "process.exit();", "no-restricted-globals"],
  ["fewbody", 'import "@kantor/linalg";', "private"],
  ["newcomer", 'import "@kantor/base";', "unlisted"],
])("%s may not say %s", async (name, code, complaint) => {
  expect(await complaints(`packages/${name}/src/a.ts`, code)).toEqual([complaint]);
});

test.each([
  ["solver", 'import "@kantor/mesh"; import "./space/b.ts"; import "ml-matrix";'],
  ["fewbody", 'import "@kantor/linalg/public";'],
  ["cli", 'import "node:fs"; import "@kantor/problem"; process.exit();'],
])("%s may say %s", async (name, code) => {
  expect(await complaints(`packages/${name}/src/a.ts`, code)).toEqual([]);
});

test("folders may not import each other in a circle, however long", async () => {
  const file = "packages/fem/src/dofs/a.ts";
  expect(await complaints(file, 'import "../cell/basis.ts";')).toEqual(["circle"]);
  expect(await complaints(file, 'import "../adapt/loop.ts";')).toEqual(["circle"]);
  expect(await complaints("packages/fem/src/cell/a.ts", 'import "../dofs/vectors.ts";')).toEqual([]);
});
