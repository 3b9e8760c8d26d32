import type { Path } from "../../result/figure.ts";
import { FAR, type Ruler } from "./axis.ts";

/** The two axes of a plot, and its size in pixels. */
export interface Frame {
  readonly x: Ruler;
  readonly y: Ruler;
  readonly width: number;
  readonly height: number;
}

export type Datum = Record<string, number | string | null>;

/** A curve may move by this many pixels when points are dropped from it. */
const PIXEL_TOLERANCE = 0.12;

/** The points that a polyline needs, by the method of Douglas and Peucker. */
function needed(x: readonly number[], y: readonly number[], first: number, last: number): number[] {
  const kept = [first];
  for (const ends = first < last ? [last] : []; ends.length > 0;) {
    const [a, b] = [kept.at(-1)!, ends.at(-1)!];
    const [dx, dy] = [x[b] - x[a], y[b] - y[a]];
    let [worst, most] = [-1, PIXEL_TOLERANCE ** 2];
    for (let k = a + 1; k < b; k++) {
      const t = Math.max(0, Math.min(1, ((x[k] - x[a]) * dx + (y[k] - y[a]) * dy) / (dx * dx + dy * dy) || 0));
      const distance = (x[a] + t * dx - x[k]) ** 2 + (y[a] + t * dy - y[k]) ** 2;
      if (distance > most) [worst, most] = [k, distance];
    }
    if (worst < 0) kept.push(ends.pop()!);
    else ends.push(worst);
  }
  return kept;
}

/** The rows of a line mark, without points that make no visible difference. A null lifts the pen. */
function pathRows({ x, y, width, height }: Frame, path: Path): Datum[] {
  const pixels = (ruler: Ruler, values: readonly number[], length: number): number[] =>
    values.map((value) =>
      ruler.plotted(value) === null ? NaN : Math.max(-FAR, Math.min(FAR, ruler.share(value))) * length,
    );
  const [across, up] = [pixels(x, path.x, width), pixels(y, path.y, height)];
  const rows: Datum[] = [];
  for (let k = 0, first = 0; k <= across.length; k++) {
    if (Number.isFinite(across[k] + up[k])) continue;
    if (k > first) {
      if (rows.length > 0) rows.push({ x: null, y: null });
      for (const j of needed(across, up, first, k - 1)) rows.push({ x: x.plotted(path.x[j]), y: y.plotted(path.y[j]) });
    }
    first = k + 1;
  }
  return rows;
}

/** A Vega-Lite layer of marks at the `x` and `y` of the rows. */
export const layer = (frame: Frame, values: readonly Datum[], mark: object, encoding: object = {}): object => ({
  data: { values },
  mark,
  encoding: { x: frame.x.encode("x"), y: frame.y.encode("y"), ...encoding },
});

export const lineLayer = (frame: Frame, path: Path, look: object): object =>
  layer(frame, pathRows(frame, path), {
    type: "line",
    order: false,
    invalid: "break-paths-show-domains",
    clip: true,
    strokeJoin: "round",
    ...look,
  });
