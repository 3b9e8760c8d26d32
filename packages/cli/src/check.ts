import { formatStatement, problemSchema, stateProblem } from "@kantor/problem";
import { writeOutput, checkOutput } from "./files.ts";
import { loadProblem } from "./load.ts";
import type { RunOptions } from "./options.ts";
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
export function schema({ out }: { readonly out?: string }): void {
  const text = `${JSON.stringify(problemSchema(), null, 1)}\n`;
  if (out === undefined) process.stdout.write(text);
  else writeOutput(checkOutput(out), text);
}
