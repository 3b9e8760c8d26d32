import { InputError, remember } from "@kantor/base";
import { tableFigures } from "../plot/table.ts";
import type { Report, Row } from "../result/report.ts";
import type { Assignment, SweepPoint, SweepResult } from "./types.ts";

const MOST_LISTED = 20;

const describe = (values: Assignment): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");

function notesOf(points: readonly SweepPoint[]): string[] {
  const places = new Map<string, { first: SweepPoint; count: number }>();
  for (const point of points) {
    for (const note of point.result.notes) remember(places, note, () => ({ first: point, count: 0 })).count++;
  }
  const notes = [...places].map(([note, { first, count }]) =>
    count === points.length ? note : `At ${describe(first.let)}${count > 1 ? ` and ${count - 1} more` : ""}: ${note}`,
  );
  return abridged(notes);
}

function abridged(lines: string[]): string[] {
  const rest = `The rows of the JSON result have ${lines.length - MOST_LISTED} more like these.`;
  return lines.length <= MOST_LISTED ? lines : [...lines.slice(0, MOST_LISTED), rest];
}

/** Puts all points, in order, into one result. If the input is refused at every point, it is the input that is wrong. */
export function gatherPoints(points: readonly SweepPoint[]): SweepResult {
  if (points.every(({ failure }) => failure === "input")) throw new InputError(points[0].result.reason!);
  const names = Object.keys(points[0].let).filter((name) =>
    points.every((point) => !Object.hasOwn(point.result, name) || point.result[name] === point.let[name]),
  );
  const short = points.filter(({ result }) => !result.converged);
  return {
    problem: "sweep",
    converged: short.length === 0,
    reason:
      short[0] &&
      `${short.length} of the ${points.length} points fell short. At ${describe(short[0].let)}: ${short[0].result.reason}`,
    notes: notesOf(points),
    errorsCover: points.some(({ result }) => result.errorsCover === "algebraic") ? "algebraic" : undefined,
    withoutErrors: points.some(({ result }) => result.withoutErrors) || undefined,
    rows: points.map((point) => ({
      ...Object.fromEntries(names.map((name) => [name, point.let[name]])),
      ...point.result,
      let: point.let,
    })),
    tables: points.map(({ table }) => table),
  };
}

export const isSweep = (result: { readonly problem: string }): result is SweepResult => result.problem === "sweep";

/** The points' tables one below the other. Their columns may differ, as when only some values are complex. */
export function reportSweep({ rows: results, tables }: SweepResult): Report {
  const filled = tables.filter(({ rows }) => rows.length > 0);
  const labels = [...new Set(filled.flatMap(({ headings, rows }) => headings.slice(0, rows[0].labels.length)))];
  const parts = [...new Set(filled.flatMap(({ headings, rows }) => headings.slice(rows[0].labels.length)))];
  const taken = [...labels, ...parts, "error", "errorsCover", "converged"];
  const names = Object.keys(results[0].let);
  const rows = tables.flatMap(({ headings, rows }, k) =>
    // A point without values keeps a row, so that none goes missing unseen.
    (rows.length > 0 ? rows : [{ labels: [], values: [], errors: [] }]).map((row): Row => {
      const columns = parts.map((heading) => headings.indexOf(heading) - row.labels.length);
      return {
        labels: [
          ...names.map((name) => results[k].let[name]),
          ...labels.map((heading) => row.labels[headings.indexOf(heading)] ?? ""),
        ],
        parts: columns.map((column) => row.values[column] ?? NaN),
        errors: columns.map((column) => row.errors[column] ?? Infinity),
        error: rows.length > 0 ? (row.errors[0] ?? Infinity) : NaN,
        outcome: results[k],
      };
    }),
  );
  const common = (filled[0]?.remarks ?? []).filter((remark) => filled.every(({ remarks }) => remarks.includes(remark)));
  const faults = results.filter(({ converged }) => !converged).map((row) => `At ${describe(row.let)}: ${row.reason}`);
  const headings = [...names.map((name) => (taken.includes(name) ? `let.${name}` : name)), ...labels, ...parts];
  return {
    json: { rows: results },
    headings,
    rows,
    remarks: [...common, ...abridged(faults)],
    figures: () => tableFigures({ headings, rows }, names.length),
  };
}
