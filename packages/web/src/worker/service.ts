import { InputError } from "@kantor/base";
import {
  BUILT_IN,
  checkBytes,
  fileLimits,
  formatResult,
  kindSchemas,
  plainText,
  resultWriters,
  solveProblem,
  stateProblem,
  type ProblemOptions,
  type ProblemResult,
} from "@kantor/problem";
import { baseName, equationHtml, figuresOf, toHtml, toSvg } from "@kantor/problem/plot";
import type { Draft, Service } from "../messages.ts";

/** Browsers end a tab that takes much more. */
const MEMORY = 2 ** 31;

function optionsOf({ name, files }: Draft): ProblemOptions {
  function readFile(path: string, mostBytes: number): Uint8Array {
    const content = files.get(baseName(path));
    if (!content) throw new InputError(`The file ${baseName(path)} is not here. Drop it onto the page.`);
    checkBytes(content.length, mostBytes, path);
    return content;
  }
  return { name, readFile, memory: MEMORY };
}

let last: { draft: Draft; result: ProblemResult } | undefined;
function solved(): NonNullable<typeof last> {
  if (last) return last;
  throw new InputError("The result is no longer at hand. Solve again.");
}

export const service: Service = {
  schemas: () => kindSchemas(BUILT_IN.kinds),
  decode: (name, bytes) => plainText(bytes, fileLimits.problemBytes, name),
  state(draft) {
    const statement = stateProblem(draft.text, optionsOf(draft));
    // The sliders show the plain numbers.
    const entries = statement.entries.filter(
      ({ name, text }) => !name.startsWith("let.") || Number.isNaN(Number(text)),
    );
    return equationHtml({ ...statement, entries }, []);
  },
  solve(draft) {
    last = undefined;
    const result = solveProblem(draft.text, optionsOf(draft));
    last = { draft, result };
    const { converged, reason, notes } = result;
    const figures = figuresOf(result).map(({ title }) => title);
    return { converged, reason, notes, table: formatResult(result), figures };
  },
  draw: (figure) => toSvg(figuresOf(solved().result)[figure].draw()),
  async write(extension) {
    const { draft, result } = solved();
    return extension === ".html" ? toHtml(result, draft.text, optionsOf(draft)) : resultWriters[extension](result);
  },
};
