/** The form of a key of a problem file, as JSON Schema (draft 7). */
export interface Key {
  readonly description?: string;
  readonly [keyword: string]: unknown;
}

export type Keys = Readonly<Record<string, Key>>;

/** A number, or a formula. */
export const formula = (description?: string): Key => ({ description, type: ["number", "string"] });

export const text = (description?: string): Key => ({ description, type: "string" });

export const flag = (description?: string): Key => ({ description, type: "boolean" });

export const choice = (description: string | undefined, words: readonly (string | number)[]): Key => ({
  description,
  enum: words,
});

export const list = (description?: string, items: Key = formula(), length?: number): Key => ({
  description,
  type: "array",
  items,
  minItems: length,
  maxItems: length,
});

/** A fixed set of keys. */
export const group = (description: string | undefined, properties: Keys): Key => ({
  description,
  type: "object",
  properties,
  additionalProperties: false,
});

/** Keys that the user names. */
export const named = (description: string, entry: Key = formula()): Key => ({
  description,
  type: "object",
  additionalProperties: entry,
});

export const either = (description: string | undefined, ...forms: Key[]): Key => ({ description, anyOf: forms });

/** One value, a list of them, or an even range. */
export const values = (description?: string): Key =>
  either(
    description,
    formula(),
    list(),
    group(undefined, {
      from: formula("The first value."),
      to: formula("The last value."),
      points: formula("How many values."),
      spacing: choice("Default: even.", ["even", "geometric"]),
    }),
  );
