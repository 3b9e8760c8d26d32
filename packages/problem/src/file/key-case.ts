import { sideNames } from "@kantor/mesh";
import type { Document } from "./document.ts";
import type { Key } from "./key.ts";
import type { FileValue } from "./value.ts";

const formsOf = (key: Key): Key[] => (Array.isArray(key.anyOf) ? key.anyOf.flatMap(formsOf) : [key]);

/** The one name among `known` that `written` stands for, whatever its case. */
function spelling(written: string, known: readonly string[]): string {
  const matches = [...new Set(known)].filter((name) => name.toLowerCase() === written.toLowerCase());
  return matches.length === 1 ? matches[0] : written;
}

/** Gives the keys that `schema` knows their usual letter case. The user's own names keep theirs. */
export function restoreCase(document: Document, field: FileValue, schema: readonly Key[]): void {
  const forms = schema.flatMap(formsOf);
  const below = (pick: (form: Key) => unknown): Key[] =>
    forms.map(pick).filter((key) => typeof key === "object") as Key[];
  if (forms.length === 0 || typeof field.value === "string") return;
  if (Array.isArray(field.value)) {
    const items = below((form) => form.items);
    for (const item of field.children) restoreCase(document, item, items);
    return;
  }
  const groups = below((form) => form.properties);
  const known = groups.flatMap(Object.keys);
  document.rename(field, (key) => spelling(key, known));
  for (const [key, entry] of field.entries()) {
    const own = groups.flatMap((keys) => (Object.hasOwn(keys, key) ? [keys[key] as Key] : []));
    restoreCase(document, entry, own.length > 0 ? own : below((form) => form.additionalProperties));
  }
}

/** The same for the sides of a box or a polygon. A mesh file's groups are the user's names. */
export function restoreSides(document: Document): void {
  const [domain, boundary] = [document.root.optional("domain"), document.root.optional("boundary")];
  if (!domain?.isMap || !boundary?.isMap || domain.optional("file")) return;
  const sides = domain.entries().flatMap(([axis]) => [axis, ...sideNames(axis)]);
  document.rename(boundary, (key) =>
    domain.optional("polygon") ? key.toLowerCase() : spelling(key, [...sides, "default"]),
  );
}
