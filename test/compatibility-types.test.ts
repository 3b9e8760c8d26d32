// The comparison of types, on a small library and changes to it.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { addToTypeRecord, readTypeRecord } from "../scripts/reference.js";
import { compileDeclarations } from "../scripts/surface.js";
import { breakingChanges } from "../scripts/type-changes.js";
import { recordTypes } from "../scripts/type-record.js";

const RELEASED = `
interface Step { size: number }
export interface Options { count?: number; method?: "a" | "b"; watch?: (step: Step) => void; weights?: Float64Array }
export interface Result { values: number[]; reason?: string; state: "done" | "short"; steps: Step[]; next?: Result; at(x: number | number[]): number }
export type Settings = Options;
export declare function solve(range: readonly [number, number], options?: Options): Result;
export declare function print(result: Result): string;
export declare class Fault { private cause; constructor(message: string); path: string[] }
`;

const BREAKING = [
  ["a narrowed parameter", '"a" | "b"', '"a"', /solve\(parameter 2\).method was/],
  ["a narrowed parameter of a method", "x: number | number[]", "x: number", /at\(parameter 1\) was/],
  ["a parameter that must be mutable", "readonly [", "[", /solve\(parameter 1\) was/],
  ["a new required parameter", "result: Result", "result: Result, digits: number", /parameter 2\) is new and required/],
  ["a parameter that is now required", "options?:", "options:", /parameter 2\) is now required/],
  ["a removed parameter", ", options?: Options", "", /parameter 2\) is gone/],
  ["a new required option", "count?:", "size: number; count?:", /size is new and required/],
  ["an option that is now required", "count?:", "count:", /count is now required/],
  ["a removed option", "count?: number;", "", /count is gone/],
  ["a changed result field", "values: number[]", "values: Float64Array", /values was number\[\], and is Float64Array/],
  ["a result that is now read-only", "values: number[]", "values: readonly number[]", /values was/],
  ["a result field that may be missing", "values:", "values?:", /values may now be missing/],
  ["a removed optional result field", "reason?: string;", "", /reason is gone/],
  ["a widened result field", '"short"', '"short" | "lost"', /state was/],
  ["a change in a type that is not exported", "size: number", "size: string", /size was number, and is string/],
  ["a callback that must now return", "=> void", "=> boolean", /watch\(result\) was void/],
  ["a changed constructor", "message: string", "message: number", /typeof Fault\(parameter 1\)/],
  ["a removed export", "export declare function print", "export {}; declare function print", /print is gone/],
];

const HARMLESS = [
  ["a new export", "export declare class", "export declare const more: number; export declare class"],
  ["a new option", "count?:", "size?: number; count?:"],
  ["an alias that gains an option", "type Settings = Options;", "interface Settings extends Options { more?: 1 }"],
  ["a new keyword", '"a" | "b"', '"a" | "b" | "c"'],
  ["a new result field", "values:", "errors: number[]; values:", "result: Result", 'result: Pick<Result, "values">'],
  ["a new optional parameter", "result: Result", "result: Result, digits?: number"],
  ["a further argument for a callback", "step: Step)", "step: Step, index: number)"],
  ["a wider list", "Float64Array", "ArrayLike<number>"],
  [
    "a new overload",
    "export declare function print",
    "export declare function print(n: number): number; export declare function print",
  ],
  ["a result field that is now always there", "reason?:", "reason:", "result: Result", "result: { values: number[] }"],
  ["renamed private names", "Step", "Pass", "cause", "origin"],
];

const folder = mkdtempSync(join(tmpdir(), "kantor-types-"));
afterAll(() => rmSync(folder, { recursive: true }));

// One compilation serves all versions.
const edits = [["released"], ...BREAKING.map((row) => row.slice(0, 3)), ...HARMLESS];
const files = edits.map(([name, from = "", to = "", alsoFrom = "", alsoTo = ""], k) => {
  const file = join(folder, `${k}.d.ts`);
  writeFileSync(file, `${RELEASED.replaceAll(from, to).replaceAll(alsoFrom, alsoTo)}export {};`);
  return [name, file];
});
const { checker, modules } = compileDeclarations(files);
function recordOf(name) {
  const { symbols } = modules.find(({ path }) => path === name);
  return recordTypes({ checker, modules: [{ path: "library", symbols }] });
}
const changesBy = (name) => breakingChanges(recordOf("released"), recordOf(name)).join("\n");

test.each(BREAKING)("%s is caught", (name, _from, _to, message) => expect(changesBy(name)).toMatch(message));

test.each(HARMLESS)("%s is allowed", (name) => {
  expect(changesBy(name)).toBe("");
});

test("the record gains new names, and keeps the types of old ones", () => {
  const file = join(folder, "types.txt");
  for (const name of ["released", "a new option", "a changed result field"]) addToTypeRecord(recordOf(name), file);
  expect(readTypeRecord(file)).toEqual(recordOf("a new option"));
});

test("what is added under one name is not promised under another", () => {
  const [file, present] = [join(folder, "alias.txt"), recordOf("an alias that gains an option")];
  for (const record of [recordOf("released"), present]) addToTypeRecord(record, file);
  expect(breakingChanges(readTypeRecord(file), present)).toEqual([]);
});
