import type { Figure } from "../../result/figure.ts";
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
