import type { Completion, CompletionSource } from "@codemirror/autocomplete";
import type { Schema } from "../messages.ts";

const forms = (schema: Schema | undefined): Schema[] => (schema ? (schema.anyOf?.flatMap(forms) ?? [schema]) : []);
const keysOf = (schema: Schema | undefined): Record<string, Schema> =>
  Object.assign({}, ...forms(schema).map(({ properties }) => properties));

/** The keys that lead to the last line, by indentation. */
function pathOf(lines: readonly string[]): string[] {
  const path: string[] = [];
  let depth = lines.at(-1)!.search(/\S|$/);
  for (const line of lines.slice(0, -1).toReversed()) {
    const [, indent, key] = /^( *)([\w-]+):/.exec(line) ?? [];
    if (key === undefined || indent.length >= depth) continue;
    depth = indent.length;
    path.unshift(key);
  }
  return path;
}

/** Offers the keys of the file's kind at the start of a line, and a key's keywords after it. */
export function completeFrom(schemas: () => Record<string, Schema>): CompletionSource {
  return ({ state, pos, explicit }) => {
    const lines = state.sliceDoc(0, pos).split("\n");
    const [, key, word] = /^ *(?:([\w-]+): +)?([\w-]*)$/.exec(lines.at(-1)!) ?? [];
    if (word === undefined || !(word || key || explicit)) return null;
    const kinds = schemas();
    const kind = /^problem: *([\w-]+)/m.exec(state.sliceDoc())?.[1] ?? "";
    const problem = { description: "The kind of problem.", enum: Object.keys(kinds) };
    const root: Schema = { properties: { ...keysOf(kinds[kind]), problem } };
    const keys = keysOf(pathOf(lines).reduce((schema, step) => keysOf(schema)[step], root));
    const options: Completion[] = key
      ? forms(keys[key]).flatMap((form) => (form.enum ?? []).map((choice) => ({ label: String(choice) })))
      : Object.entries(keys).map(([label, { description }]) => ({ label, apply: `${label}: `, info: description }));
    return { from: pos - word.length, options };
  };
}
