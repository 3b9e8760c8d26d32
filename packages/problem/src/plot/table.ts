import { range, remember } from "@kantor/base";
import {
  offer,
  xyChart,
  type Axis,
  type Chart,
  type FigureOffer,
  type Heatmap,
  type Series,
} from "../result/figure.ts";
import { errorsOf, type Row, type Table } from "../result/report.ts";
import { breakAtWraps, brief, extent, spread } from "./paths.ts";

const [MOST_SERIES, MOST_FIGURES, LEAST_FOR_MAP] = [18, 24, 4];
/** The ratios of the largest to the least value from which an abscissa, and a quantity, may go on a log scale. */
const [LOG_RATIO_X, LOG_RATIO_Y] = [50, 1000];
/** Labels that count things. Each count is a curve of its own, if anything else can be the abscissa. */
const COUNTER = /^(level|resonance|channel|state|l|j)$/i;

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) remember(groups, keyOf(item), (): T[] => []).push(item);
  return [...groups];
}

/** Logarithmic if the values are positive, reach over `ratio`, and would crowd at the low end otherwise. */
function axisFor(label: string, values: readonly number[], ratio: number): Axis {
  const sorted = [...new Set(values)].filter(Number.isFinite).sort((a, b) => a - b);
  const [low, high] = extent(sorted);
  const isLog =
    low > 0 && high >= ratio * low && sorted.length > 2 && sorted[Math.floor(sorted.length / 3)] < high / 12;
  return { label, scale: isLog ? "log" : "linear" };
}

const numbersIn = (rows: readonly Row[], column: number): number[] =>
  [...new Set(rows.map(({ labels }) => labels[column]))].filter((label) => typeof label === "number");

/** One quantity of a table: a part of some rows. */
interface Quantity {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly part: number;
}

function chartOf(title: string, { headings, rows: all }: Table, { name, rows, part }: Quantity, along: number): Chart {
  const apart = range(rows[0].labels.length).filter((k) => k !== along && numbersIn(rows, k).length > 1);
  const named = (label: number | string, k: number): string =>
    `${headings[k]}${COUNTER.test(headings[k]) ? " " : " = "}${typeof label === "number" ? brief(label, 10) : label}`;
  const groups = groupBy(rows, ({ labels }) => apart.map((k) => named(labels[k], k)).join(", "));
  const kept = spread(groups, MOST_SERIES);
  const place = ({ labels }: Row): number => labels[along] as number;
  const pathOf = (own: readonly Row[]): Pick<Series, "x" | "y"> => ({
    x: own.map(place),
    y: own.map(({ parts }) => parts[part]),
  });
  const failed = all.filter(
    (row) => row.outcome?.converged === false && row.parts.every(Number.isNaN) && typeof place(row) === "number",
  );
  const lost = [...new Set(failed.map(place))];
  const series = kept.map(([label, own]): Series => {
    // The line is broken where a point has no result.
    const gaps = failed.filter(({ labels }) => apart.every((k) => labels[k] === "" || labels[k] === own[0].labels[k]));
    const sorted = [...own, ...gaps].sort((a, b) => place(a) - place(b));
    const errors = sorted.map((row) => errorsOf(row)[part]);
    const style = COUNTER.test(headings[along]) ? "points" : "joined";
    const curve: Series = { name: label, style, ...pathOf(sorted), errors };
    return /phase/i.test(name) ? breakAtWraps(curve) : curve;
  });
  const doubtful = kept.flatMap(([, own]) => own.filter(({ outcome }) => outcome?.converged === false));
  const { x, y } = pathOf(rows);
  series.push({ name: "not converged", style: "crosses", ...pathOf(doubtful) });
  series.push({ name: "no result", style: "rules", x: lost, y: [] });
  const abscissa = axisFor(headings[along], [...x, ...lost], LOG_RATIO_X);
  const chart = xyChart(title, abscissa, axisFor(name, y, LOG_RATIO_Y), series);
  return { ...chart, note: kept.length < groups.length ? `${kept.length} of the ${groups.length} curves` : undefined };
}

/** The first row at each pair of values of two labels. */
function mapOf(title: string, table: Table, { name, rows, part }: Quantity, columns: number[]): Heatmap {
  const { headings, rows: all } = table;
  const others = range(rows[0].labels.length).filter((k) => !columns.includes(k) && numbersIn(rows, k).length > 1);
  const own = rows.filter(({ labels }) => others.every((k) => labels[k] === rows[0].labels[k]));
  const [x, y] = columns.map((k) => ({
    ...axisFor(headings[k], numbersIn(all, k), LOG_RATIO_X),
    values: numbersIn(all, k),
  }));
  const found = new Map(own.map(({ labels, parts }) => [String(columns.map((k) => labels[k])), parts[part]]));
  const values = y.values.flatMap((b) => x.values.map((a) => found.get(String([a, b])) ?? NaN));
  const note = others.map((k) => `${headings[k]} = ${rows[0].labels[k]}`).join(", ") || undefined;
  return { type: "heatmap", title, note, x, y, color: axisFor(name, values, LOG_RATIO_Y), values };
}

const inWords = (heading: string): string =>
  heading.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);

/** Each part of the rows is a quantity, and so is each word among their labels. */
function quantitiesOf({ headings, rows }: Table): Quantity[] {
  const wordsOf = ({ labels }: Row): string => labels.filter((label) => typeof label === "string" && label).join(", ");
  return groupBy(rows, wordsOf).flatMap(([words, own]) =>
    own[0].parts.flatMap((_, part) => {
      const heading = headings[own[0].labels.length + part];
      const known = own.filter(({ parts }) => Number.isFinite(parts[part]));
      const plain = heading === "value" && headings.includes("level") ? "energy" : inWords(heading);
      const name = !words ? plain : heading === "value" ? words : `${words}: ${heading}`;
      return known.length > 0 ? [{ name, rows: known, part }] : [];
    }),
  );
}

/** Figures of a table alone: each quantity against the label that has most values. The first `swept` labels are swept names. */
export function tableFigures(table: Table, swept = 0): FigureOffer[] {
  const { headings } = table;
  const figures = quantitiesOf(table).flatMap((quantity, place) => {
    const counts = quantity.rows[0].labels.map((_, k) => numbersIn(k < swept ? table.rows : quantity.rows, k).length);
    const numeric = [...counts.keys()].filter((k) => counts[k] > 0).sort((a, b) => counts[b] - counts[a] || b - a);
    const measured = numeric.filter((k) => k < swept || (counts[k] > 1 && !COUNTER.test(headings[k])));
    const chosen =
      measured.length > 0
        ? measured.filter((k, rank) => rank === 0 || (k < swept && counts[k] > 1))
        : numeric.slice(0, 1);
    const isMap = measured.length > 1 && counts[measured[1]] >= LEAST_FOR_MAP;
    const plane = measured.slice(0, 2);
    const charts = chosen.map((k, rank) => ({
      rank: place === 0 ? 0 : rank,
      ...offer(`${quantity.name} against ${headings[k]}`, (title) => chartOf(title, table, quantity, k)),
    }));
    if (!isMap) return charts;
    const over = `${quantity.name} over ${plane.map((k) => headings[k]).join(" and ")}`;
    return [...charts, { rank: Math.min(place, 1), ...offer(over, (title) => mapOf(title, table, quantity, plane)) }];
  });
  return figures.sort((a, b) => a.rank - b.rank).slice(0, MOST_FIGURES);
}

/** Values that belong to no coordinate, one beside another, each with its name. */
export function valuesFigure(title: string, table: Table): Chart {
  const series = quantitiesOf(table)
    .slice(0, MOST_SERIES)
    .map(({ name, rows, part }, k): Series => ({
      name,
      style: "points",
      x: rows.map(() => k + 1),
      y: rows.map(({ parts }) => parts[part]),
      errors: rows.map((row) => errorsOf(row)[part]),
    }));
  const y = { label: series.length === 1 ? series[0].name : "value" };
  const note = series.length === 0 ? "There are no values to draw." : undefined;
  return { ...xyChart(title, { label: "quantity", range: [0.2, series.length + 0.8], whole: true }, y, series), note };
}
