import { InputError, quote, suggestName } from "@kantor/base";
import type { Content } from "../text/decode.ts";
import { NUMBER, numericColumns, splitRows, type TextRow } from "./rows.ts";

export interface TableOptions {
  /** The coordinate's column and the value's, by header or by number from 1. */
  readonly columns?: readonly string[];
  /** The name of the coordinate; without `columns`, a column with that header holds it. */
  readonly coordinate?: string;
  readonly decimal?: "point" | "comma";
}

type Fail = (row: TextRow, message: string) => never;

function chooseColumns(header: string[], row: TextRow, { columns, coordinate }: TableOptions, fail: Fail): number[] {
  const chosen = columns?.map((column) => {
    const isNumber = /^\d+$/.test(column);
    const index = isNumber ? Number(column) - 1 : header.indexOf(column);
    if (!isNumber && header.lastIndexOf(column) > index)
      fail(row, `Two columns are named ${quote(column)}. Give a number.`);
    if (index >= 0 && index < row.cells.length) return index;
    const mend = header.length > 0 ? ` ${suggestName(column, header)}` : "";
    return fail(row, `There is no column ${quote(column)}; they are numbered 1 to ${row.cells.length}.${mend}`);
  });
  if (chosen) return chosen[0] === chosen[1] ? fail(row, "The same column is named twice. Name two.") : chosen;
  const numeric = numericColumns(row.cells);
  if (numeric.length > 2) {
    fail(
      row,
      `There are ${numeric.length} columns of numbers. Name the coordinate's and the value's, as in "columns: [1, 2]".`,
    );
  }
  return header.length === row.cells.length && header[numeric[1]] === coordinate ? numeric.reverse() : numeric;
}

function checkCells(rows: TextRow[], model: TextRow, columns: number[], fail: Fail): void {
  const expected = numericColumns(model.cells).length;
  for (const row of rows) {
    const bad = columns.find((column) => !NUMBER.test(row.cells[column] ?? ""));
    if (bad !== undefined) {
      const found = row.cells[bad] ? `holds ${quote(row.cells[bad])}, which is not a plain number` : "is empty";
      const mend = "Write a number without units or grouped thousands, or start the line with # to leave it out.";
      fail(row, `Column ${bad + 1} ${found}. ${mend}`);
    }
    const count = numericColumns(row.cells).length;
    if (count !== expected && row.cells.length !== model.cells.length) {
      fail(
        row,
        `This row has ${count} numbers, but line ${model.line} has ${expected}. Give all rows the same columns.`,
      );
    }
  }
}

/** Refuses a table in which a comma or a point might group thousands. */
function checkDecimalMark(rows: TextRow[], columns: number[], { decimal }: TableOptions, fail: Fail): void {
  const marked = (pattern: RegExp): TextRow | undefined =>
    rows.find((row) => columns.some((column) => pattern.test(row.cells[column])));
  const [comma, point] = [marked(/,/), marked(/\./)];
  const mend = "Use one mark, and do not group thousands.";
  if (comma && point) fail(comma, `A number here has a comma, and one on line ${point.line} a point. ${mend}`);
  const other = decimal && (decimal === "point" ? comma : point);
  if (other) fail(other, `The decimal mark is a ${decimal}, but a number here has another. ${mend}`);
  if (comma && !decimal && !marked(/^(?![+-]?[1-9]\d{0,2},\d{3}$).*,/)) {
    fail(comma, 'The comma here may mark decimals or thousands. Add "decimal: comma" beside "table", or remove it.');
  }
}

/** Two columns of a delimited text file, in ascending order of the first. */
export function readTable(content: Content, name: string, options: TableOptions = {}): number[][] {
  const fail: Fail = (row, message) => {
    throw new InputError(`${name}:${row.line}: ${message}`);
  };
  const { header, rows } = splitRows(content, name);
  const model =
    rows.find(({ cells }) => numericColumns(cells).length >= 2) ?? fail(rows[0], "Write two numbers on each line.");
  const columns = chooseColumns(header, model, options, fail);
  checkCells(rows, model, columns, fail);
  checkDecimalMark(rows, columns, options, fail);
  const [knots, values] = columns.map((column) =>
    rows.map((row) => {
      const value = Number(row.cells[column].replace(",", ".").replace(/d/i, "e"));
      if (!Number.isFinite(value)) fail(row, `${quote(row.cells[column])} is too large. Rescale the column.`);
      return value;
    }),
  );
  const direction = Math.sign(knots.at(-1)! - knots[0]) || 1;
  for (let k = 1; k < knots.length; k++) {
    const [row, before, knot] = [rows[k], knots[k - 1], knots[k]];
    if (knot === before) fail(row, `The coordinate ${knot} is repeated. Keep one of the two rows.`);
    if (direction * (knot - before) < 0)
      fail(row, `The coordinate ${knot} is out of order after ${before}. Sort the rows, or check "columns".`);
  }
  return direction > 0 ? [knots, values] : [knots.reverse(), values.reverse()];
}
