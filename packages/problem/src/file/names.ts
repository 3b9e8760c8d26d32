import { limits, quote, suggestName } from "@kantor/base";
import {
  COLUMN,
  fromReal,
  interpolation,
  NAME,
  parseFormula,
  plainLetters,
  ROW,
  variable,
  type Formula,
} from "@kantor/formula";
import { cubicSpline } from "@kantor/numerics";
import { readTable } from "../table/read.ts";
import { fileLimits, type Content } from "../text/decode.ts";
import { FileValue, punctuationAdvice } from "./value.ts";

/** Gives the content of a file that the problem names. It may refuse, with an InputError, one of more than `mostBytes`. */
export type ReadFile = (name: string, mostBytes: number) => Content;

const RESERVED = "and or not xor mod to in true false null undefined NaN Infinity π".split(" ");

/** What the names of a file are made from. */
interface NameSource {
  readonly axes: readonly string[];
  readonly hasTime?: boolean;
  /** Formulas that stand before the `let` entries. */
  readonly constants?: Readonly<Record<string, string>>;
  readonly root: FileValue;
  /** Formulas that replace `let` entries. */
  readonly set: Readonly<Record<string, string | number>>;
  readonly readFile: ReadFile;
}

/** The names that a file's formulas may use: its coordinates, the channel numbers, and its `let` entries. */
export class Names {
  readonly axes: readonly string[];
  readonly hasTime: boolean;
  /** The coordinates, and then t if the problem has a time. */
  private readonly variables: readonly string[];
  private readonly scope = new Map<string, Formula>();
  private readonly own = new Set<string>();
  private readonly tables: { field: FileValue; axis: number; knots: readonly number[] }[] = [];
  /** The ends of each variable's range, once they are known. */
  private readonly ends: [from: number[], to: number[]] = [[], []];

  constructor(private readonly source: NameSource) {
    const { axes, hasTime = false, constants = {}, root, set } = source;
    [this.axes, this.hasTime, this.variables] = [axes, hasTime, hasTime ? [...axes, "t"] : axes];
    const domain = root.optional("domain") ?? root;
    const named = (index: number): Formula => ({ value: fromReal(variable(index)), mentions: 1 << index });
    if (hasTime && axes.includes("t"))
      domain.fail('"t" is the time in this kind of problem. Give the coordinate another name.');
    if (this.variables.length > limits.dimensions)
      domain.fail(
        `There are ${axes.length} coordinates; ${hasTime ? "beside the time " : ""}the limit is ${limits.dimensions - Number(hasTime)}.`,
      );
    this.scope.set("i", named(ROW)).set("j", named(COLUMN));
    axes.forEach((name, axis) => this.define(name, domain.optional(name) ?? domain, () => named(axis)));
    if (hasTime) this.scope.set("t", named(axes.length));
    for (const [name, text] of Object.entries(constants))
      this.define(name, root, () => parseFormula(String(text), this.scope));
    this.readLet(root.at("let"), set);
  }

  /** The same names, read again with other constants. */
  withConstants(constants: NameSource["constants"]): Names {
    return new Names({ ...this.source, constants });
  }

  /** Reads the `let` entries in order, with the formulas of `set` in place of their own. */
  private readLet(field: FileValue, set: NameSource["set"]): void {
    const entries = field.value === undefined ? [] : field.entries("a set of names, as in { depth: 30 }");
    const replacements = new Map(Object.entries(set).map(([name, text]) => [plainLetters(name), String(text)]));
    const known = entries.map(([name]) => plainLetters(name));
    const stray = [...replacements.keys()].find((name) => !known.includes(name));
    if (stray !== undefined)
      field.fail(`Cannot set ${quote(stray)}: only names under "let" can be set. ${suggestName(stray, known)}`);
    for (const [name, entry] of entries) {
      const text = replacements.get(plainLetters(name));
      this.define(name, entry, () =>
        this.formula(text === undefined ? entry : new FileValue(text, [`The value set for ${name}`])),
      );
      if (text !== undefined) entry.readings?.set(entry.name, this.scope.get(plainLetters(name))!);
    }
  }

  /** A formula, or a table to interpolate. */
  formula(field: FileValue): Formula {
    // Inside [ ], YAML reads an unquoted a ? b : c as a key with a value.
    if (field.isMap && !field.entries().some(([key]) => key.includes("?"))) return this.table(field);
    const text = field.text(field.isMap ? "a formula in double quotes" : "a number or a formula");
    // YAML's own spelling of infinity.
    const formula = field.within(() => parseFormula(text.replace(/^([+-]?)\.inf$/i, "$1inf"), this.scope));
    field.readings?.set(field.name, formula);
    return formula;
  }

  /** Sets the ranges of the variables from `first` on. The tables must cover them, also those that are read later. */
  confine(from: readonly number[], to: readonly number[], first = 0): void {
    from.forEach((_, k) => ([this.ends[0][first + k], this.ends[1][first + k]] = [from[k], to[k]]));
    this.checkTables(...this.ends);
  }

  /** Refuses to extrapolate, by more than round-off. */
  checkTables(from: readonly number[], to: readonly number[]): void {
    for (const { field, axis, knots } of this.tables) {
      const [first, last] = [knots[0], knots.at(-1)!];
      const slack = 1e-12 * (last - first);
      if (from[axis] === undefined || (from[axis] >= first - slack && to[axis] <= last + slack)) continue;
      field.fail(
        `${field.label} covers ${this.variables[axis]} from ${first} to ${last}, but the domain runs from ${from[axis]} to ${to[axis]}. ` +
          "Shorten the domain to the table's range, extend the table, or keep its end values with beyond: constant.",
      );
    }
  }

  private define(written: string, field: FileValue, read: () => Formula): void {
    const name = plainLetters(written);
    if (!new RegExp(`^${NAME}$`).test(name)) {
      const mend =
        punctuationAdvice(name) ??
        "A name is a letter followed by letters, digits and _, with a space after its colon.";
      field.fail(`${quote(written)} cannot be a name. ${mend}`);
    }
    if (RESERVED.includes(name)) field.fail(`"${name}" has a fixed meaning in formulas. Choose another name.`);
    if (this.own.has(name)) field.fail(`"${name}" is already a coordinate or a defined name. Choose another name.`);
    this.own.add(name);
    this.scope.set(name, read());
  }

  private table(field: FileValue): Formula {
    const file = field.allow(["table", "columns", "along", "decimal", "beyond"]).require("table", "curve.csv");
    const name = file.text("the name of a file");
    const along = this.axes.length > 1 ? field.require("along", this.axes[0]) : field.optional("along");
    const axis = along ? this.variables.indexOf(along.text("a coordinate")) : 0;
    if (axis < 0) along!.expected(`one of ${this.variables.join(", ")}`);
    const columns = field
      .optional("columns")
      ?.list("the coordinate's column and the value's, as in [1, 3]", 2)
      .map((column) => column.text("a column's number or header"));
    const decimal = field.optional("decimal")?.keyword(["point", "comma"]);
    const options = { columns, decimal, coordinate: this.variables[axis] };
    const read = (): number[][] => readTable(this.source.readFile(name, fileLimits.tableBytes), name, options);
    const [knots, values] = file.within(read, "");
    const spline = cubicSpline(knots, values);
    const held = {
      knots,
      at: (x: number): number => spline.at(Math.min(Math.max(x, knots[0]), knots[knots.length - 1])),
    };
    const beyond = field.optional("beyond")?.keyword(["constant"]);
    if (!beyond) this.tables.push({ field: file, axis, knots });
    this.checkTables(...this.ends);
    return { value: fromReal(interpolation(beyond ? held : spline, variable(axis))), mentions: 1 << axis };
  }
}
