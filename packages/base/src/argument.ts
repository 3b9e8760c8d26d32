import { InputError, quote, wholeNumber, type InputPath } from "./errors.ts";
import { suggestName } from "./suggest.ts";

function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return value === "" ? "empty" : quote(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  return typeof value === "object" && value !== null ? "a set of keys" : String(value);
}

/**
 * A value from the caller, not yet trusted, with the keys that lead to it. Each method that reads it throws an
 * InputError that names the place, what was expected and what was found.
 */
export class Argument {
  /** As it was given. */
  readonly value: unknown;
  /** The keys that lead to it. */
  readonly path: InputPath;

  constructor(value: unknown, path: InputPath = []) {
    this.value = value;
    this.path = path;
  }

  /** Such as `equation.potential[1][2]`. List entries count from 1, as channels do. */
  get name(): string {
    const steps = this.path.map((key) => (typeof key === "number" ? `[${key + 1}]` : `.${key}`));
    return steps.join("").slice(1) || "The argument";
  }

  /** Throws an InputError that points at this value. */
  fail(message: string): never {
    throw new InputError(message, this.path);
  }

  /** Refuses the value for not being `what`, such as "a positive length". `advice` is a further sentence. */
  expected(what: string, advice = ""): never {
    this.fail(`${this.name} must be ${what}, but it is ${describe(this.value)}. ${advice}`.trimEnd());
  }

  /** The value under a key, which may be missing. */
  at(key: string): this {
    return this.child((this.value as Record<string, unknown> | undefined)?.[key], key);
  }

  /** The value under a key, if there is one. */
  optional(key: string): this | undefined {
    const entry = this.at(key);
    return entry.value === undefined ? undefined : entry;
  }

  /** The keys of a set with their values. Anything else is refused for not being `what`. */
  entries(what = "a set of keys"): [key: string, value: this][] {
    const { value } = this;
    if (typeof value !== "object" || !value || Array.isArray(value)) this.expected(what);
    return Object.entries(value).map(([key, entry]) => [key, this.child(entry, key)]);
  }

  /** Refuses all but a set with no other keys than `known`. `advise` may say where an unknown key belongs. */
  allow(known: readonly string[], advise?: (key: string) => string | undefined): this {
    for (const [key, entry] of this.entries(`a set of the keys ${known.join(", ")}`)) {
      if (entry.value === undefined || known.includes(key)) continue;
      const place = this.path.length > 0 ? ` in ${this.name}` : "";
      entry.fail(`Unknown key ${quote(key)}${place}. ${advise?.(key) ?? suggestName(key, known)}`);
    }
    return this;
  }

  /** The entries of a list, which must have `length` of them if that is given. */
  list(what: string, length?: number): this[] {
    const { value } = this;
    if (!Array.isArray(value) || value.length !== (length ?? value.length)) this.expected(what);
    return Array.from(value, (item, k) => this.child(item, k));
  }

  /** A number from `least` to `most`. */
  number(least: number, most: number): number {
    return this.between(this.value, least, most);
  }

  /** Any number but NaN and the infinities. */
  finite(): number {
    return Number.isFinite(this.value) ? (this.value as number) : this.expected("a finite number");
  }

  /** A finite number above 0. */
  positive(): number {
    const value = this.finite();
    return value > 0 ? value : this.expected("a positive number");
  }

  /** A whole number from `least` to `most`. */
  whole(least: number, most = Infinity): number {
    return wholeNumber(this.value ?? "missing", this.name, least, most, this.path);
  }

  /** One of `words`. `advice` is a sentence for a value that is near none of them. */
  keyword<Word extends string>(words: readonly Word[], advice?: string): Word {
    const { value } = this;
    if (words.includes(value as Word)) return value as Word;
    const suggestion = typeof value === "string" ? suggestName(value, words) : "";
    return this.expected(`one of ${words.join(", ")}`, suggestion.startsWith("Did you mean") ? suggestion : advice);
  }

  protected between(value: unknown, least: number, most: number): number {
    if (typeof value === "number" && value >= least && value <= most) return value;
    return this.expected(most === Infinity ? `a number of at least ${least}` : `a number from ${least} to ${most}`);
  }

  /** A subclass overrides this, so that the parts of a value are read in the same way as the whole. */
  protected child(value: unknown, key: string | number): this {
    return new Argument(value, [...this.path, key]) as this;
  }
}
