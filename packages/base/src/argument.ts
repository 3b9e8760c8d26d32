import { InputError, wholeNumber, type InputPath } from "./errors.ts";
import { suggestName } from "./suggest.ts";

/** A value from the caller, not yet trusted, with the keys that lead to it. */
export class Argument {
  readonly value: unknown;
  readonly path: InputPath;

  constructor(value: unknown, path: InputPath = []) {
    this.value = value;
    this.path = path;
  }

  get name(): string {
    const steps = this.path.map((key) => (typeof key === "number" ? `[${key + 1}]` : `.${key}`));
    return steps.join("").slice(1) || "The argument";
  }

  fail(message: string): never {
    throw new InputError(message, this.path);
  }

  expected(what: string): never {
    const found = this.value === undefined ? "missing" : typeof this.value === "number" ? this.value : undefined;
    this.fail(`${this.name} must be ${what}, but it is ${found ?? JSON.stringify(this.value)?.slice(0, 60)}.`);
  }

  /** Refuses all but an object with no other keys than these. */
  allow(known: readonly string[]): this {
    const { value } = this;
    if (typeof value !== "object" || !value || Array.isArray(value))
      this.expected(`a set of the keys ${known.join(", ")}`);
    for (const [key, entry] of Object.entries(value))
      if (entry !== undefined && !known.includes(key))
        this.at(key).fail(`Unknown key "${this.at(key).name}". ${suggestName(key, known)}`);
    return this;
  }

  at(key: string): Argument {
    return new Argument((this.value as Record<string, unknown>)[key], [...this.path, key]);
  }

  optional(key: string): Argument | undefined {
    return this.at(key).value === undefined ? undefined : this.at(key);
  }

  list(what: string, length?: number): Argument[] {
    const { value } = this;
    if (!Array.isArray(value) || value.length !== (length ?? value.length)) this.expected(what);
    return Array.from(value, (item, k) => new Argument(item, [...this.path, k]));
  }

  number(least: number, most: number): number {
    const { value } = this;
    return typeof value === "number" && value >= least && value <= most
      ? value
      : this.expected(`a number from ${least} to ${most}`);
  }

  whole(least: number, most: number): number {
    return wholeNumber(this.value ?? "missing", this.name, least, most, this.path);
  }

  keyword(words: readonly string[]): void {
    if (!words.includes(this.value as string)) this.expected(`one of ${words.join(", ")}`);
  }
}
