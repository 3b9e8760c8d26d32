// What a release has promised. Nothing under test/compatibility may be removed or changed, only added to.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readSnapshot, readTypeRecord, referencePages } from "../scripts/reference.js";
import { compileDeclarations, readExports, readSurface } from "../scripts/surface.js";
import { breakingChanges } from "../scripts/type-changes.js";
import { recordTypes } from "../scripts/type-record.js";

const declarations = compileDeclarations();
const modules = readExports(declarations);
const [promisedTypes, presentTypes] = [readTypeRecord(), recordTypes(declarations)];
const [promised, present] = [readSnapshot(), readSurface(modules)];
const lacking = (from, within) =>
  [...from].flatMap(([heading, names]) =>
    names.filter((name) => !within.get(heading)?.includes(name)).map((name) => `${heading}: ${name}`),
  );

test("no export, field, key or flag has left", () => {
  expect(promised.size).toBeGreaterThan(100);
  expect(lacking(promised, present)).toEqual([]);
});

test("no type has changed in a way that breaks a program", () => {
  expect(breakingChanges(promisedTypes, presentTypes)).toEqual([]);
});

test("a changed field of a released result would be caught", () => {
  const changed = new Map(presentTypes).set("kantor/solver EigenResult.values", { type: { array: "string" } });
  expect(breakingChanges(promisedTypes, changed)).toContain(
    "kantor typeof solveEigen(result).values[] was number, and is string",
  );
});

test("npm run reference has recorded all that is public", () => {
  expect([...presentTypes.keys()].filter((key) => !promisedTypes.has(key))).toEqual([]);
  expect(lacking(present, promised)).toEqual([]);
  for (const [file, text] of referencePages(modules)) expect(readFileSync(file, "utf8"), file).toBe(text);
});

test("every export has a doc comment", () => {
  expect(modules.flatMap(({ exports }) => exports.filter(({ comment }) => !comment))).toEqual([]);
});

const FOLDER = "test/compatibility/problems";
const files = readdirSync(FOLDER).filter((name) => /\.(yaml|json)$/.test(name));
/** JSON has no comments. */
const JSON_ANSWERS = { "eigen-mesh.json": "# expect values = [2, 2] within 1e-8" };

test("each kind has a problem file", () => {
  const kinds = [...present.keys()].flatMap((heading) => /^problem: (.*)/.exec(heading)?.[1] ?? []);
  expect(kinds.filter((kind) => !files.includes(`${kind}.yaml`))).toEqual([]);
});

// The answers are closed forms, or published or independently computed values.
test.each(files)("%s still gives its answer", (name) => {
  const text = JSON_ANSWERS[name] ?? readFileSync(`${FOLDER}/${name}`, "utf8");
  const [, path, answer, within] = /^# expect (\S+) = (.*) within (\S+)/.exec(text);
  const result = JSON.parse(
    execFileSync(process.execPath, ["dist/cli.js", "run", `${FOLDER}/${name}`, "--json", "--no-save"]),
  );
  const [found, known] = [path.split(".").reduce((part, key) => part[key], result), JSON.parse(answer)].map((x) =>
    [x].flat(),
  );
  expect(found).toHaveLength(known.length);
  known.forEach((value, k) => expect(Math.abs(found[k] - value)).toBeLessThanOrEqual(Number(within)));
});
