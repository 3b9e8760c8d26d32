import { largest } from "@kantor/base";
import { spread } from "../../plot/paths.ts";
import type { Chart, Series } from "../../result/figure.ts";
import { rulerFor } from "./axis.ts";
import { layer, lineLayer, type Datum, type Frame } from "./frame.ts";
import { legendLayers } from "./legend.ts";
import { looksOf, POINT_AREA, type Look } from "./looks.ts";

/** Beyond so many points, their line is drawn alone. */
const MOST_JOINED = 60;
/** More marks than this could not be told apart. */
const MOST_MARKS = 2000;
const LABEL_SIZE = 10;

function frameOf({ x, y, series }: Chart, width: number, height: number): Frame {
  const hasPoints = series.some(({ style = "line", x }) => x.length === 1 || /points|joined|crosses|rules/.test(style));
  const heights = series.flatMap(({ y, style }) => (style === "rules" ? [] : y));
  // A bar may widen the range, but not so far that the values are lost in it.
  const plain = rulerFor(y, heights, 0, height);
  const tips = series.flatMap(({ y, errors = [] }) => errors.flatMap((error, k) => [y[k] - error, y[k] + error]));
  const near = tips.filter((tip) => Math.abs(plain.share(tip) - 0.5) < 1);
  const places = series.flatMap((one) => one.x);
  const across = rulerFor(x, places, hasPoints ? 0.04 : 0, width);
  return { x: across, y: rulerFor(y, [...heights, ...near], 0.05, height), width, height };
}

function seriesLayers(frame: Frame, series: Series, { color, width, dash, shape, fill }: Look): object[] {
  const { x, y } = frame;
  const stroke = { stroke: color, strokeWidth: width, opacity: 1 };
  const dashes = dash?.length ? { strokeDash: dash } : {};
  if (series.style === "rules") {
    const places = spread(series.x, MOST_MARKS);
    const path = { x: places.flatMap((at) => [at, at, NaN]), y: places.flatMap(() => [...y.domain, NaN]) };
    return [lineLayer(frame, path, { ...stroke, ...dashes })];
  }
  const isInside = (k: number): boolean =>
    Math.abs(x.share(series.x[k]) - 0.5) < 0.501 && Math.abs(y.share(series.y[k]) - 0.5) < 0.501;
  const inside = spread([...series.x.keys()].filter(isInside), MOST_MARKS);
  const bars = inside.flatMap((k) => {
    const [value, error] = [series.y[k], series.errors?.[k] ?? 0];
    const ends = [Math.max(y.domain[0], value - error), Math.min(y.domain[1], value + error)];
    return (y.share(ends[1]) - y.share(ends[0])) * frame.height > 2 ? [{ at: series.x[k], ends }] : [];
  });
  const barPath = { x: bars.flatMap(({ at }) => [at, at, NaN]), y: bars.flatMap(({ ends }) => [...ends, NaN]) };
  const points = inside.map((k) => ({ x: x.plotted(series.x[k]), y: y.plotted(series.y[k]) }));
  const layers = bars.length > 0 ? [lineLayer(frame, barPath, { ...stroke, strokeWidth: 0.8 })] : [];
  if (dash)
    layers.push(lineLayer(frame, series, { ...stroke, ...dashes, ...(series.smooth && { interpolate: "monotone" }) }));
  if (shape) layers.push(layer(frame, points, { type: "point", shape, size: POINT_AREA, fill, ...stroke }));
  return layers;
}

/** Labels that would cover one another become one, which names the first and the last. */
function labelRows(frame: Frame, labels: Chart["labels"] = []): (Datum & { text: string })[] {
  const kept: { across: number; up: number; first: string; row: Datum & { text: string } }[] = [];
  for (const { x, y, text } of labels) {
    const [across, up] = [frame.x.share(x) * frame.width, frame.y.share(y) * frame.height];
    const near = kept.find(
      (other) => Math.abs(other.across - across) < 2 * LABEL_SIZE && Math.abs(other.up - up) < LABEL_SIZE,
    );
    if (near) near.row.text = `${near.first}–${text}`;
    else kept.push({ across, up, first: text, row: { x: frame.x.plotted(x), y: frame.y.plotted(y), text } });
  }
  return kept.map(({ row }) => row);
}

export function chartSpec(chart: Chart, isPanel: boolean, hasLegend = true): object {
  const [width, height] = isPanel ? [230, 150] : [400, 290];
  const series = chart.series
    .filter(({ x }) => x.length > 0)
    .map((one): Series => (one.style === "joined" && one.x.length > MOST_JOINED ? { ...one, style: "line" } : one));
  const frame = frameOf({ ...chart, series }, width, height);
  const looks = looksOf(series);
  const labels = labelRows(frame, chart.labels);
  const offset = 14 + 0.63 * LABEL_SIZE * largest(labels.map(({ text }) => text.length));
  const layers = [
    ...series.flatMap((one, k) => seriesLayers(frame, one, looks[k])),
    layer(frame, labels, { type: "text", align: "left", dx: 5, fontSize: LABEL_SIZE }, { text: { field: "text" } }),
    ...(hasLegend ? legendLayers(frame, series, looks, offset) : []),
  ];
  return { width, height, layer: layers };
}
