import { InputError, limits, suggestName, wholeNumber } from "@kantor/base";
import {
  COLUMN,
  domainFault,
  fromReal,
  interpolation,
  NAME,
  parseFormula,
  plainLetters,
  ROW,
  toReal,
  variable,
  type Expression,
  type Formula,
} from "@kantor/formula";
import { cubicSpline } from "@kantor/numerics";
import { fileLimits } from "../limits.ts";
import { readTable } from "../table/read.ts";
import type { Content } from "./decode.ts";
import { Field, quote } from "./field.ts";

/** Gives the content of a file that the problem names. It may refuse, with an InputError, one of more than `mostBytes`. */
export type ReadFile = (name: string, mostBytes: number) => Content;

const RESERVED = [
  "and",
  "or",
  "not",
  "xor",
  "mod",
  "to",
  "in",
  "true",
  "false",
  "null",
  "undefined",
  "NaN",
  "Infinity",
  "π",
];

/** The names that a file's formulas may use: its coordinates, the channel numbers, and its `let` entries. */
export class Names {
  readonly axes: readonly string[];
  /** The coordinates, and then t if the problem has a time. */
  readonly variables: readonly string[];
  private readonly scope = new Map<string, Formula>();
  private readonly own = new Set<string>();
  private readonly coordinates: Expression[];
  private readonly tables: { field: Field; axis: number; knots: readonly number[] }[] = [];
  private readonly readFile: ReadFile;

  constructor(axes: readonly string[], domain: Field, readFile: ReadFile, hasTime = false) {
    [this.axes, this.readFile] = [axes, readFile];
    this.variables = hasTime ? [...axes, "t"] : axes;
    this.coordinates = this.variables.map((_, axis) => variable(axis));
    const named = (node: Expression): Formula => ({ value: fromReal(node), mentions: node.variables });
    this.scope.set("i", named(variable(ROW))).set("j", named(variable(COLUMN)));
    axes.forEach((name, axis) => this.define(name, domain.get(name) ?? domain, () => named(this.coordinates[axis])));
    if (!hasTime) return;
    if (this.own.has("t")) domain.fail('"t" is the time in this kind of problem. Give the coordinate another name.');
    if (axes.length >= limits.dimensions)
      domain.fail(`domain has ${axes.length} coordinates; beside the time the limit is ${limits.dimensions - 1}.`);
    this.scope.set("t", named(this.coordinates[axes.length]));
  }

  /** Reads the `let` entries in order, with the formulas of `set` in place of their own. */
  readLet(field: Field | undefined, set: Readonly<Record<string, string | number>>): void {
    const entries = field?.entries("a set of names, as in { depth: 30 }") ?? [];
    const replacements = new Map(Object.entries(set).map(([name, text]) => [plainLetters(name), String(text)]));
    const known = entries.map(([name]) => plainLetters(name));
    for (const name of replacements.keys()) {
      if (!known.includes(name))
        throw new InputError(
          `Cannot set ${quote(name)}: only names under "let" can be set. ${suggestName(name, known)}`,
          ["let"],
        );
    }
    for (const [name, entry] of entries) {
      const text = replacements.get(plainLetters(name));
      this.define(name, entry, () =>
        this.formula(text === undefined ? entry : new Field(text, [`The value set for ${name}`])),
      );
      if (text !== undefined) entry.readings?.set(entry.name, this.scope.get(plainLetters(name))!);
    }
  }

  /** A formula, or a table to interpolate. */
  formula(field: Field): Formula {
    // Inside [ ], YAML reads an unquoted a ? b : c as a key with a value.
    if (field.isMap && !field.entries("").some(([key]) => key.includes("?"))) return this.table(field);
    const text = field.text(field.isMap ? "a formula in double quotes" : "a number or a formula");
    // YAML's own spelling of infinity.
    const formula = field.within(() => parseFormula(text.replace(/^([+-]?)\.inf$/i, "$1inf"), this.scope));
    field.readings?.set(field.name, formula);
    return formula;
  }

  /** A real number, which may be infinite only if `isBound`. */
  number(field: Field, isBound = false): number {
    field.text("a number");
    const value = toReal(this.formula(field).value);
    if (value.variables !== 0)
      field.fail(
        `${field.label} must be a constant, but it depends on ${this.variables === this.axes ? "" : "the time, "}a coordinate or a channel number.`,
      );
    const cause = domainFault(value);
    if (cause) field.fail(`${field.label} is not real: it takes ${cause}.`);
    const isSound = isBound ? !Number.isNaN(value.value) : Number.isFinite(value.value);
    return isSound
      ? value.value
      : field.fail(`${field.label} must be a finite number, but it comes to ${value.value}.`);
  }

  whole(field: Field, least: number, most?: number): number {
    return wholeNumber(this.number(field), field.name, least, most, field.path);
  }

  point(field: Field): number[] {
    return field.list(`a point [${this.axes.join(", ")}]`, this.axes.length).map((entry) => this.number(entry));
  }

  /** Refuses to extrapolate, by more than round-off. */
  checkTables(from: readonly number[], to: readonly number[]): void {
    for (const { field, axis, knots } of this.tables) {
      const [first, last] = [knots[0], knots.at(-1)!];
      const slack = 1e-12 * (last - first);
      if (from[axis] >= first - slack && to[axis] <= last + slack) continue;
      field.fail(
        `${field.label} covers ${this.variables[axis]} from ${first} to ${last}, but the domain runs from ${from[axis]} to ${to[axis]}. ` +
          "Shorten the domain to the table's range, extend the table, or keep its end values with beyond: constant.",
      );
    }
  }

  private define(written: string, field: Field, read: () => Formula): void {
    const name = plainLetters(written);
    if (!new RegExp(`^${NAME}$`).test(name)) {
      const mend = /^\d|\)/.test(name)
        ? "Decimals are written with a point, and inside { } a formula that has a comma needs quotes."
        : "A name is a letter followed by letters, digits and _, with a space after its colon.";
      field.fail(`${quote(written)} cannot be a name. ${mend}`);
    }
    if (RESERVED.includes(name)) field.fail(`"${name}" has a fixed meaning in formulas. Choose another name.`);
    if (this.own.has(name)) field.fail(`"${name}" is already a coordinate or a defined name. Choose another name.`);
    this.own.add(name);
    this.scope.set(name, read());
  }

  private table(field: Field): Formula {
    const file = field.allow(["table", "columns", "along", "decimal", "beyond"]).require("table", "curve.csv");
    const name = file.text("the name of a file");
    const along = this.axes.length > 1 ? field.require("along", this.axes[0]) : field.get("along");
    const axis = along ? this.variables.indexOf(along.text("a coordinate")) : 0;
    if (axis < 0) along!.expected(`one of ${this.variables.join(", ")}`);
    const columns = field
      .get("columns")
      ?.list("the coordinate's column and the value's, as in [1, 3]", 2)
      .map((column) => column.text("a column's number or header"));
    const decimal = field.get("decimal")?.keyword(["point", "comma"]);
    const [knots, values] = file.within(
      () =>
        readTable(this.readFile(name, fileLimits.tableBytes), name, {
          columns,
          decimal,
          coordinate: this.variables[axis],
        }),
      "",
    );
    const spline = cubicSpline(knots, values);
    const held = {
      knots,
      at: (x: number): number => spline.at(Math.min(Math.max(x, knots[0]), knots[knots.length - 1])),
    };
    const beyond = field.get("beyond")?.keyword(["constant"]);
    if (!beyond) this.tables.push({ field: file, axis, knots });
    return { value: fromReal(interpolation(beyond ? held : spline, this.coordinates[axis])), mentions: 1 << axis };
  }
}
