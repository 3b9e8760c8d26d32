/** Keys that lead from a call's arguments to a value, such as `["equation", "potential", 0, 1]`. */
export type InputPath = readonly (string | number)[];

/** The input is wrong or past a limit. The message names the cause, the place and the likely mend. */
export class InputError extends Error {
  override name = "InputError";
  /** Where the offending value stands; empty when no one value is at fault. */
  readonly path: InputPath;

  constructor(message: string, path: InputPath = []) {
    super(message);
    this.path = path;
  }
}

/** The input is well formed, but solving it would pass a limit on size or memory. */
export class LimitError extends InputError {
  override name = "LimitError";
}

/** An iteration did not reach an answer that can be vouched for. */
export class ConvergenceError extends Error {
  override name = "ConvergenceError";
}

/** Returns `value` if it is a whole number from `least` to `most`, and throws otherwise. */
export function wholeNumber(value: unknown, name: string, least: number, most = Infinity, path?: InputPath): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${name} must be a whole number ${range}, but it is ${String(value)}.`, path);
}

/** A number with six digits at most, for a message. */
export const brief = (value: number): string => String(Number(value.toPrecision(6)));

/** A text in quotes, cut short if it is long, for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 70 ? `${text.slice(0, 67)}...` : text);
