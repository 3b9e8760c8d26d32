import { ConvergenceError, InputError } from "@kantor/base";
import type { KindResult } from "../../registry/kind.ts";
import type { ProblemOptions } from "../../registry/solve.ts";
import { figuresOf } from "../../report/figures.ts";
import { reportOf } from "../../report/lookup.ts";
import { closingLines, columnsOf } from "../../report/text.ts";
import { stateProblem } from "../../statement/statement.ts";
import { isSweep } from "../../sweep/result.ts";
import type { Content } from "../../text/decode.ts";
import { escapeMarkup } from "../../text/markup.ts";
import { toSvg } from "../svg/svg.ts";
import { equationHtml } from "./equation.ts";
import { baseName, commandHtml, downloadLink, fileHtml } from "./input.ts";
import { STYLE } from "./style.ts";

/** The build puts the package's version here. */
declare const KANTOR_VERSION: string | undefined;

/** The options that the problem was solved with. */
export interface ReportOptions extends ProblemOptions {
  /** Further words for the command that reproduces the result, such as `["--plugin", "smooth.mjs"]`. */
  readonly flags?: readonly string[];
}

const [MOST_ROWS, MOST_FIGURES] = [5000, 12];

const ROUNDING = '\n<p class="aside">Each value is rounded at the last place that its error estimate vouches for.</p>';

const paragraphs = (lines: readonly string[]): string => lines.map((line) => `<p>${escapeMarkup(line)}</p>`).join("\n");

function valuesHtml(result: KindResult): string {
  const { headings, rows: all, remarks = [], preface = [] } = reportOf(result);
  const rows = all.slice(0, MOST_ROWS);
  const columns = columnsOf({ headings, rows }, result);
  const line = (k: number, tag: string): string =>
    columns.map((column) => `<${tag}>${escapeMarkup(column[k].trimEnd())}</${tag}>`).join("");
  const body = rows.map(({ outcome }, k) =>
    outcome?.converged === false
      ? `<tr class="failed">${line(k + 1, "td")}<td>not converged</td></tr>`
      : `<tr>${line(k + 1, "td")}</tr>`,
  );
  const table = `<div class="wide"><table class="values"><thead><tr>${line(0, "th")}</tr></thead><tbody>\n${body.join("\n")}</tbody></table></div>`;
  return [
    preface.length > 0 ? `<pre>${escapeMarkup(preface.join("\n"))}</pre>` : "",
    rows.length > 0 ? table + (result.withoutErrors ? "" : ROUNDING) : "",
    all.length > rows.length
      ? `<p>These are the first ${rows.length} of ${all.length} rows. A CSV or JSON file holds all.</p>`
      : "",
    paragraphs(remarks),
  ].join("\n");
}

/** A figure that takes a solve of its own may fail. That does not cost the report. */
async function figuresHtml(result: KindResult): Promise<string> {
  const [figures, parts] = [figuresOf(result), [] as string[]];
  for (const [k, { title, draw }] of figures.slice(0, MOST_FIGURES).entries()) {
    try {
      const svg = await toSvg(draw());
      parts.push(
        `<figure>${svg}<figcaption>Figure ${k + 1}. ${downloadLink(`figure-${k + 1}.svg`, svg, "Save as SVG")}</figcaption></figure>`,
      );
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ConvergenceError)) throw error;
      parts.push(paragraphs([`Figure ${k + 1}, "${title}", could not be drawn. ${error.message}`]));
    }
  }
  const rest = figures.slice(MOST_FIGURES).map(({ title }) => title);
  const more = rest.length > 0 ? [`These can be drawn too, with --out FILE.svg and --figure: ${rest.join("; ")}.`] : [];
  return [...parts, paragraphs(more)].join("\n");
}

/**
 * A report on a result as one HTML file, without scripts or outside requests. `content` and `options` are those that
 * `solveProblem` was given: the report holds the problem and every file that it names.
 */
export async function toHtml(result: KindResult, content: Content, options: ReportOptions = {}): Promise<string> {
  const { name = "problem.yaml", set = {}, flags = [], readFile } = options;
  const files = new Map<string, Content>();
  // A sweep is stated at a point that has a result, since its first may have been refused.
  const point = isSweep(result) ? (result.rows.find((row) => row.problem) ?? result.rows[0]).let : {};
  const statement = stateProblem(content, {
    ...options,
    set: { ...set, ...point },
    readFile: readFile && ((file, mostBytes) => files.set(file, readFile(file, mostBytes)).get(file)!),
  });
  const file = baseName(name);
  const assignments = Object.entries(set).flatMap(([key, value]) => ["--set", `${key}=${value}`]);
  const title = statement.about.title + (isSweep(result) ? `: a sweep over ${Object.keys(point).join(", ")}` : "");
  const version = typeof KANTOR_VERSION === "string" ? KANTOR_VERSION : "(unbuilt)";
  const verdict = [...closingLines(result).toReversed(), result.converged ? "" : (result.reason ?? "")].join(" ");
  const notes = result.notes.map((note) => `<li>${escapeMarkup(note)}</li>`).join("\n");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(`${file}: ${title}`)}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${escapeMarkup(title)}</h1><p>${escapeMarkup(file)}</p></header>
<p class="verdict${result.converged ? "" : " failed"}">${escapeMarkup(verdict.trim())}</p>
<h2>Equation</h2>
${equationHtml(statement, Object.keys(point))}
<h2>Values</h2>
${valuesHtml(result)}
${notes && `<h2>Notes</h2>\n<ul>${notes}</ul>`}
<h2>Figures</h2>
${await figuresHtml(result)}
<h2>Method</h2>
${paragraphs([statement.about.method])}
<h2>Input</h2>
<p>To reproduce the result, save ${files.size > 0 ? "these files under the names shown" : "this file"} and run:</p>
${commandHtml(["kantor", "run", file.replace(/^-/, "./-"), ...assignments, ...flags])}
${[[file, content] as const, ...files].map(([path, bytes]) => fileHtml(path, bytes)).join("\n")}
<footer>Made by Kantor ${escapeMarkup(version)}.</footer>
</body>
</html>
`;
}
