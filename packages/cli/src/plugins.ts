import { existsSync } from "node:fs";
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { InputError } from "@kantor/base";
import { BUILT_IN, type Families, type Kind } from "@kantor/problem";

/** Makes "kantor" mean the running copy wherever a plugin lies, so that both share the same classes and reference cells. */
const RESOLVER = `
  let parentURL;
  export const initialize = (url) => void (parentURL = url);
  export const resolve = (specifier, context, next) =>
    next(specifier, specifier.split("/")[0] === "kantor" ? { ...context, parentURL } : context);
`;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** What plugins add, as options of a problem. */
interface Additions {
  readonly families: Families;
  readonly kinds: readonly Kind[];
}

/** `earlier` are the kinds of the plugins before it. */
async function loadPlugin(path: string, earlier: readonly Kind[]): Promise<Additions> {
  const refuse = (cause: unknown): never => {
    throw new InputError(`Cannot load the plugin ${path}: ${messageOf(cause)}`);
  };
  if (!existsSync(path)) refuse("there is no such file. Check the name.");
  const { default: families = {}, kinds = [] } = await import(pathToFileURL(path).href).catch(refuse);
  try {
    BUILT_IN.with(earlier).with(kinds);
  } catch (error) {
    refuse(error);
  }
  const entries = Object.entries<Families[string]>(families ?? {});
  const isMalformed = typeof families !== "object" || entries.some(([, make]) => typeof make !== "function");
  if (isMalformed || entries.length + kinds.length === 0)
    throw new InputError(
      `The plugin ${path} must have "export const kinds = [kind]", a default export of the form { familyName: (options) => family }, or both.`,
    );
  const guarded = (make: Families[string]) => (options: unknown) => {
    try {
      return make(options);
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(`The plugin ${path} failed: ${messageOf(error)}`);
    }
  };
  return { families: Object.fromEntries(entries.map(([name, make]) => [name, guarded(make)])), kinds };
}

/** Runs the modules, and gathers the element families and the kinds that they export. */
export async function loadPlugins(paths: readonly string[]): Promise<Additions> {
  if (paths.length > 0) register(`data:text/javascript,${encodeURIComponent(RESOLVER)}`, { data: import.meta.url });
  const families = new Map<string, Families[string]>();
  const kinds: Kind[] = [];
  for (const path of new Set(paths)) {
    const plugin = await loadPlugin(path, kinds);
    kinds.push(...plugin.kinds);
    for (const [name, make] of Object.entries(plugin.families)) {
      if (families.has(name))
        throw new InputError(`Two plugins define the family "${name}"; the second is ${path}. Rename one.`);
      families.set(name, make);
    }
  }
  return { families: Object.fromEntries(families), kinds };
}
