/** One axis of a figure. */
export interface Axis {
  /** Plain text, with its unit if there is one: "energy (MeV)". */
  readonly label: string;
  readonly scale?: "linear" | "log";
  /** Whether it counts things, so that its ticks are whole numbers. */
  readonly whole?: boolean;
  /** What to show; by default all the data. */
  readonly range?: readonly [from: number, to: number];
}

/** Points to be joined in order. A NaN lifts the pen. */
export interface Path {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** One curve, or one set of points. Series of one name and style look alike; the name "" stays out of the legend. */
export interface Series extends Path {
  readonly name: string;
  /** Whether the points are few samples of a smooth function, so that the line is to curve between them. */
  readonly smooth?: boolean;
  /** Half-lengths of error bars in y. They are drawn where they are long enough to be seen. */
  readonly errors?: readonly number[];
  /**
   * Default: a line. `joined` is points on a line, `heavy` is for a potential, `faint` for a guide, and `crosses` for
   * values in doubt. `rules` are upright lines at `x`, and need no `y`.
   */
  readonly style?: "line" | "dashed" | "points" | "joined" | "heavy" | "faint" | "crosses" | "rules";
}

interface Titled {
  readonly title: string;
  /** A short line under the title. */
  readonly note?: string;
  /** Why the figure is not to be trusted. It is printed where it cannot be missed. */
  readonly warning?: string;
}

/** Curves and points in a plane. */
export interface Chart extends Titled {
  readonly type: "chart";
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** Words to the right of points. Those that would cover one another are joined, as in "3–5". */
  readonly labels?: readonly { readonly x: number; readonly y: number; readonly text: string }[];
}

/** A function of two variables on a grid. `values[j * x.length + i]` is that at (x[i], y[j]), or NaN outside its domain. */
export interface Heatmap extends Titled {
  readonly type: "heatmap";
  readonly x: Axis & { readonly values: readonly number[] };
  readonly y: Axis & { readonly values: readonly number[] };
  readonly color: Axis;
  readonly values: ArrayLike<number>;
  /** Whether a unit is as long on one axis as on the other, unless that would make a sliver. */
  readonly toScale?: boolean;
  /** The edge of the domain, as closed loops with the inside on their left. */
  readonly outline?: Path;
}

/** The cells of a mesh in the plane. */
export interface Wireframe extends Titled {
  readonly type: "wireframe";
  readonly x: Axis;
  readonly y: Axis;
  readonly edges: Path;
  readonly outline: Path;
}

/** Small figures side by side. */
export interface Panels extends Titled {
  readonly type: "panels";
  readonly panels: readonly (Chart | Heatmap | Wireframe)[];
}

/** What to draw, apart from how it is drawn. It is plain data, which `structuredClone` copies. */
export type Figure = Chart | Heatmap | Wireframe | Panels;

/** A figure that is worked out only if it is chosen. */
export interface FigureOffer {
  readonly title: string;
  draw(): Figure;
}

export function offer(title: string, draw: (title: string) => Figure): FigureOffer {
  return { title, draw: () => draw(title) };
}

const axisOf = (axis: Axis | string): Axis => (typeof axis === "string" ? { label: axis } : axis);

/** An axis may be just its label. */
export function xyChart(title: string, x: Axis | string, y: Axis | string, series: readonly Series[]): Chart {
  return { type: "chart", title, x: axisOf(x), y: axisOf(y), series };
}
