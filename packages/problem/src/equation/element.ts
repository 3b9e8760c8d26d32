import { InputError, quote, suggestName } from "@kantor/base";
import { argyris, bell, hermite, lagrange, type ElementFamily } from "@kantor/element";
import type { FileValue } from "../file/value.ts";

/** Element families by name. Each is handed the keys of `element` other than `family`, as numbers where they are numbers. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each family declares its own options
export type Families = Readonly<Record<string, (options: any) => ElementFamily>>;

const BUILT_IN: Families = { lagrange, hermite, argyris, bell };

function readOption(key: string, field: FileValue): number | string {
  if (key === "degree" || key === "multiplicity") return field.whole(1);
  const text = field.text("a number or a word");
  try {
    return key === "variant" ? text : field.number();
  } catch (error) {
    if (error instanceof InputError) return text;
    throw error;
  }
}

/** `element: { family, degree, ... }`, or just the family's name. */
export function readElement(field: FileValue, plugins: Families): ElementFamily {
  const family = field.isMap ? field.optional("family") : field;
  const written = family?.text("the name of an element family") ?? "lagrange";
  const isPlugin = Object.hasOwn(plugins, written);
  const name = isPlugin ? written : written.toLowerCase();
  if (!isPlugin && !Object.hasOwn(BUILT_IN, name)) {
    const known = [...Object.keys(BUILT_IN), ...Object.keys(plugins)];
    family!.fail(
      `There is no element family ${quote(written)}. ${suggestName(written, known)} A family of your own is loaded with --plugin FILE.`,
    );
  }
  if (!isPlugin && field.isMap)
    field.allow(["family", "degree", ...(name === "hermite" ? ["multiplicity", "variant"] : [])]);
  const entries = field.isMap ? field.entries().filter(([key]) => key !== "family") : [];
  const options = Object.fromEntries(entries.map(([key, entry]) => [key, readOption(key, entry)]));
  const element = field.within(() => (isPlugin ? plugins : BUILT_IN)[name](options), "");
  if (typeof element?.on !== "function")
    field.fail(`The plugin's function "${name}" must return an element family, as elementFamily does.`);
  const { degree = options.degree } = element;
  if (options.degree !== undefined && degree !== options.degree)
    field.at("degree").fail(`The family "${name}" has degree ${degree}, not ${options.degree}. Leave the degree out.`);
  return element;
}
