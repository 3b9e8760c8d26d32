import type { CurveTable, Drawable } from "@kantor/solver";
import type { Figure, FigureOffer } from "./figure.ts";
import type { Outcome } from "./outcome.ts";

/** One line of a result's table. */
export interface Row {
  /** What says where the value belongs, such as its name or its coordinates. */
  readonly labels: readonly (number | string)[];
  /** The value, its real and imaginary parts, or several quantities. */
  readonly parts: readonly number[];
  /** An estimate that is meant to be an upper bound; Infinity if there is none. */
  readonly error: number;
  /** One for each part, if the parts are different quantities; `error` is then that of the first. */
  readonly errors?: readonly number[];
  /** @internal In a sweep, that of the row's own point. There NaN marks a part or an error that the point does not have. */
  readonly outcome?: Outcome;
}

/** A result as the table, the output files and the figures need it. */
export interface Report {
  /** The kind's own keys of the JSON object; by default `values` and `errors` from the rows. A complex number is `[re, im]`. */
  readonly json?: Readonly<Record<string, unknown>>;
  /** Lines above the table. */
  readonly preface?: readonly string[];
  /** Of the labels and then the parts. */
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  /** Sentences below the table, or in its place if there are no rows. */
  readonly remarks?: readonly string[];
  /** Functions on one mesh, by name, for `--functions` and `.vtu` files. */
  readonly functions?: () => Record<string, Drawable>;
  /** What the solve found on the way, as columns of numbers, for `--curves`. */
  readonly curves?: () => CurveTable;
  /** What to draw, the most telling figure first; by default the table, the functions and the curves. One that takes work is an offer. */
  readonly figures?: () => (Figure | FigureOffer)[];
}

export type Table = Pick<Report, "headings" | "rows">;

/** The table of some `quantityRow`s. */
export const quantityTable = (rows: Row[]): Table => ({ headings: ["quantity", "value"], rows });

export const quantityRow = (name: string, value: number, error: number): Row => ({
  labels: [name],
  parts: [value],
  error,
});

/** A row of several quantities, each with an error of its own. */
export function rowOf(labels: Row["labels"], parts: Row["parts"], errors: readonly number[]): Row {
  return { labels, parts, error: errors[0], errors };
}

/** The error of each part. */
export const errorsOf = ({ parts, error, errors }: Row): readonly number[] => errors ?? parts.map(() => error);
