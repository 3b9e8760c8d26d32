import { createHash } from "node:crypto";
import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "@kantor/base";
import { openProblem, type Sweep } from "@kantor/problem";
import { attempt } from "../files.ts";
import { loadPlugins } from "../plugins.ts";

/** All that another thread or machine needs to solve points of a sweep. */
export interface Job {
  readonly name: string;
  readonly content: Uint8Array;
  readonly files: Sweep["files"];
  readonly set: Readonly<Record<string, string>>;
  /** Absolute paths. */
  readonly plugins: readonly string[];
  readonly inputs: Inputs;
}

/** What the results depend on. Files are known by their SHA-256. */
export interface Inputs {
  readonly problem: string;
  readonly files: Readonly<Record<string, string>>;
  readonly plugins: readonly string[];
  readonly set: Readonly<Record<string, string>>;
}

export const digest = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex");

/** Of the plugins, and of the files that they name by a quoted relative path, such as their own imports. */
function pluginDigests(plugins: readonly string[]): string[] {
  const paths = new Set(plugins);
  const digests = [];
  for (const path of paths) {
    const content = attempt(`read ${path}`, () => readFileSync(path));
    digests.push(digest(content));
    if (!plugins.includes(path) && !/\.[cm]?[jt]s$/.test(path)) continue;
    for (const [, , name] of content.toString().matchAll(/(["'`])(\.\.?\/[^\n\0]{1,200}?)\1/g)) {
      const named = resolve(dirname(realpathSync(path)), name);
      try {
        if (statSync(named).isFile()) paths.add(named);
      } catch {
        // The text only looked like a path.
      }
    }
  }
  return digests.sort();
}

export function describeJob(given: Omit<Job, "inputs">): Job {
  const plugins = given.plugins.map((path) => resolve(path));
  const files = Object.fromEntries([...given.files].map(([name, content]) => [name, digest(content)]));
  const inputs = { problem: digest(given.content), files, plugins: pluginDigests(plugins), set: given.set };
  return { ...given, plugins, inputs };
}

/** The sweep of a job. Only plugins are read from disk again, so only they can have changed. */
export async function openJob({ name, content, files, set, plugins, inputs }: Job): Promise<Sweep> {
  const added = await loadPlugins(plugins);
  if (String(pluginDigests(plugins)) !== String(inputs.plugins))
    throw new InputError("A plugin has changed since the sweep began. Undo the change, or run the command again.");
  return openProblem(content, { name, set, ...added, readFile: (file) => files.get(file)! }).sweep!;
}
