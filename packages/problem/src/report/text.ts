import type { KindResult } from "../registry/kind.ts";
import { showError, vouchedDigits } from "../result/digits.ts";
import type { Outcome } from "../result/outcome.ts";
import type { Table } from "../result/report.ts";
import { reportOf } from "./lookup.ts";

/** Pads a column so that its decimal points stand one above another. Words start at the left. */
function aligned(heading: string, cells: string[]): string[] {
  const isText = cells.some((cell) => /^\p{L}/u.test(cell) && cell !== "unknown");
  const point = (cell: string): number => (isText ? 0 : cell.search(/[.e]|$/));
  const widest = cells.reduce((most, cell) => Math.max(most, point(cell)), 0);
  const column = [heading, ...cells.map((cell) => " ".repeat(widest - point(cell)) + cell)];
  const width = column.reduce((most, cell) => Math.max(most, cell.length), 0);
  return column.map((cell) => cell.padEnd(width));
}

const short = (label: number | string): string =>
  typeof label === "string" ? label : String(Number(label.toPrecision(10)));

/** The columns of values that have errors of their own. An imaginary part shares that of its real part. */
export function quantitiesOf({ headings, rows: [row] }: Table): { heading: string; part: number }[] {
  const parts = row?.errors ? headings.slice(row.labels.length) : [];
  return parts.flatMap((heading, part) => (heading === "imaginary" ? [] : { heading, part }));
}

/** Each column as its heading and its cells, with only the digits that the error estimates vouch for. */
export function columnsOf({ headings, rows }: Table, whole: Outcome): string[][] {
  const show = ({ withoutErrors }: Outcome, part: number, error: number): string =>
    withoutErrors && error === Infinity ? short(part) : vouchedDigits(part, error);
  const cells = rows.map(({ labels, parts, error, errors, outcome = whole }) => [
    ...labels.map(short),
    ...parts.map((part, k) => (Number.isNaN(part) ? "" : show(outcome, part, errors?.[k] ?? error))),
    Number.isNaN(error) ? "" : showError(error),
  ]);
  const [first, second] = quantitiesOf({ headings, rows });
  const name = first?.heading === "real" ? "the complex value" : first?.heading.replace(/ \(.*/, "");
  const column = (k: number): string[] => cells.map((row) => row[k]);
  return [...headings, second ? `error of ${name}` : "error"].map((heading, k) => aligned(heading, column(k)));
}

/** What the errors cover, if not all, and whether the problem was solved. */
export function closingLines({ converged, unknowns, errorsCover, withoutErrors }: Outcome): string[] {
  const algebraic =
    "These are the values of the discrete problem as given: the errors are algebraic and leave out that of the mesh.";
  const size = unknowns === undefined ? "" : `${converged ? "" : ","} with ${unknowns} unknowns`;
  return [
    ...(errorsCover === "algebraic" ? [algebraic] : []),
    ...(withoutErrors ? ["These values have no error estimates, so no digit is vouched for."] : []),
    `${converged ? "Solved" : "NOT CONVERGED"}${size}.`,
  ];
}

/** A table for people to read. It shows only the digits that the error estimates vouch for. */
export function formatResult(result: KindResult): string {
  const { headings, rows, remarks = [], preface = [] } = reportOf(result);
  const columns = columnsOf({ headings, rows }, result);
  const table = columns[0].map((_, line) =>
    columns
      .map((column) => column[line])
      .concat(rows[line - 1]?.outcome?.converged === false ? ["not converged"] : [])
      .join("   ")
      .trimEnd(),
  );
  const lines = rows.length > 0 ? [...table, "", ...remarks] : [...remarks, ""];
  if (preface.length > 0) lines.unshift(...preface, "");
  return `${[...lines, ...closingLines(result)].join("\n")}\n`;
}
