import { range } from "@kantor/base";
import type { Path } from "../result/figure.ts";

export type Interval = readonly [from: number, to: number];

/** The least and the greatest of the finite values; [Infinity, -Infinity] if there is none. */
export function extent(values: ArrayLike<number>): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) [low, high] = [Math.min(low, values[k]), Math.max(high, values[k])];
  }
  return [low, high];
}

export const evenly = ([from, to]: Interval, count: number): number[] =>
  range(count).map((k) => (k === count - 1 ? to : from + (k * (to - from)) / (count - 1)));

/** At most `most` of the items, evenly spread, with the first and the last among them. */
export const spread = <T>(items: readonly T[], most: number): readonly T[] =>
  items.length <= most ? items : evenly([0, items.length - 1], most).map((k) => items[Math.round(k)]);

/** One path, with the pen lifted between the pieces. */
export const joinPaths = (pieces: readonly Path[]): Path => ({
  x: pieces.flatMap(({ x }) => [...x, NaN]),
  y: pieces.flatMap(({ y }) => [...y, NaN]),
});

/** Phases that are known up to π, with the pen lifted where they wrap round. */
export function breakAtWraps<T extends Path & { readonly errors?: readonly number[] }>(series: T): T {
  const wraps = (k: number): boolean => Math.abs(series.y[k] - series.y[k - 1]) > Math.PI / 2;
  const broken = (values: readonly number[]): number[] => values.flatMap((v, k) => (wraps(k) ? [NaN, v] : [v]));
  return { ...series, x: broken(series.x), y: broken(series.y), errors: series.errors && broken(series.errors) };
}

/** Links directed steps into closed loops, each of which ends where it starts. `next` is used up. */
export function loopsOf(next: Map<number, number[]>): number[][] {
  const loops: number[][] = [];
  for (const [start, onward] of next) {
    while (onward.length > 0) {
      const loop = [start];
      do loop.push(next.get(loop.at(-1)!)?.pop() ?? start);
      while (loop.at(-1) !== start);
      loops.push(loop);
    }
  }
  return loops;
}

/** A number for a legend. */
export const brief = (value: number, digits = 6): string =>
  String(Number(value.toPrecision(digits))).replace(/^-/, "−");
