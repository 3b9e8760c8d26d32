import { InputError, suggestName, type InputPath } from "@kantor/base";
import type { Formula } from "@kantor/formula";

/** What a file holds. Every scalar is text: a number is just a short formula. */
export type Data = string | Data[] | Map<string, Data>;

/** The formulas that were read from a file, by the names of their fields. */
export type Readings = Map<string, Formula>;

export const quote = (text: string): string => JSON.stringify(text.length > 70 ? `${text.slice(0, 67)}...` : text);

/** The same error, said of another place. */
export function moved(error: InputError, message: string, path: InputPath): InputError {
  const Kind = error.constructor as typeof InputError;
  return new Kind(message, path);
}

/** A value in a problem file, with the keys that lead to it. */
export class Field {
  readonly data: Data;
  readonly path: InputPath;
  /** Shared by all fields of a file, if its formulas are to be shown. */
  readonly readings?: Readings;

  constructor(data: Data, path: InputPath = [], readings?: Readings) {
    this.data = data;
    this.path = path;
    this.readings = readings;
  }

  /** Such as `equation.potential[1][2]`; list entries count from 1, as channels do. */
  get name(): string {
    const steps = this.path.map((key) => (typeof key === "number" ? `[${key + 1}]` : `.${key}`));
    return steps.join("").slice(1) || "The file";
  }

  /** The name, and for a scalar its text too. */
  get label(): string {
    return typeof this.data === "string" ? `${this.name} ${quote(this.data)}` : this.name;
  }

  get isList(): boolean {
    return Array.isArray(this.data);
  }

  get isMap(): boolean {
    return this.data instanceof Map;
  }

  fail(message: string): never {
    throw new InputError(message, this.path);
  }

  expected(what: string): never {
    const { data } = this;
    const found =
      typeof data === "string"
        ? data
          ? quote(data)
          : "empty"
        : Array.isArray(data)
          ? `a list of ${data.length}`
          : "a set of keys";
    this.fail(`${this.name} must be ${what}, but it is ${found}.`);
  }

  /** Runs a step that knows nothing of the file, and points its errors at this field. */
  within<T>(step: () => T, prefix = `${this.label}: `): T {
    try {
      return step();
    } catch (error) {
      throw error instanceof InputError ? moved(error, prefix + error.message, [...this.path, ...error.path]) : error;
    }
  }

  text(what: string): string {
    return typeof this.data === "string" && this.data.trim() !== "" ? this.data.trim() : this.expected(what);
  }

  keyword<Word extends string>(words: readonly Word[]): Word {
    const text = this.text(`one of ${words.join(", ")}`);
    const word = words.find((known) => known.toLowerCase() === text.toLowerCase());
    return word ?? this.fail(`${this.name} cannot be ${quote(text)}. ${suggestName(text, words)}`);
  }

  list(what: string, length?: number): Field[] {
    const { data } = this;
    if (!Array.isArray(data) || data.length === 0 || data.length !== (length ?? data.length)) this.expected(what);
    return data.map((item, k) => new Field(item, [...this.path, k], this.readings));
  }

  /** The keys and their values. A key with nothing after it holds no keys. */
  entries(what: string): [string, Field][] {
    if (this.data === "") return [];
    if (!(this.data instanceof Map)) this.expected(what);
    return [...this.data].map(([key, value]) => [key, new Field(value, [...this.path, key], this.readings)]);
  }

  get(key: string): Field | undefined {
    const value = this.data instanceof Map ? this.data.get(key) : undefined;
    return value === undefined ? undefined : new Field(value, [...this.path, key], this.readings);
  }

  require(key: string, example: string): Field {
    return this.get(key) ?? this.fail(`${this.name} has no "${key}". Add it, as in "${key}: ${example}".`);
  }

  /** Refuses keys other than the known ones; `mends` has advice for keys that belong elsewhere. */
  allow(known: readonly string[], mends: ReadonlyMap<string, string> = new Map()): this {
    for (const [key, field] of this.entries(`a set of the keys ${known.join(", ")}`)) {
      if (known.includes(key)) continue;
      const punctuation = key.includes(":")
        ? "Put a space after the colon."
        : /^\d|\)/.test(key)
          ? "Decimals are written with a point, and inside { } a formula that has a comma needs quotes."
          : undefined;
      const mend = mends.get(key) ?? punctuation ?? suggestName(key, known);
      field.fail(`Unknown key ${quote(key)}${this.path.length > 0 ? ` in ${this.name}` : ""}. ${mend}`);
    }
    return this;
  }
}
