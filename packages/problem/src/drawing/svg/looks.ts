import type { Series } from "../../result/figure.ts";

/** How a series is drawn. */
export interface Look {
  readonly color: string;
  readonly width: number;
  /** Set if there is a line. */
  readonly dash?: readonly number[];
  /** Set if there are points: their outline as SVG, about two units across. */
  readonly shape?: string;
  readonly fill: string;
}

// Colours that stay apart for the colour-blind. In grey the dashes and the shapes tell the series apart.
const COLORS = ["#0b4f9e", "#c8440a", "#00805c", "#8e3b96", "#a87400", "#1f96c8", "#222222", "#c2185b"];
const SOLID = [[], [9, 3], [1.5, 2.5], [8, 2.5, 1.5, 2.5], [4, 2.5], [7, 2, 1.5, 2, 1.5, 2], [14, 3], [1.5, 5]];
const DASHED = [
  [4, 3],
  [1.5, 2.5],
  [8, 2.5, 1.5, 2.5],
  [4, 6],
];
const SHAPES = [
  "M-1,0A1,1,0,1,0,1,0A1,1,0,1,0,-1,0Z",
  "M-0.9,-0.9L0.9,-0.9L0.9,0.9L-0.9,0.9Z",
  "M0,-1.2L1.1,0.8L-1.1,0.8Z",
  "M0,-1.25L1.25,0L0,1.25L-1.25,0Z",
];
const CROSS = "M-1.5,-1.5L1.5,1.5M-1.5,1.5L1.5,-1.5";
export const ALARM = "#b00020";

/** The square of the width of a point, in pixels. */
export const POINT_AREA = 29;

/** From dark blue to light orange, for more series than there are colours. */
const shade = (t: number): string =>
  `rgb(${[15 + 225 * t, 45 + 110 * t ** 2, 130 + 60 * t - 160 * t ** 2].map(Math.round).join(",")})`;

export function looksOf(series: readonly Series[]): Look[] {
  const namesOf = (...styles: Series["style"][]): string[] => [
    ...new Set(series.filter(({ style = "line" }) => styles.includes(style)).map(({ name }) => name)),
  ];
  const [colored, lines, dashed] = [namesOf("line", "dashed", "points", "joined"), namesOf("line"), namesOf("dashed")];
  const [dotted, heavy, guides] = [namesOf("points", "joined"), namesOf("heavy"), namesOf("faint", "rules")];
  const isCrowded = colored.length > COLORS.length;
  const solid = SOLID.filter((_, k) => dashed.length === 0 || (k !== 4 && (k !== 2 || dashed.length === 1)));
  return series.map(({ name, style = "line", x }): Look => {
    const pick = <T>(choices: readonly T[], names: string[]): T =>
      choices[Math.max(0, names.indexOf(name)) % choices.length];
    const color = isCrowded ? shade(colored.indexOf(name) / (colored.length - 1)) : pick(COLORS, colored);
    const isOpen = Math.floor(dotted.indexOf(name) / SHAPES.length) % 2 === 1;
    const plain = { color, width: 1.4, fill: isOpen ? "white" : color };
    if (style === "crosses") return { ...plain, color: ALARM, shape: CROSS };
    if (style === "heavy") return { ...plain, color: "#111111", width: 2, dash: pick(SOLID, heavy) };
    if (style === "rules" || style === "faint")
      return { ...plain, color: "#777777", width: 0.8, dash: pick(style === "rules" ? DASHED : SOLID, guides) };
    if (style === "points" || x.length === 1) return { ...plain, width: 1, shape: pick(SHAPES, dotted) };
    if (style === "joined") return { ...plain, width: 1.1, dash: [], shape: pick(SHAPES, dotted) };
    return { ...plain, dash: style === "dashed" ? pick(DASHED, dashed) : isCrowded ? [] : pick(solid, lines) };
  });
}
