import { range } from "@kantor/base";
import { scheme } from "vega";
import { extent, joinPaths } from "../../plot/paths.ts";
import type { Axis, Heatmap, Path, Wireframe } from "../../result/figure.ts";
import { factorOut, rulerFor } from "./axis.ts";
import { contour, extended, type SampledGrid } from "./contours.ts";
import { lineLayer, type Frame } from "./frame.ts";
import { borderLayer, colorBarLayers } from "./legend.ts";

const EDGE = { stroke: "#111111", strokeWidth: 1.2 };

function frameOf(axes: readonly [Axis, Axis], data: Path, size: number, toScale: boolean, margin = 0): Frame {
  const rulers = (width: number, height: number): Frame => ({
    x: rulerFor(axes[0], data.x, margin, width),
    y: rulerFor(axes[1], data.y, margin, height),
    width,
    height,
  });
  const { x, y } = rulers(size, size);
  const ratio = (x.domain[1] - x.domain[0]) / (y.domain[1] - y.domain[0]);
  const shape = toScale && ratio > 1 / 3 && ratio < 4 ? ratio : 4 / 3;
  const width = size * Math.min(shape, 4 / 3);
  return rulers(Math.round(width), Math.round(width / shape));
}

/** The values with both coordinates ascending, and as logarithms if the colours are. */
function gridOf({ x, y, color, values }: Heatmap): SampledGrid {
  const [across, up] = [x.values, y.values].map((places) => range(places.length).sort((a, b) => places[a] - places[b]));
  const sorted = up.flatMap((j) => across.map((i) => values[j * across.length + i]));
  const [, most] = extent(sorted);
  const stretch = (value: number): number =>
    color.scale === "log" ? Math.log10(Math.max(value, value === 0 ? 1e-16 * most : 0)) : value;
  return {
    x: across.map((i) => x.values[i]),
    y: up.map((j) => y.values[j]),
    values: Float64Array.from(sorted.map(stretch), (value) => (Number.isFinite(value) ? value : NaN)),
  };
}

/** 1, 2 or 5 times a power of ten, such that about `count` of them make up a length. */
function roundStep(length: number, count: number): number {
  const unit = 10 ** Math.floor(Math.log10(length / count));
  return unit * ([1, 2, 5].find((factor) => 1.4 * factor * unit >= length / count) ?? 10);
}

/** The values at which the colour changes, and one colour more than that. `base` is the band that is painted first. */
function bandsOf([low, high]: readonly number[], isLog: boolean): { levels: number[]; colors: string[]; base: number } {
  const most = Math.max(-low, high);
  const isFlat = !(high - low > 1e-11 * most);
  const isSigned = !isLog && (most === 0 || (low < -0.02 * most && high > -0.02 * most));
  const step = isFlat ? roundStep(most > 0 ? most : 1, 5) : isSigned ? roundStep(most, 6) : roundStep(high - low, 10);
  // With both signs, 0 is the middle of a band: a contour there would follow round-off.
  const shift = isSigned ? 0.5 : 0;
  const first = Math.ceil(low / step - shift + 0.2);
  const count = Math.floor(high / step - shift - 0.05) - first + 1;
  const steps =
    count > 0 ? range(count).map((k) => first + k + shift) : [-0.5, 0.5].map((half) => Math.round(low / step) + half);
  const levels = steps.map((k) => Number((k * step).toPrecision(14)));
  const middles = [steps[0] - 0.5, ...steps.map((k) => k + 0.5)];
  const reach = Math.max(-middles[0], middles.at(-1)!);
  const colors = middles.map((middle, k) => {
    if (!isSigned) return k === 0 ? "#fffdf5" : scheme("yelloworangebrown")((0.95 * k) / levels.length);
    return middle === 0 ? "#ffffff" : scheme(middle > 0 ? "oranges" : "blues")((0.9 * Math.abs(middle)) / reach);
  });
  return { levels, colors, base: isSigned ? Math.max(0, middles.indexOf(0)) : 0 };
}

/** All that lies outside an outline: a box round it, against the sense of its loops. */
function outside({ x, y }: Frame, outline: Path): Path {
  const [[left, right], [bottom, top]] = [extent([...outline.x, ...x.domain]), extent([...outline.y, ...y.domain])];
  const [dx, dy] = [(right - left) / 50, (top - bottom) / 50];
  const box = {
    x: [left - dx, left - dx, right + dx, right + dx, left - dx],
    y: [bottom - dy, top + dy, top + dy, bottom - dy, bottom - dy],
  };
  return joinPaths([box, outline]);
}

/** Filled contours. Those of negative values are dashed, which shows the sign in grey. */
export function heatmapSpec(figure: Heatmap, isPanel: boolean): object {
  const { x, y, color, outline, toScale = false } = figure;
  const frame = frameOf([x, y], { x: x.values, y: y.values }, isPanel ? 170 : 300, toScale);
  const known = gridOf(figure);
  const isLog = color.scale === "log";
  const span = extent(color.range?.map((value) => (isLog ? Math.log10(value) : value)) ?? known.values);
  const { levels, colors, base } = bandsOf(span[0] <= span[1] ? span : [0, 0], isLog);
  const grid = extended(known, outline ? 2 : 0);
  const band = (k: number, sign: number): object =>
    lineLayer(frame, contour(grid, levels[k], sign), {
      fill: colors[sign > 0 ? k + 1 : k],
      stroke: "#333333",
      strokeWidth: 0.45,
      ...(!isLog && levels[k] < 0 && { strokeDash: [2.5, 2], strokeWidth: 0.7 }),
    });
  const { unit, title } = factorOut(isLog ? `log₁₀ ${color.label}` : color.label, [levels[0] || 1e-3, levels.at(-1)!]);
  const domain = levels.map((level) => Number((level / unit).toPrecision(13)));
  const whole = contour({ ...grid, values: grid.values.map((value) => 0 * value) }, -1, 1);
  const layers = [
    ...colorBarLayers(frame, title, domain, colors),
    lineLayer(frame, whole, { fill: colors[base], stroke: null }),
    ...range(base).map((k) => band(base - 1 - k, -1)),
    ...range(levels.length - base).map((k) => band(base + k, 1)),
    ...(outline ? [lineLayer(frame, outside(frame, outline), { fill: "white", ...EDGE })] : []),
    borderLayer(frame),
  ];
  return { width: frame.width, height: frame.height, layer: layers };
}

export function wireframeSpec({ x, y, edges, outline }: Wireframe, isPanel: boolean): object {
  const frame = frameOf([x, y], outline, isPanel ? 170 : 300, true, 0.03);
  const layers = [
    lineLayer(frame, outline, { fill: "#f1f4f8", stroke: null }),
    lineLayer(frame, edges, { stroke: "#27496d", strokeWidth: edges.x.length > 6000 ? 0.25 : 0.5 }),
    lineLayer(frame, outline, EDGE),
  ];
  return { width: frame.width, height: frame.height, layer: layers };
}
