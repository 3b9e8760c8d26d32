import type { Kind, Outcome } from "../kinds/kind.ts";
import { KINDS } from "../kinds/kinds.ts";
import { choice, group, text, type Key, type Keys } from "./key.ts";
import { COMMON_KEYS, OPERATOR_KEYS } from "./setup.ts";

/** All that a file of this kind may hold at its top level. */
export function keysOf({ keys, equationKeys }: Kind<Outcome>): Keys {
  const equation = keys.equation && group(keys.equation.description, { ...OPERATOR_KEYS, ...equationKeys });
  return { problem: text(), ...COMMON_KEYS, ...keys, ...(equation && { equation }) };
}

/** The schema of each kind, by its name. */
export const kindSchemas = (): Keys =>
  Object.fromEntries(Object.entries(KINDS).map(([name, kind]) => [name, group(kind.about.title, keysOf(kind))]));

/** The JSON Schema of problem files, for editors. */
export function problemSchema(): Key {
  const problem = choice("The kind of problem.", Object.keys(KINDS));
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Kantor problem file",
    type: "object",
    required: ["problem"],
    properties: { problem },
    allOf: Object.entries(KINDS).map(([name, kind]) => ({
      if: { required: ["problem"], properties: { problem: { const: name } } },
      then: group(kind.about.title, { ...keysOf(kind), problem, $schema: text() }),
    })),
  };
}
