import type { Chart, Series } from "../figure.ts";
import { rulerFor } from "./axis.ts";
import { layer, lineLayer, type Frame, type Row } from "./frame.ts";
import { KEY_REACH, keyOf, looksOf, RADIUS, type Look } from "./looks.ts";

const POINT_AREA = (2 * RADIUS) ** 2;
/** Beyond so many points, their line is drawn alone. */
const MOST_JOINED = 60;
const LABEL_SIZE = 10;

function frameOf({ x, y, series }: Chart, width: number, height: number): Frame {
  const hasPoints = series.some(({ style = "line", x }) => x.length === 1 || /points|joined|crosses|rules/.test(style));
  const heights = series.flatMap(({ y, style }) => (style === "rules" ? [] : y));
  // A bar may widen the range, but not so far that the values are lost in it.
  const plain = rulerFor(y, heights, 0, height);
  const tips = series.flatMap(({ y, errors = [] }) => errors.flatMap((error, k) => [y[k] - error, y[k] + error]));
  const near = tips.filter((tip) => Math.abs(plain.share(tip) - 0.5) < 1);
  const places = series.flatMap((one) => one.x);
  return {
    x: rulerFor(x, places, hasPoints ? 0.04 : 0, width),
    y: rulerFor(y, [...heights, ...near], 0.05, height),
    width,
    height,
  };
}

function seriesLayers(frame: Frame, series: Series, { color, width, dash, shape, fill }: Look): object[] {
  const { x, y } = frame;
  const stroke = { stroke: color, strokeWidth: width, opacity: 1 };
  const dashes = dash?.length ? { strokeDash: dash } : {};
  if (series.style === "rules") {
    const path = { x: series.x.flatMap((at) => [at, at, NaN]), y: series.x.flatMap(() => [...y.domain, NaN]) };
    return [lineLayer(frame, path, { ...stroke, ...dashes })];
  }
  const isInside = (k: number): boolean =>
    Math.abs(x.share(series.x[k]) - 0.5) < 0.501 && Math.abs(y.share(series.y[k]) - 0.5) < 0.501;
  const inside = [...series.x.keys()].filter(isInside);
  const bars = inside.flatMap((k) => {
    const [value, error] = [series.y[k], series.errors?.[k] ?? 0];
    const ends = [Math.max(y.domain[0], value - error), Math.min(y.domain[1], value + error)];
    return (y.share(ends[1]) - y.share(ends[0])) * frame.height > 2 ? [{ at: series.x[k], ends }] : [];
  });
  const barPath = { x: bars.flatMap(({ at }) => [at, at, NaN]), y: bars.flatMap(({ ends }) => [...ends, NaN]) };
  const points = inside.map((k) => ({ x: x.plotted(series.x[k]), y: y.plotted(series.y[k]) }));
  return [
    ...(bars.length > 0 ? [lineLayer(frame, barPath, { ...stroke, strokeWidth: 0.8 })] : []),
    ...(dash ? [lineLayer(frame, series, { ...stroke, ...dashes })] : []),
    ...(shape ? [layer(frame, points, { type: "point", shape, size: POINT_AREA, fill, ...stroke })] : []),
  ];
}

/** A layer without marks, whose legend has a sample of each named series. */
function legendLayers(frame: Frame, series: readonly Series[], looks: readonly Look[]): object[] {
  const names = [...new Set(series.map(({ name }) => name))].filter(Boolean);
  if (names.length === 0 || (names.length === 1 && series.every(({ name }) => name))) return [];
  const keys = names.map((name) => {
    const own = looks.filter((_, k) => series[k].name === name);
    return { ...own[0], dash: own.find(({ dash }) => dash)?.dash, shape: own.find(({ shape }) => shape)?.shape };
  });
  const legend = {
    title: null,
    symbolSize: POINT_AREA,
    symbolOffset: KEY_REACH - RADIUS,
    labelOffset: KEY_REACH + 2,
    symbolLimit: 0,
    columns: Math.ceil(names.length / 18),
  };
  const channel = (range: unknown[]): object => ({
    field: "name",
    type: "nominal",
    scale: { domain: names, range },
    legend,
  });
  const encoding = {
    shape: channel(keys.map(keyOf)),
    stroke: channel(keys.map(({ color }) => color)),
    fill: channel(keys.map(({ fill }) => fill)),
    strokeWidth: channel(keys.map(({ width }) => width)),
  };
  return [layer(frame, [], { type: "point", opacity: 1 }, encoding)];
}

function labelLayers(frame: Frame, labels: Chart["labels"] = []): object[] {
  const taken: (readonly [number, number])[] = [];
  const rows = labels.flatMap(({ x, y, text }): Row[] => {
    const [across, up] = [frame.x.share(x) * frame.width, frame.y.share(y) * frame.height];
    if (taken.some(([a, b]) => Math.abs(a - across) < 2 * LABEL_SIZE && Math.abs(b - up) < LABEL_SIZE)) return [];
    taken.push([across, up]);
    return [{ x: frame.x.plotted(x), y: frame.y.plotted(y), text }];
  });
  const mark = { type: "text", align: "left", dx: 5, fontSize: LABEL_SIZE };
  return rows.length > 0 ? [layer(frame, rows, mark, { text: { field: "text" } })] : [];
}

export function chartSpec(chart: Chart, isPanel: boolean): object {
  const [width, height] = isPanel ? [230, 150] : [400, 290];
  const series = chart.series
    .filter(({ x }) => x.length > 0)
    .map((one): Series => (one.style === "joined" && one.x.length > MOST_JOINED ? { ...one, style: "line" } : one));
  const frame = frameOf({ ...chart, series }, width, height);
  const looks = looksOf(series);
  const layers = [
    layer(frame, [], { type: "point" }),
    ...series.flatMap((one, k) => seriesLayers(frame, one, looks[k])),
    ...labelLayers(frame, chart.labels),
    ...legendLayers(frame, series, looks),
  ];
  return { width, height, layer: layers };
}
