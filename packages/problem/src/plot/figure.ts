export interface Axis {
  /** Plain text, with its unit if there is one: "energy (MeV)". */
  readonly label: string;
  readonly scale?: "linear" | "log";
}

/** One curve, or one set of points. */
export interface Series {
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** Half-lengths of error bars in y. */
  readonly errors?: readonly number[];
  /** Default: a line. */
  readonly style?: "line" | "dashed" | "points";
}

export interface Chart {
  readonly type: "chart";
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

/** A function of two variables on a grid. `values[j * x.length + i]` is that at (x[i], y[j]), or NaN outside its domain. */
export interface Heatmap {
  readonly type: "heatmap";
  readonly title: string;
  readonly x: Axis & { readonly values: readonly number[] };
  readonly y: Axis & { readonly values: readonly number[] };
  readonly color: Axis;
  readonly values: ArrayLike<number>;
}

/** What to draw, apart from how it is drawn. */
export type Figure = Chart | Heatmap;
