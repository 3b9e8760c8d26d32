/** Coordinates of a point. Callbacks are handed one reused array: copy it to keep it. */
export type Point = readonly number[];

/** A coefficient that is evaluated for many points at once. */
export interface BatchCoefficient {
  /** `[]` for a number, `[n]` for a list, `[n, n]` for a matrix. */
  readonly shape: readonly number[];
  /** True when the value does not depend on the point. */
  readonly constant?: boolean;
  /** Reads `count` points, one after another, and writes each one's entries row by row. */
  evaluate(points: Float64Array, count: number, target: Float64Array): void;
  /** Places along an axis, between bounds that may be infinite, where it may jump, bend or peak, however narrowly. */
  landmarks?(axis: number, from: number, to: number): readonly number[];
  /** Places along an axis where smooth pieces join, such as the knots of a spline. */
  knots?(axis: number): readonly number[];
}

type Entry = number | ((point: Point) => number);

/** A number, list or matrix, each constant or a function of the point. */
export type RealCoefficient =
  | Entry
  | readonly Entry[]
  | readonly (readonly Entry[])[]
  | ((point: Point) => readonly number[] | readonly (readonly number[])[])
  | BatchCoefficient;

/** A real coefficient, or the two parts of a complex one. */
export type Coefficient = RealCoefficient | { readonly real: RealCoefficient; readonly imaginary: RealCoefficient };
