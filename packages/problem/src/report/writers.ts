import { InputError } from "@kantor/base";
import { toVtu, type CurveTable } from "@kantor/solver";
import { csvFormatRows } from "d3-dsv";
import type { KindResult } from "../registry/kind.ts";
import { errorsOf } from "../result/report.ts";
import { reportOf } from "./lookup.ts";
import { sampleFunctions, solutionsOf } from "./samples.ts";
import { quantitiesOf } from "./text.ts";

type Writer = (result: KindResult, points?: number) => string;

/** The longest text of a number. */
const DAT_WIDTH = 24;

/** Text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function toCsv(rows: readonly (readonly (string | number | boolean)[])[]): string {
  const inert = (cell: string | number | boolean): string =>
    typeof cell === "string" ? cell.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'") : Number.isNaN(cell) ? "" : String(cell);
  return `${csvFormatRows(rows.map((row) => row.map(inert)))}\n`;
}

/** Everything but the functions, with all digits. A complex value is `[re, im]`; an unknown error is `null`. */
export function toJson(result: KindResult): string {
  const { problem, converged, reason, errorsCover, withoutErrors, unknowns, notes } = result;
  const { rows, json } = reportOf(result);
  const own = json ?? { values: rows.flatMap(({ parts }) => parts), errors: rows.flatMap(errorsOf) };
  return `${JSON.stringify({ problem, converged, reason, ...own, errorsCover, withoutErrors, unknowns, notes }, null, 2)}\n`;
}

/** The formats of a result, by the extension of the file. */
export const resultWriters: Readonly<Record<string, Writer>> = {
  ".csv"(result) {
    const { headings, rows } = reportOf(result);
    const further = quantitiesOf({ headings, rows }).slice(1);
    return toCsv([
      [...headings, "error", ...further.map(({ heading }) => `${heading} error`), "errorsCover", "converged"],
      ...rows.map(({ labels, parts, error, errors, outcome }) => {
        const { withoutErrors, errorsCover = "all", converged } = outcome ?? result;
        const furtherErrors = further.map(({ part }) => errors?.[part] ?? error);
        return [...labels, ...parts, error, ...furtherErrors, withoutErrors ? "none" : errorsCover, converged];
      }),
    ]);
  },
  ".dat"(result) {
    const show = (cell: number | string): string =>
      (typeof cell === "string" ? JSON.stringify(cell) : String(cell)).padEnd(DAT_WIDTH);
    const lines = reportOf(result).rows.map(({ labels, parts }) => [...labels, ...parts].map(show).join(" ").trimEnd());
    return [...(result.converged ? [] : ["# NOT CONVERGED"]), ...lines, ""].join("\n");
  },
  ".json": toJson,
  ".vtu"(result) {
    const solutions = solutionsOf(result);
    if (Object.keys(solutions).length === 0)
      throw new InputError("There are no levels, so there is no function to write.");
    return toVtu(solutions);
  },
};

/** The formats of sampled functions, by the extension of the file. */
export const functionWriters: Readonly<Record<string, Writer>> = {
  ".csv"(result, points) {
    const columns = Object.values(sampleFunctions(result, points)).flat();
    const rows = (columns[0]?.[1] ?? []).map((_, k) => columns.map(([, values]) => values[k]));
    return toCsv([columns.map(([name]) => name), ...rows]);
  },
  ".json"(result, points) {
    const samples = sampleFunctions(result, points);
    const [coordinates, functions] = [Object.fromEntries(samples.coordinates), Object.fromEntries(samples.functions)];
    return `${JSON.stringify({ converged: result.converged, coordinates, functions })}\n`;
  },
};

function curvesOf(result: KindResult): CurveTable {
  const { curves } = reportOf(result);
  if (curves) return curves();
  throw new InputError(
    `This ${result.problem} problem has no curves. Remove --curves, and write the result with --out.`,
  );
}

/** The formats of curves, by the extension of the file. */
export const curveWriters: Readonly<Record<string, Writer>> = {
  ".csv"(result) {
    const { headings, rows } = curvesOf(result);
    return toCsv([headings, ...rows]);
  },
  ".json"(result) {
    const { headings, rows } = curvesOf(result);
    const curves = Object.fromEntries(headings.map((heading, k) => [heading, rows.map((row) => row[k])]));
    return `${JSON.stringify({ converged: result.converged, curves })}\n`;
  },
};
