import { InputError } from "@kantor/base";
import { limitOf, thresholdAt, unboundedBelow } from "../../plan/asymptote.ts";
import { scanSlice } from "../../plan/slice.ts";
import type { Range } from "../../problem/domain.ts";
import { solveEigen } from "../../problem/eigen.ts";
import { readTask } from "../../problem/task.ts";
import { kineticAt, type Split } from "../split.ts";
import { slowLandmarks } from "../table/intervals.ts";
import type { ReducedEigenOptions } from "../types.ts";

/** What the lowest curve shows of a slow range with an infinite end. */
export interface Asymptotics {
  /** The finite range to begin with. */
  readonly range: Range;
  /** The start of the continuum; Infinity if there is none. */
  readonly threshold: number;
  /** The lowest curve far out, which may have wells of its own. */
  readonly farCurve: readonly { z: number; lowest: number }[];
}

function lowestCurve(split: Split, z: number, tolerance: number): number {
  const { values, threshold } = solveEigen(split.domain, split.at(z), { count: 1, tolerance });
  return values[0] ?? threshold ?? NaN;
}

/** The distance over which the lowest curve changes by the kinetic energy of that distance, apart from any 1/t² part. */
function lengthScale(split: Split, anchor: number, sign: number): number {
  const strength = (length: number): number => {
    const [near, far] = [length / 2, length].map((t) => {
      const z = anchor + sign * t;
      return (lowestCurve(split, z, 1e-4) * t * t) / kineticAt(split, z);
    });
    return Math.abs(far - near) - 1e-3 * Math.abs(near);
  };
  let length = Math.max(1, 1e-6 * Math.abs(anchor));
  if (strength(length) < 1) {
    for (let k = 0; k < 12; k++) if (!(strength((length *= 4)) < 1)) return length;
    return length / 4 ** 12;
  }
  for (let k = 0; k < 40 && length > 1e-6 * Math.abs(anchor) && !(strength(length / 4) < 1); k++) length /= 4;
  return length;
}

/** What the slow weight and stiffness alone add to the threshold at an end. */
function confinement({ along, weight, stiffness, slice: { range } }: Split, end: number): number {
  const { operator, inside } = readTask("eigen", { [along]: range }, { weight, stiffness }, {}, []);
  const slice = { operator, axis: 0, base: inside, range };
  return thresholdAt(slice, scanSlice(slice, Number.isFinite(range[1 - end]) ? [] : [0]).at(-end)!.x);
}

/** Follows the lowest curve outward from `anchor` until its limit shows. */
function followCurve(split: Split, anchor: number, step: number, tolerance: number): Omit<Asymptotics, "range"> {
  const onLine = split.axes.length === 2;
  const accuracy = onLine ? Math.min(tolerance, 1e-10) : Math.max(tolerance, 1e-6);
  const farCurve: { z: number; lowest: number }[] = [];
  for (let k = 0; k < (onLine ? 18 : 9); k++) {
    const z = anchor + step * 2 ** k;
    const lowest = lowestCurve(split, z, accuracy);
    if (!Number.isFinite(lowest)) break;
    farCurve.push({ z, lowest });
    const last = farCurve.slice(-4).map((point) => point.lowest);
    if (k > 4 && last.every((value) => Math.abs(value - lowest) <= 2 * accuracy * Math.abs(lowest)))
      return { threshold: lowest, farCurve };
    if (k > 6 && Math.abs(limitOf(farCurve.map((point) => point.lowest))) === Infinity) break;
  }
  return { threshold: farCurve.length > 2 ? limitOf(farCurve.map(({ lowest }) => lowest)) : NaN, farCurve };
}

export function findAsymptotics(
  split: Split,
  tolerance: number,
  { threshold: given, range: first }: Pick<ReducedEigenOptions, "threshold" | "range">,
): Asymptotics {
  const { range } = split.slice;
  if (Number.isFinite(range[1] - range[0])) return { range, threshold: Infinity, farCurve: [] };
  const marks = [...range.filter(Number.isFinite), ...slowLandmarks(split, range)];
  const ends = [0, 1].map((end) => {
    if (Number.isFinite(range[end])) return { cut: range[end], threshold: Infinity, farCurve: [] };
    const [anchor, sign] = [marks.length > 0 ? (end ? Math.max : Math.min)(...marks) : 0, end ? 1 : -1];
    const step = sign * (first ? (first[1] - first[0]) / 4 : lengthScale(split, anchor, sign));
    const cut = first?.[end] ?? anchor + 4 * step;
    if (given !== undefined) return { cut, threshold: given, farCurve: [] };
    const lift = confinement(split, end);
    const { threshold, farCurve } =
      lift === Infinity ? { threshold: 0, farCurve: [] } : followCurve(split, anchor, step, tolerance);
    const toward = `toward ${split.along} = ${end ? "inf" : "-inf"}`;
    if (threshold === -Infinity) throw unboundedBelow(toward);
    const fault = `The lowest curve does not settle ${toward}, so levels cannot be told from the continuum.`;
    if (Number.isNaN(threshold + lift))
      throw new InputError(`${fault} Give ${split.along} a finite range.`, ["domain", split.along]);
    const lifted = farCurve.map(({ z, lowest }) => ({ z, lowest: lowest + lift }));
    return { cut, threshold: threshold + lift, farCurve: lifted };
  });
  return {
    range: [ends[0].cut, ends[1].cut],
    threshold: Math.min(ends[0].threshold, ends[1].threshold),
    farCurve: ends.flatMap(({ farCurve }) => farCurve),
  };
}
