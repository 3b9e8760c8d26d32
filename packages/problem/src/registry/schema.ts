import { COMMON_KEYS, OPERATOR_KEYS } from "../equation/keys.ts";
import { choice, group, text, type Key, type Keys } from "../file/key.ts";
import type { Kind } from "./kind.ts";

/** All that a file of this kind may hold at its top level. */
export function keysOf({ keys, equationKeys }: Kind): Keys {
  const equation = keys.equation && group(keys.equation.description, { ...OPERATOR_KEYS, ...equationKeys });
  return { problem: text(), ...COMMON_KEYS, ...keys, ...(equation && { equation }) };
}

/** The schema of each kind, by its name. */
export const kindSchemas = (kinds: readonly Kind[]): Keys =>
  Object.fromEntries(kinds.map((kind) => [kind.name, group(kind.about.title, keysOf(kind))]));

/** The JSON Schema of problem files of these kinds, for editors. */
export function problemSchema(kinds: readonly Kind[]): Key {
  const names = kinds.map(({ name }) => name);
  const problem = choice("The kind of problem.", names);
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Kantor problem file",
    type: "object",
    required: ["problem"],
    properties: { problem },
    allOf: kinds.map((kind) => ({
      if: { required: ["problem"], properties: { problem: { const: kind.name } } },
      then: group(kind.about.title, { ...keysOf(kind), problem, $schema: text() }),
    })),
  };
}
