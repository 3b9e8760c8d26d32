import type { Outcome } from "../result/outcome.ts";
import type { Content } from "../text/decode.ts";

/** The values of the swept names at one point. */
export type Assignment = Readonly<Record<string, number>>;

/** The result of one point as JSON holds it: the keys of its kind, and no functions. */
export interface PointResult extends Outcome {
  readonly [key: string]: unknown;
}

/** A row of a point's table. There is an error for each value; `null` stands for a number that is not finite. */
export interface PointRow {
  readonly labels: readonly (number | string)[];
  readonly values: readonly (number | null)[];
  readonly errors: readonly (number | null)[];
}

/** One point, as plain data. This is also a line of a saved sweep, so its shape is fixed for good. */
export interface SweepPoint {
  /** Its place in the sweep, from 0. */
  readonly index: number;
  readonly let: Assignment;
  /** Set if there is no result: the input was refused at this point, or the solve broke off. */
  readonly failure?: "input" | "solve";
  readonly result: PointResult;
  readonly table: {
    /** Of the labels and then the values. */
    readonly headings: readonly string[];
    readonly rows: readonly PointRow[];
    readonly remarks: readonly string[];
  };
}

/** A sweep that has been read but not solved. */
export interface Sweep {
  readonly count: number;
  /** The tables, meshes and other files that the problem names. All points see these contents. */
  readonly files: ReadonlyMap<string, Content>;
  at(index: number): Assignment;
  /** Never throws: what goes wrong is in the point. */
  solve(index: number, memory?: number): SweepPoint;
}

/** The result of a file with `sweep`. It has converged if all its points have. */
export interface SweepResult extends Outcome {
  readonly problem: "sweep";
  /** For each point the swept names and its result. `let` has the swept names even where a key of the result hides one. */
  readonly rows: readonly (PointResult & { readonly let: Assignment })[];
  /** For each point, what `formatResult` shows of it. */
  readonly tables: readonly SweepPoint["table"][];
}
