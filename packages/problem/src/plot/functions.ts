import { range } from "@kantor/base";
import type { Mesh } from "@kantor/mesh";
import type { Drawable } from "@kantor/solver";
import { offer, xyChart, type Chart, type Figure, type FigureOffer, type Heatmap } from "../result/figure.ts";
import { meshFigure, outlineOf } from "./mesh.ts";
import { brief, evenly, type Interval } from "./paths.ts";
import { densityOf, partsOf, placesOnLine, roundedPeak, samplerAt, samplerOnLine, scan, windowOf } from "./sample.ts";

export interface FunctionOptions {
  /** Draws |u|², summed over the channels, in place of the channels and their real and imaginary parts. */
  readonly density?: boolean;
  /** What the values are called; by default u or |u|². */
  readonly label?: string;
  /** The range of each coordinate; by default the part of the mesh on which something is visible. */
  readonly window?: readonly Interval[];
}

const [MOST_PANELS, MOST_CURVES] = [6, 5];

type Functions = Readonly<Record<string, Drawable>>;
type Sample = (part: Drawable, channel: number) => ArrayLike<number>;

/** One real function to draw. */
interface Component {
  readonly name: string;
  readonly of: Drawable;
  values(sample: Sample): ArrayLike<number>;
}

function componentsOf(name: string, u: Drawable, density: boolean): Component[] {
  if (density) return [{ name, of: u, values: (sample) => densityOf(u, sample) }];
  return range(u.channels).flatMap((channel) =>
    partsOf(u).map((part, k) => ({
      name:
        (u.imaginary ? ["Re ", "Im "][k] : "") +
        [name, u.channels > 1 && `channel ${channel + 1}`].filter(Boolean).join(", "),
      of: u,
      values: (sample: Sample) => sample(part, channel),
    })),
  );
}

function chartOf(title: string, components: readonly Component[], label: string, window: Interval): Chart {
  const series = components.map(({ name, of, values }) => {
    const x = placesOnLine(of, window);
    return { name, x, y: Array.from(values(samplerOnLine(of.mesh, x))) };
  });
  return xyChart(title, { label: components[0].of.mesh.axes[0], range: window }, label, series);
}

type Painter = (component: Component, label: string) => Heatmap;

/** On the plane along two axes through a point, with `count` samples along each. */
function heatmapsOn(
  mesh: Mesh,
  window: readonly Interval[],
  axes: number[],
  through: number[],
  count: number,
): Painter {
  const [x, y] = axes.map((axis) => ({ label: mesh.axes[axis], values: evenly(window[axis], count) }));
  const points = y.values.flatMap((b) => x.values.map((a) => through.with(axes[0], a).with(axes[1], b)));
  const sample = samplerAt(mesh, points);
  const held = mesh.axes.flatMap((name, axis) => (axes.includes(axis) ? [] : `${name} = ${brief(through[axis])}`));
  const outline = mesh.dimension === 2 ? outlineOf(mesh) : undefined;
  return ({ name, values }, label) => ({
    type: "heatmap",
    title: name,
    note: held.length > 0 ? `at ${held.join(", ")}` : undefined,
    x,
    y,
    color: { label },
    values: values(sample),
    toScale: true,
    outline,
  });
}

/**
 * Functions by name: curves on a line, contours in the plane, and slices through each one's peak in more dimensions.
 * Those that do not fit are left out, and the figure says so.
 */
export function functionFigure(title: string, functions: Functions, options: FunctionOptions = {}): Figure {
  const { density = false, label = density ? "|u|²" : "u" } = options;
  const named = Object.entries(functions);
  const d = named[0][1].mesh.dimension;
  const all = named.flatMap(([name, u]) => componentsOf(name, u, density));
  const components = all.slice(0, d === 1 ? MOST_CURVES : MOST_PANELS);
  const note = components.length < all.length ? `the first ${components.length} of ${all.length}` : undefined;
  const scans = new Map([...new Set(components.map(({ of }) => of))].map((u) => [u, scan(u)]));
  const { mesh } = components[0].of;
  const visible = [...scans.values()].map((found) => found.visible);
  const window = options.window ?? windowOf(mesh, visible);
  if (d === 1) return { ...chartOf(title, components, label, window[0]), note };

  const pairs = range(d).flatMap((b) => range(b).map((a) => [a, b]));
  const planes = components.length === 1 ? pairs.slice(0, MOST_PANELS) : pairs.slice(0, 1);
  const count = d > 2 ? 61 : components.length > 1 ? 91 : 141;
  const shared = d === 2 ? heatmapsOn(mesh, window, [0, 1], [0, 0], count) : undefined;
  const panels = components.flatMap((component) =>
    planes.map((axes) => {
      const u = component.of;
      if (shared && u.mesh === mesh) return shared(component, label);
      const through = roundedPeak(u, scans.get(u)!.peak, window);
      return heatmapsOn(u.mesh, window, axes, through, count)(component, label);
    }),
  );
  if (panels.length !== 1) return { type: "panels", title, note, panels };
  const [only] = panels;
  const remarks = [only.title !== label && only.title, only.note].filter(Boolean);
  return { ...only, title, note: remarks.join(", ") || undefined };
}

/** The figure of the functions, and in the plane that of their mesh. Nothing if there are no functions. */
export function functionFigures(title: string, functions: Functions, options?: FunctionOptions): FigureOffer[] {
  const [first] = Object.values(functions);
  if (!first) return [];
  const figure = offer(title, () => functionFigure(title, functions, options));
  return first.mesh.dimension === 2 ? [figure, offer("Mesh", () => meshFigure(first.mesh))] : [figure];
}
