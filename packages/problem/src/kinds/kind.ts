import type { Drawable } from "@kantor/solver";
import type { Families } from "../file/element.ts";
import type { Field } from "../file/field.ts";
import type { ReadFile } from "../file/names.ts";
import type { Figure, FigureOffer } from "../plot/figure.ts";
import type { Keys } from "../schema/key.ts";

/** What a problem's text does not say itself. */
export interface ProblemOptions {
  /** What messages call the file. */
  readonly name?: string;
  /** Reads the tables and meshes that the problem names. Without it, a problem can name none. */
  readonly readFile?: ReadFile;
  /** Formulas that replace `let` entries. */
  readonly set?: Readonly<Record<string, string | number>>;
  /** Element families besides the built-in ones. */
  readonly families?: Families;
  /** Bytes that the solve may use; default 4 GiB. */
  readonly memory?: number;
}

/** What the result of every kind has. */
export interface Outcome {
  readonly converged: boolean;
  readonly reason?: string;
  readonly notes: readonly string[];
  readonly unknowns?: number;
  readonly errorsCover?: "all" | "algebraic";
}

/** One value of a result, with what says where it belongs. */
export interface Row {
  readonly labels: readonly (number | string)[];
  /** The value, or its real and imaginary parts. */
  readonly parts: readonly number[];
  readonly error: number;
  /** One for each part, if the parts are different quantities; `error` is then that of the first. */
  readonly errors?: readonly number[];
  /** In a sweep, that of the row's own point. There NaN marks a part or an error that the point does not have. */
  readonly outcome?: Outcome;
}

/** A result as the writers need it. */
export interface Report {
  /** The kind's own keys of the JSON object. A complex number is `[re, im]`. */
  readonly json: Readonly<Record<string, unknown>>;
  /** Lines above the table. */
  readonly preface?: readonly string[];
  /** Of the labels and the parts. */
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  /** Sentences below the table, or in its place if there are no rows. */
  readonly remarks: readonly string[];
  /** Functions on one mesh, by name. */
  readonly functions?: () => Record<string, Drawable>;
  /** What the solve found on the way, as columns of numbers: potential curves, or partial cross sections. */
  readonly curves?: () => { headings: string[]; rows: number[][] };
  /** What to draw, the most telling figure first. One that takes work is an offer. */
  readonly figures?: () => (Figure | FigureOffer)[];
}

/** What a report and `kantor check` say of a kind. */
export interface About {
  readonly title: string;
  /** In TeX, in the symbols of the manual. */
  readonly equation: string;
  /** How it is solved and how the errors are found, in a few plain sentences. */
  readonly method: string;
}

/** One kind of problem: its keys, how it is solved, and how its result is shown. */
export interface Kind<T extends Outcome> {
  /** At the top level, beside `problem`, `let`, `sweep` and `tolerance`. */
  readonly keys: Keys;
  /** Under `equation`, beside the coefficients of L. */
  readonly equationKeys?: Keys;
  readonly about: About;
  /** Where in the file the solver's arguments stand. */
  readonly places?: Readonly<Record<string, readonly string[]>>;
  solve(root: Field, options: Required<Pick<ProblemOptions, "readFile" | "set" | "families">> & ProblemOptions): T;
  report(result: T): Report;
}
