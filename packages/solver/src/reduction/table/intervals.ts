import { brief, dot, InputError } from "@kantor/base";
import { distinctWithin, knownLandmarks, smallestCell } from "../../plan/axis.ts";
import { discoverLandmarks, sliceTraces } from "../../plan/slice.ts";
import type { Range } from "../../problem/domain.ts";
import type { FastSpace } from "../fast/space.ts";
import { overlaps } from "../matrices.ts";
import { fastSizes, type Split } from "../split.ts";
import type { EndKind, PanelInterval } from "./panel.ts";

const [LOW_DEGREE, HIGH_DEGREE] = [8, 16];

/** Places in a range at which the coefficients have features. */
export function slowLandmarks({ slice }: Split, range: Range): number[] {
  const found = Number.isFinite(range[1] - range[0]) ? discoverLandmarks({ ...slice, range }, ...range) : [];
  return knownLandmarks(slice.operator, slice.axis, range, found);
}

/** Throws unless the kept states span the same space on both sides of a jump. */
function checkJump(fast: FastSpace, z: number, step: number): void {
  const n = fast.count;
  const overlap = overlaps(n, fast.statesAt(z - step).block, fast.statesAt(z + step).weighted);
  if (n - dot(overlap, overlap) < 1e-10) return;
  const mend = 'Smooth the jump, reduce along another coordinate, or remove "reduce".';
  const fault = `The fast states jump at ${fast.family.along} = ${brief(z)}, so their couplings are infinite there.`;
  throw new InputError(`${fault} ${mend}`, ["along"]);
}

const smallStep = (z: number, length: number): number =>
  Math.sign(length) * Math.max(1e-13 * Math.abs(length), smallestCell(z));

/** Whether a coefficient of the fast problem grows without bound toward z, from the side of `length`. */
function isPole(split: Split, z: number, length: number): boolean {
  const step = smallStep(z, length);
  const sizes = fastSizes(split, [z + step, z + 100 * step, z + 1e-3 * length]);
  return sizes.some(([nearest, near, far]) => !(nearest <= 1.1 * near || nearest <= 2 * far));
}

/** How the coefficients behave at z, seen from the side of `length`. */
function endAt(split: Split, fast: FastSpace, z: number, length: number): EndKind {
  const step = smallStep(z, length);
  if (isPole(split, z, length)) return "pole";
  if (split.slice.range.includes(z)) return "open";
  const jumps = sliceTraces(split.slice, [z - step, z + step, z + 3 * step]).some(
    ([left, right, next]) => Math.abs(right - left) > 100 * Math.abs(next - right) + 1e-9 * Math.abs(right),
  );
  if (jumps) checkJump(fast, z, step);
  return jumps ? "open" : "closed";
}

/** The first panels of a range: cut at the landmarks, and with one pole at most. */
export function firstIntervals(split: Split, fast: FastSpace, [start, stop]: Range): PanelInterval[] {
  const cuts = [start, ...slowLandmarks(split, [start, stop]), stop];
  const ends = cuts
    .slice(1)
    .map((to, k) => [endAt(split, fast, cuts[k], to - cuts[k]), endAt(split, fast, to, cuts[k] - to)] as const);
  const [first, last] = split.slice.range.map((z, end) =>
    Number.isFinite(z) && isPole(split, z, (end ? start : stop) - z) ? z : end ? Infinity : -Infinity,
  );
  return ends.flatMap((own, k) => {
    const left = cuts[ends.findLastIndex(([end], other) => other <= k && end === "pole")] ?? first;
    const right = cuts.find((_, other) => other > k && ends[other - 1][1] === "pole") ?? last;
    const [from, to] = [cuts[k], cuts[k + 1]];
    const interval: PanelInterval = { from, to, ends: own, degree: LOW_DEGREE, poles: [left, right] };
    return own.every((end) => end === "pole") ? halves(interval, (from + to) / 2) : [interval];
  });
}

const halves = ({ from, to, ends, poles }: PanelInterval, middle: number): PanelInterval[] => [
  { from, to: middle, ends: [ends[0], "closed"], degree: LOW_DEGREE, poles },
  { from: middle, to, ends: ["closed", ends[1]], degree: LOW_DEGREE, poles },
];

/** A higher degree, whose points include the old ones, or else two parts. Nothing if the interval is too short for either. */
export function finerIntervals(interval: PanelInterval, decay: number): PanelInterval[] | undefined {
  const { from, to, ends, degree, poles } = interval;
  if (degree < HIGH_DEGREE && decay < 0.25) return [{ from, to, ends, degree: HIGH_DEGREE, poles }];
  if (to - from < 1e-9 * Math.max(Math.abs(from), Math.abs(to), 1e-90)) return undefined;
  // Beside a pole the scale of the curves is the distance from it.
  const pole = poles[Number(poles[1] - to < from - poles[0])];
  const [near, far] = [Math.abs(from - pole), Math.abs(to - pole)];
  const share = Number.isFinite(pole) ? Math.sqrt(near) / (Math.sqrt(near) + Math.sqrt(far)) : 0.5;
  const middle = from + (Math.abs(share - 0.5) < 0.05 ? 0.5 : Math.min(0.75, Math.max(0.25, share))) * (to - from);
  return distinctWithin([middle], [from, to]).length > 0 ? halves(interval, middle) : undefined;
}
