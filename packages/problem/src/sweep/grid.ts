import { LimitError, quote, suggestName } from "@kantor/base";
import { plainLetters } from "@kantor/formula";
import type { ReadFile } from "../file/names.ts";
import { MOST_POINTS } from "../file/series.ts";
import type { FileValue } from "../file/value.ts";
import { fileLimits, type Content } from "../text/decode.ts";
import type { Sweep } from "./types.ts";

const EXAMPLE = "{ depth: { from: 10, to: 50, points: 9 } }";

/** All combinations of the swept values, the last name running fastest. A name that is `set` is held, and none may be left. */
export function readSweepGrid(root: FileValue, set: readonly string[]): Pick<Sweep, "count" | "at"> | undefined {
  const field = root.at("sweep");
  const entries = field.entries(`a set of names with their values, as in ${EXAMPLE}`);
  if (entries.length === 0) field.fail(`"sweep" names nothing. Write it as in ${EXAMPLE}, or remove it.`);
  const known = (root.optional("let")?.entries() ?? []).map(([name]) => name);
  const held = set.map(plainLetters);
  const seen = new Set<string>();
  const axes = entries.flatMap(([name, entry]) => {
    const plain = plainLetters(name);
    if (!known.map(plainLetters).includes(plain)) {
      const hint = known.length > 0 ? `${suggestName(name, known)} Or add` : "Add";
      entry.fail(`Cannot sweep ${quote(name)}: only names under "let" can be swept. ${hint} it there, and use it.`);
    }
    if (seen.has(plain)) entry.fail(`${quote(name)} is swept twice. Remove one.`);
    seen.add(plain);
    const values = entry.series();
    return held.includes(plain) ? [] : [{ name, values }];
  });
  if (axes.length === 0) return undefined;
  const size = (part: typeof axes): number => part.reduce((product, { values }) => product * values.length, 1);
  const count = size(axes);
  if (count > MOST_POINTS)
    throw new LimitError(`The sweep has ${count} points; the limit is ${MOST_POINTS}. Split it.`, field.path);
  const strides = axes.map((_, k) => size(axes.slice(k + 1)));
  return {
    count,
    at: (index) =>
      Object.fromEntries(
        axes.map(({ name, values }, k) => [name, values[Math.floor(index / strides[k]) % values.length]]),
      ),
  };
}

/** Reads what the keys `table` and `file` name, but not under the `let` entries that are replaced. */
export function readNamedFiles(root: FileValue, readFile: ReadFile, replaced: readonly string[]): Map<string, Content> {
  const files = new Map<string, Content>();
  function visit(field: FileValue): void {
    const [first, second] = field.path;
    const isName = field.path.length === 2 && (first === "let" || first === "sweep");
    if (isName && replaced.map(plainLetters).includes(plainLetters(String(second)))) return;
    if (typeof field.value !== "string") field.children.forEach(visit);
    else if (!isName && ["table", "file"].includes(String(field.path.at(-1)))) {
      const name = field.text("the name of a file");
      const mostBytes = first === "domain" ? fileLimits.meshBytes : fileLimits.tableBytes;
      const content = files.get(name) ?? field.within(() => readFile(name, mostBytes), "");
      files.set(name, content);
    }
  }
  visit(root);
  return files;
}
