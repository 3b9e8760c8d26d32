import { range } from "@kantor/base";

export const mapValues = <Key, From, To>(
  map: Iterable<[Key, From]>,
  change: (value: From, key: Key) => To,
): Map<Key, To> => new Map(Array.from(map, ([key, value]) => [key, change(value, key)]));

/** The distinct numbers, ascending. */
export const sortedSet = (numbers: Iterable<number>): Int32Array => Int32Array.from(new Set(numbers)).sort();

/** Whether `value` is an array or a typed array. */
export const isList = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);

/** Computes once for each object, and lets the result go with the object. */
export function cached<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new WeakMap<Key, Value>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined) values.set(key, (value = compute(key)));
    return value;
  };
}

/** All subsets of `size` of the numbers from `first` to `count - 1`, in lexicographic order. */
export function subsets(count: number, size: number, first = 0): number[][] {
  if (size === 0) return [[]];
  return range(Math.max(0, count - first)).flatMap((i) =>
    subsets(count, size - 1, first + i + 1).map((rest) => [first + i, ...rest]),
  );
}

/** All index tuples below `sizes`, the first index running fastest. */
export function tuples(sizes: readonly number[]): number[][] {
  return sizes.reduce<number[][]>((all, size) => range(size).flatMap((i) => all.map((tuple) => [...tuple, i])), [[]]);
}
