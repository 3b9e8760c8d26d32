import { compile, type TopLevelSpec } from "vega-lite";
import type { Figure } from "../../result/figure.ts";
import { escapeMarkup, legible } from "../../text/markup.ts";
import { chartSpec } from "./chart.ts";
import { ALARM } from "./looks.ts";
import { heatmapSpec, wireframeSpec } from "./plane.ts";

const CONFIG = {
  font: "Helvetica, Arial, 'Liberation Sans', sans-serif",
  aria: false,
  view: { stroke: "#111111", strokeWidth: 1 },
  title: { anchor: "start", frame: "group", fontSize: 13, subtitleFontSize: 11, subtitleColor: "#444444", offset: 8 },
  axis: {
    grid: false,
    domainColor: "#111111",
    tickColor: "#111111",
    tickSize: -5,
    tickRound: false,
    labelFontSize: 12,
    labelPadding: 10,
    labelFlush: false,
    labelSeparation: 6,
    titleFontSize: 13,
    titleFontWeight: "normal",
    titlePadding: 7,
  },
  concat: { spacing: 24 },
};

function viewOf(figure: Figure, isPanel: boolean): object {
  if (figure.type === "chart") return chartSpec(figure, isPanel);
  if (figure.type === "heatmap") return heatmapSpec(figure, isPanel);
  if (figure.type === "wireframe") return wireframeSpec(figure, isPanel);
  const { panels } = figure;
  const names = panels.map((panel) => panel.type === "chart" && JSON.stringify(panel.series.map(({ name }) => name)));
  // Panels with the same series share the legend of the second, which ends the first row.
  const view = (panel: Figure, k: number): object =>
    panel.type === "chart" ? chartSpec(panel, true, k === 1 || names[k] !== names[1]) : viewOf(panel, true);
  return {
    columns: panels.length === 3 && panels[0].type !== "chart" ? 3 : 2,
    concat: panels.map((panel, k) => ({ ...view(panel, k), title: titleOf(panel, true) })),
  };
}

function titleOf({ type, title, note, warning }: Figure, isPanel: boolean): object {
  const subtitle = [warning, note].filter(Boolean).join("; ");
  return {
    text: title,
    ...(subtitle && { subtitle }),
    ...(warning && { subtitleColor: ALARM, subtitleFontWeight: "bold" }),
    ...(type === "panels" && { offset: 16 }),
    ...(isPanel && { fontWeight: "normal", fontSize: 12, offset: 5 }),
  };
}

/** A figure as a Vega-Lite specification, with its data inside. */
export const toVegaLite = (figure: Figure): Record<string, unknown> => ({
  title: titleOf(figure, false),
  background: "white",
  padding: 8,
  ...viewOf(figure, false),
  config: structuredClone(CONFIG),
});

import * as vega from "vega";

const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ .,:;|!'ijlftrI()[\]/-]/, 0.35],
  [/[⁻⁰¹²³⁴-⁹]/, 0.48],
  [/[mwMW\u2e80-\uffff]/, 1],
  [/[A-Z=+−<>√]/, 0.78],
];

/** Without a canvas, Vega takes every letter for a wide one. These widths leave room for the fonts that stand in for Helvetica. */
function textWidth({ fontSize = 11 }: { fontSize?: number }, text: unknown): number {
  const widthOf = (letter: string): number => WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? 0.63;
  return [...String(text ?? "")].reduce((sum, letter) => sum + widthOf(letter), 0) * fontSize;
}

/** Few fonts have all the raised digits, so they are set as small digits on a higher line. */
const raised = (text: string): string =>
  text.replace(/([⁻⁰¹²³⁴-⁹]+)([^⁻⁰¹²³⁴-⁹]*)/g, (_, power: string, rest: string) => {
    const small = `<tspan dy="-4.5" font-size="9px">${power.normalize("NFKC")}</tspan>`;
    return rest ? `${small}<tspan dy="4.5">${rest.replace(/^ /, "\u00a0")}</tspan>` : small;
  });

/** A short name for a text, so that the figures on one page do not share identifiers. */
const digest = (text: string): string =>
  [...text].reduce((hash, letter) => (Math.imul(hash, 31) + letter.codePointAt(0)!) >>> 0, 0).toString(36);

/** Drops what only a live view needs, and digits that no printer resolves. Vega has escaped all text, so `<` opens a tag. */
function tidy(svg: string): string {
  const ids = new Map<string, number>();
  const lean = svg
    .replace(/<path class="(?:back|fore)ground"[^>]*?(?: display="none"|d="M0,0h0v0h0Z"|d="")[^>]*\/>/g, "")
    .replace(/<[^>]+>/g, (tag) =>
      tag
        .replace(
          / (?:class|role|aria-[a-z]+|pointer-events|xmlns:xlink)="[^"]*"| opacity="1"| transform="translate\(0,0\)"/g,
          "",
        )
        .replace(/ (?:d|transform)="[^"]*"/g, (path) =>
          path.replace(/\d+\.\d{3,}(?![\de])/g, (x) => String(Number(Number(x).toFixed(2)))),
        )
        .replace(/(?<= id="|url\(#)[^")]+/g, (id) => `\0${ids.get(id) ?? ids.set(id, ids.size).size - 1}`),
    )
    .replace(/(?<=>)[^<]+/g, raised);
  return lean.replaceAll("\0", `k${digest(lean)}-`);
}

/** A figure as the text of a standalone SVG file. Vega compiles functions, so a page with a strict policy calls this in a worker. */
export async function toSvg(figure: Figure): Promise<string> {
  (vega as unknown as { textMetrics: { width: typeof textWidth } }).textMetrics.width = textWidth;
  const plain = JSON.stringify(toVegaLite(figure), (_, value) => (typeof value === "string" ? legible(value) : value));
  const faults: unknown[] = [];
  const logger = Object.assign(vega.logger(vega.None), { error: (fault: unknown) => faults.push(fault) });
  const view = new vega.View(vega.parse(compile(JSON.parse(plain) as TopLevelSpec, { logger }).spec), {
    renderer: "none",
    logger,
  });
  const svg = await view.toSVG().finally(() => view.finalize());
  // Vega logs a fault and draws on, which would leave a part of the figure out unseen.
  if (faults.length > 0) throw faults[0];
  return `${tidy(svg).replace(">", () => `><title>${escapeMarkup(figure.title)}</title>`)}\n`;
}
