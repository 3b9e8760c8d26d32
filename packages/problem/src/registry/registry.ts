import { Argument, InputError } from "@kantor/base";
import { OPERATOR_KEYS } from "../equation/keys.ts";
import type { FileValue } from "../file/value.ts";
import { guardKind } from "./guard.ts";
import { defineKind, type Kind } from "./kind.ts";
import { keysOf } from "./schema.ts";

const PLUGIN_ADVICE = "A kind of your own is loaded with --plugin FILE.";

/** Kinds by name. Only a schema and the advice for a wrong key need them all, so a kind is asked for when it is used. */
export class Registry {
  private readonly loaders: ReadonlyMap<string, () => Kind>;

  constructor(loaders: Iterable<readonly [string, () => Kind]>) {
    this.loaders = new Map(loaders);
  }

  get(name: string): Kind | undefined {
    return this.loaders.get(name)?.();
  }

  all(): Kind[] {
    return [...this.loaders.values()].map((load) => load());
  }

  /** A registry with a caller's kinds added, whose results are checked before they are used. */
  with(kinds: readonly Kind[] = []): Registry {
    const loaders = new Map(this.loaders);
    for (const { value } of new Argument(kinds, ["kinds"]).list("a list of kinds, as defineKind makes them")) {
      const kind = guardKind(defineKind(value as Kind));
      if (loaders.has(kind.name))
        throw new InputError(`There is already a kind "${kind.name}". Give the new one another name.`);
      loaders.set(kind.name, () => kind);
    }
    return new Registry(loaders);
  }

  /** The kind that a file names. */
  kindOf(root: FileValue): Kind {
    if (!root.isMap) root.fail('The file holds no keys. A problem file starts with a line such as "problem: eigen".');
    if (!root.optional("problem")) root.allow(this.all().flatMap((kind) => Object.keys(keysOf(kind))));
    const names = [...this.loaders.keys()];
    return this.get(root.require("problem", names[0]).keyword(names, PLUGIN_ADVICE))!;
  }

  /** Refuses the keys at the top and under `equation` that the kind does not have, and says where they belong. */
  checkKeys(root: FileValue, kind: Kind): void {
    const keys = Object.keys(keysOf(kind));
    const equationKeys = kind.keys.equation ? Object.keys({ ...OPERATOR_KEYS, ...kind.equationKeys }) : [];
    const advise = (key: string): string | undefined => {
      if (equationKeys.includes(key)) return 'It belongs under "equation": indent it there.';
      if (keys.includes(key)) return "It belongs at the top level: remove its indentation.";
      const owner = this.all().find((other) => Object.hasOwn({ ...other.keys, ...other.equationKeys }, key));
      return owner && `It belongs to "problem: ${owner.name}".`;
    };
    root.allow(keys, advise).optional("equation")?.allow(equationKeys, advise);
  }
}
