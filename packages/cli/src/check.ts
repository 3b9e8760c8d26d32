import { BUILT_IN, formatStatement, problemSchema, stateProblem } from "@kantor/problem";
import { checkOutput, writeOutput } from "./files.ts";
import { loadProblem } from "./load.ts";
import type { RunOptions } from "./options.ts";
import { loadPlugins } from "./plugins.ts";
import { printable } from "./terminal.ts";

/** `kantor check`. */
export async function check(file: string, flags: RunOptions): Promise<void> {
  const { content, options } = await loadProblem(file, flags, []);
  const statement = stateProblem(content, options);
  process.stdout.write(
    flags.json ? `${JSON.stringify(statement, null, 2)}\n` : printable(formatStatement(statement, options.name)),
  );
}

/** `kantor schema`. */
export async function schema({ out, plugin = [] }: { out?: string; plugin?: string[] }): Promise<void> {
  const { kinds } = await loadPlugins(plugin);
  const text = `${JSON.stringify(problemSchema(BUILT_IN.with(kinds).kinds), null, 1)}\n`;
  if (out === undefined) process.stdout.write(text);
  else writeOutput(checkOutput(out), text);
}
