import { dirname, isAbsolute, join } from "node:path";
import { checkBytes, fileLimits, type ProblemOptions } from "@kantor/problem";
import { readInput, readStandardInput } from "./files.ts";
import type { RunOptions } from "./options.ts";
import { loadPlugins } from "./plugins.ts";

export interface Loaded {
  readonly content: Uint8Array;
  readonly options: ProblemOptions & { readonly name: string; readonly set: Readonly<Record<string, string>> };
}

/** Reads a problem file, and turns the flags into its options. No file that is read may be one of `outputs`. */
export async function loadProblem(file: string, flags: RunOptions, outputs: readonly string[]): Promise<Loaded> {
  const { problemBytes } = fileLimits;
  // Each file is read once, so that a report holds what was solved even if the file has changed since.
  const known = new Map<string, Uint8Array>();
  function readFile(name: string, mostBytes: number): Uint8Array {
    const content =
      known.get(name) ?? readInput(isAbsolute(name) ? name : join(dirname(file), name), mostBytes, outputs);
    checkBytes(content.length, mostBytes, name);
    known.set(name, content);
    return content;
  }
  return {
    content: file === "-" ? await readStandardInput(problemBytes) : readInput(file, problemBytes, outputs),
    options: {
      name: file === "-" ? "standard input" : file,
      readFile,
      set: Object.fromEntries(flags.set ?? []),
      ...(await loadPlugins(flags.plugin ?? [])),
      memory: flags.memory,
    },
  };
}
