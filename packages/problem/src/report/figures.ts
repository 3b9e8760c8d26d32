import { InputError } from "@kantor/base";
import type { CurveTable, Result } from "@kantor/solver";
import { functionFigures } from "../plot/functions.ts";
import { tableFigures, valuesFigure } from "../plot/table.ts";
import type { KindResult } from "../registry/kind.ts";
import { offer, xyChart, type Axis, type Chart, type Figure, type FigureOffer, type Series } from "../result/figure.ts";
import type { Report } from "../result/report.ts";
import { isSweep } from "../sweep/result.ts";
import { reportOf } from "./lookup.ts";

/** Each column of a table against the first. */
function curvesFigure(title: string, { headings, rows }: CurveTable): Chart {
  const x = rows.map((row) => row[0]);
  const series = headings.flatMap((name, k) =>
    k === 0 || /error/i.test(name) ? [] : { name, x, y: rows.map((row) => row[k]) },
  );
  const y = { label: series.length === 1 ? series[0].name : "value" };
  return xyChart(title, headings[0], y, series.slice(0, 8));
}

/** For a kind that has no figures of its own. */
function plainFigures({ functions, curves, ...table }: Report): FigureOffer[] {
  return [
    ...tableFigures(table),
    ...functionFigures("Functions", functions?.() ?? {}),
    ...(curves ? [offer("Curves", (title) => curvesFigure(title, curves()))] : []),
  ];
}

function convergenceFigures({ steps = [] }: Pick<Result, "steps">): Figure[] {
  const known = steps.filter(({ error }) => error > 0 && error < Number.MAX_VALUE);
  if (known.length < 2) return [];
  const [x, y] = [known.map(({ unknowns }) => unknowns), known.map(({ error }) => error)];
  const xAxis: Axis = { label: "unknowns", scale: Math.max(...x) > 10 * Math.min(...x) ? "log" : "linear" };
  const series: Series[] = [{ name: "", style: "joined", x, y }];
  return [xyChart("Convergence", xAxis, { label: "largest estimated error", scale: "log" }, series)];
}

function warningOf(result: KindResult): string | undefined {
  if (result.converged) return undefined;
  if (!isSweep(result)) return "NOT CONVERGED";
  return `NOT CONVERGED at ${result.rows.filter((row) => !row.converged).length} of ${result.rows.length} points`;
}

/** The figures of a result, the most telling first. There is always one. Each is worked out when its `draw` is called. */
export function figuresOf(result: KindResult): FigureOffer[] {
  const report = reportOf(result);
  const own = report.figures?.() ?? plainFigures(report);
  const figures = [
    ...(own.length > 0 ? own : [offer("Values", (title) => valuesFigure(title, report))]),
    ...convergenceFigures(result as Pick<Result, "steps">),
  ];
  return figures.map((figure) =>
    offer(figure.title, () => {
      const drawn = "draw" in figure ? figure.draw() : figure;
      return { ...drawn, warning: warningOf(result) ?? drawn.warning };
    }),
  );
}

export const listFigures = (figures: readonly FigureOffer[]): string =>
  figures.map(({ title }, k) => `  ${k + 1}  ${title}`).join("\n");

/** The figure with a number, from 1, or else the first with the words in its title. */
export function chooseFigure(figures: readonly FigureOffer[], choice: string): FigureOffer {
  const words = choice.trim().toLowerCase();
  const titles = figures.map(({ title }) => title.toLowerCase());
  const named = titles.includes(words) ? titles.indexOf(words) : titles.findIndex((title) => title.includes(words));
  const figure = figures[/^\d+$/.test(words) ? Number(words) - 1 : named];
  if (figure) return figure;
  throw new InputError(
    `There is no figure "${choice}". Give the number or a word of one of these:\n${listFigures(figures)}`,
  );
}
