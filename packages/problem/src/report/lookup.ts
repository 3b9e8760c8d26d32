import { InputError } from "@kantor/base";
import { BUILT_IN } from "../kinds/built-in.ts";
import { ADDED_KIND } from "../registry/guard.ts";
import type { Kind, KindResult } from "../registry/kind.ts";
import type { Report } from "../result/report.ts";
import { isSweep, reportSweep } from "../sweep/result.ts";

/** What the result's kind shows of it. */
export function reportOf(result: KindResult & { readonly [ADDED_KIND]?: Kind }): Report {
  if (isSweep(result)) return reportSweep(result);
  const kind = result[ADDED_KIND] ?? BUILT_IN.get(result.problem);
  if (kind) return kind.report(result);
  throw new InputError(`The kind "${result.problem}" is not known here. Pass the result as solveProblem returned it.`);
}
