import type { Series } from "../../result/figure.ts";
import type { Frame } from "./frame.ts";
import { POINT_AREA, type Look } from "./looks.ts";

// Vega's own legends cannot show a dash pattern together with a point, so these are marks to the right of the frame.

const [KEY_LENGTH, ROW, BAR_WIDTH, MOST_LETTERS] = [26, 15, 11, 48];

/** A mark at a place in pixels. */
const fixed = ({ x, y, ...mark }: Record<string, unknown>): object => ({
  data: { values: [{}] },
  mark,
  encoding: { x: { value: x }, y: { value: y } },
});

/** The frame once more, over what has been painted. */
export function borderLayer({ width, height }: Frame): object {
  const corners = { x: 0.5, x2: width + 0.5, y: 0.5, y2: height + 0.5 };
  return fixed({ type: "rect", ...corners, fill: null, stroke: "#111111", strokeWidth: 1 });
}

/** The words are data, never part of an expression. */
const words = (text: string, mark: object): object => ({
  data: { values: [{ text }] },
  mark: { type: "text", align: "left", fontSize: 11, ...mark },
  encoding: { text: { field: "text" } },
});

/** A sample of each named series, `offset` pixels from the frame. Nothing if there is only one thing to name. */
export function legendLayers(frame: Frame, series: Series[], looks: Look[], offset: number): object[] {
  const names = [...new Set(series.map(({ name }) => name))];
  const x = frame.width + offset;
  const dot = { type: "point", x: x + KEY_LENGTH / 2, size: POINT_AREA };
  return (names.length > 1 ? names.filter(Boolean) : []).flatMap((name, row) => {
    const own = looks.filter((_, k) => series[k].name === name);
    const [line, point] = [own.find(({ dash }) => dash), own.find(({ shape }) => shape)];
    const y = ROW * (row + 0.5);
    const stroke = ({ color, width }: Look): object => ({ y, stroke: color, strokeWidth: width, opacity: 1 });
    return [
      ...(line ? [fixed({ type: "rule", x, x2: x + KEY_LENGTH, y2: y, strokeDash: line.dash, ...stroke(line) })] : []),
      ...(point ? [fixed({ ...dot, shape: point.shape, fill: point.fill, ...stroke(point) })] : []),
      words(name, { x: x + KEY_LENGTH + 6, y, limit: 7 * MOST_LETTERS }),
    ];
  });
}

/** The colours from the bottom up, with the values between them. */
export function colorBarLayers(frame: Frame, title: string, levels: number[], colors: string[]): object[] {
  const [x, band] = [frame.width + 12, frame.height / colors.length];
  const heightOf = (k: number): number => frame.height - k * band;
  const stride = Math.ceil(12 / band);
  // Counted from the level nearest to 0, so that both signs are named alike.
  const nearest = levels.reduce((best, level, k) => (Math.abs(level) < Math.abs(levels[best]) ? k : best), 0);
  const box = { type: "rect", x, x2: x + BAR_WIDTH, stroke: "#333333", strokeWidth: 0.5 };
  return [
    ...colors.map((fill, k) => fixed({ ...box, y: heightOf(k + 1), y2: heightOf(k), fill })),
    ...levels.flatMap((level, k) =>
      (k - nearest) % stride === 0
        ? [words(String(level).replace(/^-/, "−"), { x: x + BAR_WIDTH + 4, y: heightOf(k + 1) })]
        : [],
    ),
    words(title, { x, y: -9, fontSize: 12 }),
  ];
}
