import { limits } from "@kantor/base";
import type { EigenOptions, EigenResult } from "@kantor/solver";
import type { FileValue } from "../file/value.ts";
import type { Report } from "../result/report.ts";

/** Where the arguments that `readLevels` gives stand in a file. */
export const LEVEL_PLACES = { count: ["levels", "count"], below: ["levels", "below"], near: ["levels", "near"] };

export function readLevels(field: FileValue): EigenOptions {
  const FORMS = "a count such as 10, { below: 0 } or { near: 50, count: 4 }";
  if (!field.isMap) return field.isList ? field.expected(FORMS) : { count: field.whole(1, limits.levels) };
  field.allow(["count", "below", "near"]);
  const [count, below, near] = ["count", "below", "near"].map((key) => field.optional(key));
  if (below ? count || near : !count && !near) field.fail(`levels must take one of three forms: ${FORMS}.`);
  if (below) return { below: below.number() };
  return { count: count ? count.whole(1, limits.levels) : 1, near: near?.number() };
}

export type LevelValues = Pick<EigenResult, "values" | "errors" | "indices" | "threshold">;

/** Eigenvalues as a table, with further keys of the JSON object and further remarks. */
export function reportLevels(levels: LevelValues, json: Report["json"], remarks: readonly string[]): Report {
  const { values, errors, indices, threshold } = levels;
  return {
    json: { values, errors, indices, threshold, ...json },
    headings: ["level", "value"],
    rows: values.map((value, k) => ({ labels: [indices[k]], parts: [value], error: errors[k] })),
    remarks: [
      ...(values.length === 0 ? ["No levels were found."] : []),
      ...(Number.isFinite(threshold) ? [`The continuum begins at ${Number(threshold!.toPrecision(10))}.`] : []),
      ...remarks,
    ],
  };
}
