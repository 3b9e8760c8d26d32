import { Argument, InputError } from "@kantor/base";
import { COMMON_KEYS, OPERATOR_KEYS } from "../equation/keys.ts";
import { choice, group, text, type Key, type Keys } from "../file/key.ts";
import type { FileValue } from "../file/value.ts";
import { guardKind } from "./guard.ts";
import { defineKind, type Kind } from "./kind.ts";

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

const PLUGIN_ADVICE = "A kind of your own is loaded with --plugin FILE.";

/** The kinds that a file may name. */
export class Registry {
  constructor(readonly kinds: readonly Kind[]) {}

  get(name: string): Kind | undefined {
    return this.kinds.find((kind) => kind.name === name);
  }

  /** A registry with a caller's kinds added, whose results are checked before they are used. */
  with(kinds: readonly Kind[] = []): Registry {
    const all = [...this.kinds];
    for (const { value } of new Argument(kinds, ["kinds"]).list("a list of kinds, as defineKind makes them")) {
      const kind = guardKind(defineKind(value as Kind));
      if (all.some(({ name }) => name === kind.name))
        throw new InputError(`There is already a kind "${kind.name}". Give the new one another name.`);
      all.push(kind);
    }
    return new Registry(all);
  }

  /** The kind that a file names. */
  kindOf(root: FileValue): Kind {
    if (!root.isMap) root.fail('The file holds no keys. A problem file starts with a line such as "problem: eigen".');
    if (!root.optional("problem")) root.allow(this.kinds.flatMap((kind) => Object.keys(keysOf(kind))));
    const names = this.kinds.map(({ name }) => name);
    return this.get(root.require("problem", names[0]).keyword(names, PLUGIN_ADVICE))!;
  }

  /** Refuses the keys at the top and under `equation` that the kind does not have, and says where they belong. */
  checkKeys(root: FileValue, kind: Kind): void {
    const keys = Object.keys(keysOf(kind));
    const equationKeys = kind.keys.equation ? Object.keys({ ...OPERATOR_KEYS, ...kind.equationKeys }) : [];
    const advise = (key: string): string | undefined => {
      if (equationKeys.includes(key)) return 'It belongs under "equation": indent it there.';
      if (keys.includes(key)) return "It belongs at the top level: remove its indentation.";
      const owner = this.kinds.find((other) => Object.hasOwn({ ...other.keys, ...other.equationKeys }, key));
      return owner && `It belongs to "problem: ${owner.name}".`;
    };
    root.allow(keys, advise).optional("equation")?.allow(equationKeys, advise);
  }
}
