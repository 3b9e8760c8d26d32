import type { FileValue } from "./value.ts";

/** The most values in a range, and the most places at which a solve is asked for curves or the like. */
export const [MOST_POINTS, MOST_PLACES] = [100_000, 10_000];

/** A list, or `{ from, to, points }` with both ends included. */
export function readSeries(field: FileValue): number[] {
  if (!field.isMap) return field.numbers("a list such as [1, 2, 5], or { from: 1, to: 5, points: 9 }");
  field.allow(["from", "to", "points", "spacing"], (key) =>
    key === "step" ? 'Give the number of "points" instead.' : undefined,
  );
  const [from, to] = [field.require("from", "1"), field.require("to", "5")].map((end) => end.number());
  const last = field.require("points", "9").whole(2, MOST_POINTS) - 1;
  const isGeometric = field.optional("spacing")?.keyword(["even", "geometric"]) === "geometric";
  if (isGeometric && Math.sign(from) * Math.sign(to) <= 0)
    field.fail(`${field.name} has geometric spacing, so its ends must have one sign, but they are ${from} and ${to}.`);
  const inside = (k: number): number =>
    isGeometric ? from * (to / from) ** (k / last) : (from * (last - k) + to * k) / last;
  // Fifteen digits make the third tenth 0.3, as one would type it.
  const values = Array.from({ length: last - 1 }, (_, k) => Number(inside(k + 1).toPrecision(15)) + 0);
  if (!values.every(Number.isFinite)) field.fail(`The ends of ${field.name} are too far apart. Use other units.`);
  return [from, ...values, to];
}
