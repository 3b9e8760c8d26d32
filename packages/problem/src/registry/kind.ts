import { Argument, type AccuracyOptions } from "@kantor/base";
import type { Setup } from "../equation/setup.ts";
import type { Keys } from "../file/key.ts";
import type { ReadFile } from "../file/names.ts";
import type { FileValue } from "../file/value.ts";
import type { Outcome } from "../result/outcome.ts";
import type { Report } from "../result/report.ts";

/** What a report and `kantor check` say of a kind. */
export interface About {
  readonly title: string;
  /** In TeX, in the symbols of the manual. */
  readonly equation: string;
  /** How it is solved and how the errors are found, in a few plain sentences. */
  readonly method: string;
}

/** What the formulas of a file may use beside its `let` entries. */
export interface Variables {
  /** For a kind without the key `domain`. By default there are none. */
  readonly coordinates?: readonly string[];
  /** Formulas by name, which the `let` entries may use too. */
  readonly constants?: Readonly<Record<string, string>>;
  /** @internal Whether t is the time. */
  readonly hasTime?: boolean;
}

/** What a kind is given beside the file's keys. */
export interface KindContext {
  /** The file's `tolerance` and the memory allowed, as options for a solver. */
  readonly accuracy: AccuracyOptions;
  /** Reads a file that the problem names. A sweep keeps only those that a key `file` or `table` names. */
  readonly readFile: ReadFile;
  /** Reads `domain`, `equation`, `boundary`, `element` and `mesh`, as the arguments of a solver. */
  setup(): Setup;
}

/** One kind of problem: its keys, how it is solved, and how its result is shown. */
export interface Kind<Name extends string = string, Result extends Outcome = Outcome> {
  /** What a file has after `problem:`, in small letters, digits and hyphens. */
  readonly name: Name;
  readonly about: About;
  /** At the top level, beside `problem`, `let`, `sweep` and `tolerance`. A file may hold no others. */
  readonly keys: Keys;
  /** @internal Under `equation`, beside the coefficients of L. */
  readonly equationKeys?: Keys;
  /** For a solver's option, the keys that lead to it in the file, so that its refusal names the line. */
  readonly places?: Readonly<Record<string, readonly string[]>>;
  /** By default the formulas may use the coordinates of `domain`. No formula can be read from `file` yet. */
  variables?(file: FileValue): Variables;
  /** Reads the file, and then solves. `kantor check` ends it at the first report of progress, which every solver makes. */
  solve(file: FileValue, context: KindContext): Result;
  report(result: Result): Report;
}

/** The result of a kind, with the kind's name. */
export type KindResult<Of extends Kind = Kind> = Of extends Kind
  ? ReturnType<Of["solve"]> & { readonly problem: Of["name"] }
  : never;

const RESERVED_KEYS = ["problem", "let", "sweep", "tolerance", "$schema"];

/** Checks a kind of problem, and returns it for a plugin's `kinds` or the option of that name. */
export function defineKind<Name extends string, Result extends Outcome>(kind: Kind<Name, Result>): Kind<Name, Result> {
  const given = new Argument(kind, ["kind"]);
  const [name, about, keys] = ["name", "about", "keys"].map((key) => given.at(key));
  given.allow(["name", "about", "keys", "equationKeys", "places", "variables", "solve", "report"]);
  if (typeof name.value !== "string" || !/^[a-z][a-z\d-]*$/.test(name.value) || name.value === "sweep")
    name.expected('a word of small letters, digits and hyphens, other than "sweep"');
  const parts = ["title", "equation", "method"];
  for (const part of parts)
    if (typeof about.allow(parts).at(part).value !== "string") about.at(part).expected("a text");
  for (const [key, form] of keys.entries("a set of keys with their forms")) {
    if (RESERVED_KEYS.includes(key)) form.fail(`Every kind has the key "${key}" already. Remove ${form.name}.`);
    form.entries('a form such as key.formula("The length.")');
  }
  if (!kind.keys.domain && kind.keys.equation) keys.fail('kind.keys has "equation", so it needs "domain" too.');
  for (const [, place] of given.optional("places")?.entries() ?? []) place.list("a list of keys");
  for (const method of [given.at("solve"), given.at("report"), given.optional("variables")])
    if (method && typeof method.value !== "function") method.expected("a function");
  return kind;
}
