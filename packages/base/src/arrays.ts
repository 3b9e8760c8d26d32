import { InputError } from "./errors.ts";

/** 0, 1, ..., length - 1 */
export function range(length: number): number[] {
  const numbers: number[] = [];
  for (let i = 0; i + 1 <= length; i++) numbers.push(i);
  return numbers;
}

/** The sum of the numbers; 0 if there is none. */
export const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** Σ a[i] b[i] over the entries of `a`. `b` may be longer. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (!(b.length >= a.length))
    throw new InputError(`A dot product got vectors of ${a.length} and ${b.length} entries.`);
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The largest absolute value; 0 if there is none. */
export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}

/** The distinct orderings of `values`, in lexicographic order of their first places. */
export function permutations(values: readonly number[]): number[][] {
  if (values.length <= 1) return [[...values]];
  return [...new Set(values)].flatMap((first) =>
    permutations(values.toSpliced(values.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}
