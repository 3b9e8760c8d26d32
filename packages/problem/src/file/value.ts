import { Argument, InputError, quote, wholeNumber, type InputPath } from "@kantor/base";
import { domainFault, INDICES, isReal, toReal, type Formula } from "@kantor/formula";
import type { BatchCoefficient } from "@kantor/solver";
import { batchCoefficient } from "../formula/coefficient.ts";
import type { Names } from "./names.ts";
import { readSeries } from "./series.ts";

/** What a file holds. Every scalar is text: a number is just a short formula. */
export type Data = string | Data[] | Map<string, Data>;

/** The formulas that were read from a file, by the names of their places. */
export type Readings = Map<string, Formula>;

/** The same error, said of another place. */
export function moved(error: InputError, message: string, path: InputPath): InputError {
  const Kind = error.constructor as typeof InputError;
  return new Kind(message, path);
}

/** Advice for a key that YAML has made of a slip in punctuation. */
export function punctuationAdvice(key: string): string | undefined {
  if (key.includes(":")) return "Put a space after the colon.";
  if (/^\d|\)/.test(key))
    return "Decimals are written with a point, and inside { } a formula that has a comma needs quotes.";
}

/** A value in a problem file. Any number in it may be a formula, and a refusal names its line. */
export class FileValue extends Argument {
  /** @internal What its formulas may use. It is set once the kind of problem is known. */
  readonly names: Names;
  /** @internal Shared by all values of a file, if its formulas are to be shown. */
  readonly readings?: Readings;

  /** @internal */
  constructor(value: Data | undefined, path: InputPath = [], readings?: Readings, names?: Names) {
    super(value, path);
    [this.readings, this.names] = [readings, names!];
  }

  override get name(): string {
    return this.path.length > 0 ? super.name : "The file";
  }

  /** The name, and for a scalar its text too. */
  get label(): string {
    return typeof this.value === "string" ? `${this.name} ${quote(this.value)}` : this.name;
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  /** Whether it is a set of keys. */
  get isMap(): boolean {
    return this.value instanceof Map;
  }

  /** @internal The entries of a list or a set, or none. */
  get children(): this[] {
    return this.isList ? super.list("") : this.isMap ? this.entries().map(([, entry]) => entry) : [];
  }

  /** @internal */
  withNames(names: Names): FileValue {
    return new FileValue(this.value as Data, this.path, this.readings, names);
  }

  /** Runs a step that knows nothing of the file, and points its errors at this value. */
  within<T>(step: () => T, prefix = `${this.label}: `): T {
    try {
      return step();
    } catch (error) {
      throw error instanceof InputError ? moved(error, prefix + error.message, [...this.path, ...error.path]) : error;
    }
  }

  override at(key: string): this {
    return this.child(this.value instanceof Map ? this.value.get(key) : undefined, key);
  }

  /** The value under a key. If there is none, the message shows `example` as one to write. */
  require(key: string, example: string): this {
    return this.optional(key) ?? this.fail(`${this.name} has no "${key}". Add it, as in "${key}: ${example}".`);
  }

  /** The keys of a set with their values. A key with nothing after it is an empty set. */
  override entries(what = "a set of keys"): [key: string, value: this][] {
    if (this.value === "") return [];
    if (!(this.value instanceof Map)) this.expected(what);
    return [...this.value].map(([key, value]) => [key, this.child(value, key)]);
  }

  override allow(known: readonly string[], advise?: (key: string) => string | undefined): this {
    return super.allow(known, (key) => advise?.(key) ?? punctuationAdvice(key));
  }

  /** @internal A set of the `known` keys, with each that is there read in one way. */
  each<T>(known: readonly string[], read: (entry: this) => T): Record<string, T> {
    const entries = this.allow(known).entries();
    return Object.fromEntries(entries.map(([key, entry]) => [key, read(entry)]));
  }

  /** The entries of a list that is not empty, and has `length` of them if that is given. */
  override list(what: string, length?: number): this[] {
    const entries = super.list(what, length);
    return entries.length > 0 ? entries : this.expected(what);
  }

  /** The text of a scalar. Anything else is refused for not being `what`. */
  text(what: string): string {
    return typeof this.value === "string" && this.value.trim() !== "" ? this.value.trim() : this.expected(what);
  }

  /** One of `words`, written in either letter case. */
  override keyword<Word extends string>(words: readonly Word[], advice?: string): Word {
    const text = typeof this.value === "string" ? this.value.trim().toLowerCase() : "";
    return words.find((word) => word.toLowerCase() === text) ?? super.keyword(words, advice);
  }

  /** A real number from `least` to `most`. */
  override number(least = -Infinity, most = Infinity): number {
    return this.between(this.finite(), least, most);
  }

  override finite(): number {
    const value = this.bound();
    if (!Number.isFinite(value)) this.fail(`${this.label} must be a finite number, but it comes to ${value}.`);
    return value;
  }

  override whole(least: number, most = Infinity): number {
    return wholeNumber(this.number(), this.name, least, most, this.path);
  }

  /** A real number that may be infinite, such as an end of a range. */
  bound(): number {
    this.text("a number");
    const [value, time] = [toReal(this.names.formula(this).value), this.names.hasTime ? "the time, " : ""];
    if (value.variables !== 0)
      this.fail(`${this.label} must be a constant, but it depends on ${time}a coordinate or a channel number.`);
    const cause = domainFault(value);
    if (cause) this.fail(`${this.label} is not real: it takes ${cause}.`);
    if (Number.isNaN(value.value)) this.fail(`${this.label} must be a finite number, but it comes to NaN.`);
    return value.value;
  }

  /** A list of numbers, which must have `length` of them if that is given. */
  numbers(what = "a list of numbers", length?: number): number[] {
    return this.list(what, length).map((entry) => entry.number());
  }

  /** A list with a number for each coordinate. */
  point(): number[] {
    return this.numbers(`a point [${this.names.axes.join(", ")}]`, this.names.axes.length);
  }

  /** A list of numbers, or `{ from, to, points }` with both ends included. There may be `most` of them. */
  series(most = Infinity): number[] {
    const values = readSeries(this);
    return values.length > most ? this.fail(`${this.name} has ${values.length} values; the limit is ${most}.`) : values;
  }

  /** A real formula in the coordinates, or a table, as a coefficient that the solvers take. */
  coefficient(): BatchCoefficient {
    const { axes } = this.names;
    const { value, mentions } = this.names.formula(this);
    if (mentions & INDICES || !isReal(value))
      this.fail(`${this.label} must be a real formula in ${axes.join(", ") || "constants"}.`);
    return batchCoefficient([{ expression: value[0], label: this.label, path: this.path }], [], axes);
  }

  /** The same as a function of the coordinates. It refuses a point beyond the end of a table. */
  toFunction(): (...point: number[]) => number {
    const [coefficient, target] = [this.coefficient(), new Float64Array(1)];
    return (...point) => {
      this.names.checkTables(point, point);
      coefficient.evaluate(Float64Array.from(point), 1, target);
      return target[0];
    };
  }

  protected override child(value: unknown, key: string | number): this {
    return new FileValue(value as Data, [...this.path, key], this.readings, this.names) as this;
  }
}
