import { InputError, LimitError } from "@kantor/base";
import { dsvFormat } from "d3-dsv";
import { fileLimits, plainText, type Content } from "../text/decode.ts";

export interface TextRow {
  readonly line: number;
  readonly cells: string[];
}

export const NUMBER = /^[+-]?(\d+(\.\d*|,\d+)?|[.,]\d+)([ed][+-]?\d+)?$/i;
/** A spreadsheet's error value, such as #DIV/0! or #N/A, starts no comment. */
const COMMENT = /^\s*(#(?![A-Z/0]{2,}[!?]|N\/?[AV]\b)|!|%|\/\/)/;
const SEPARATORS = [";", "\t", ",", "|", " "];

function splitter(separator: string): (line: string) => string[] {
  const format = dsvFormat(separator);
  return (line) => {
    const text = separator === " " ? line.trim().replace(/\s+/g, " ") : line;
    const cells = (format.parseRows(text.replace(/\s#.*/, ""))[0] ?? []).map((cell) =>
      cell.trim().replace(/^"(.*)"$/, "$1"),
    );
    while (cells.at(-1) === "") cells.pop();
    return cells;
  };
}

export const numericColumns = (cells: string[]): number[] => cells.flatMap((cell, k) => (NUMBER.test(cell) ? [k] : []));

/** The separator that turns the largest share of a sample of lines into numbers. */
function bestSplitter(lines: string[]): (line: string) => string[] {
  const sample = lines.filter((_, k) => k % Math.ceil(lines.length / 200) === 0).map((line) => line.slice(0, 2000));
  const splitters = SEPARATORS.map(splitter);
  const scores = splitters.map((split) =>
    sample.map(split).reduce((score, cells) => {
      const numbers = numericColumns(cells).length;
      return score + (numbers < 2 ? 0 : numbers / cells.filter(Boolean).length);
    }, 0),
  );
  return splitters[scores.indexOf(Math.max(...scores))];
}

/** The header and the rows of data in delimited text. Titles, comments and empty rows are passed over. */
export function splitRows(content: Content, name: string): { header: string[]; rows: TextRow[] } {
  const text = plainText(content, fileLimits.tableBytes, name)
    .replace(/[\u2212\u2010-\u2015]/g, "-")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  const lines = text.split("\n", 3 * fileLimits.tableRows);
  if (lines.length === 3 * fileLimits.tableRows || lines.filter(Boolean).length > fileLimits.tableRows) {
    throw new LimitError(`${name} has more rows than the limit of ${fileLimits.tableRows}. Thin it out.`);
  }
  const split = bestSplitter(lines.filter((line) => /\d/.test(line) && !COMMENT.test(line)));
  const all = lines
    .map((line, k) => ({ line: k + 1, cells: COMMENT.test(line) ? [] : split(line) }))
    .filter((row) => row.cells.length > 0);
  const width = all.findLast(({ cells }) => numericColumns(cells).length >= 2)?.cells.length;
  let start = all.findIndex(({ cells }) => {
    const numbers = numericColumns(cells).length;
    return numbers >= 2 && (numbers === cells.length || cells.length === width);
  });
  // A first row with a gap is data too, and is refused as such; a title or a lone count is not.
  const isData = ({ line, cells }: TextRow, above?: TextRow): boolean =>
    !NUMBER.test(lines[line - 1].trim()) &&
    numericColumns(cells).length > 0 &&
    cells.length <= width! &&
    (NUMBER.test(cells[0]) || (above?.cells.length === width && numericColumns(above!.cells).length === 0));
  while (start > 0 && isData(all[start - 1], all[start - 2])) start--;
  const titles = lines.slice(0, (all[start]?.line ?? 1) - 1).map((line) => split(line.replace(COMMENT, "")));
  const header = titles.findLast((cells) => cells.length > Math.max(1, 2 * numericColumns(cells).length - 1)) ?? [];
  const rows = start < 0 ? [] : all.slice(start).filter(({ cells }) => cells.join() !== header.join());
  if (rows.length >= 2) return { header, rows };
  throw new InputError(
    `${name} does not have two rows of two numbers. ` +
      "Write a coordinate and a value on each line, with a comma, semicolon, tab or space between them.",
  );
}
