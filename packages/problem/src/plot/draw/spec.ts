import type { Figure } from "../figure.ts";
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
    zindex: 1,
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
  legend: {
    labelFontSize: 11,
    labelLimit: 260,
    titleFontSize: 12,
    titleFontWeight: "normal",
    rowPadding: 4,
    offset: 14,
    gradientThickness: 11,
    gradientStrokeColor: "#111111",
    gradientStrokeWidth: 0.6,
  },
  concat: { spacing: 24 },
};

function viewOf(figure: Figure, isPanel: boolean): object {
  if (figure.type === "chart") return chartSpec(figure, isPanel);
  if (figure.type === "heatmap") return heatmapSpec(figure, isPanel);
  if (figure.type === "wireframe") return wireframeSpec(figure, isPanel);
  const { panels } = figure;
  const apart = Object.fromEntries(["fill", "stroke", "shape", "strokeWidth"].map((key) => [key, "independent"]));
  return {
    columns: panels.length === 3 && panels[0].type !== "chart" ? 3 : 2,
    concat: panels.map((panel) => ({ ...viewOf(panel, true), title: titleOf(panel, true) })),
    resolve: { scale: apart, legend: apart },
  };
}

function titleOf({ title, note, warning }: Figure, isPanel: boolean): object {
  const subtitle = [warning, note].filter(Boolean).join("; ");
  return {
    text: title,
    ...(subtitle && { subtitle }),
    ...(warning && { subtitleColor: ALARM, subtitleFontWeight: "bold" }),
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
