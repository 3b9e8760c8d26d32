// Where the next shift goes. These are heuristics: they change the cost of a search, and never its answer.
import { ascending, type Interval } from "./slices.ts";

/** Eigenvalues that are sought at one shift. For more, a new factorisation costs less than a longer basis. */
export const PER_SHIFT = 40;
/** A confirming count is taken this fraction of `distanceToShift` from the last eigenvalue, if no other is in between. */
export const CLEARANCE = 1e-4;
/** A shift stands this share of the local spacing from an estimate, so that it is near an eigenvalue but not on one. */
const OFFSET = 0.3;
/** A shift above the targets stays in the nearer half of the way to the next eigenvalue. */
const NEARER_HALF = 0.45;
/** Estimates are taken for one multiple eigenvalue within these shares of their whole range, and of their own size. */
const [SAME_IN_RANGE, SAME_IN_SIZE] = [1e-3, 1e-6];
/** A slice whose ends differ by more than this factor is bisected in the exponent. */
const WIDE_RATIO = 8;
const GOLDEN_SECTION = 0.618;

/** The mean step between the last five of ascending values. */
function recentSpacing(values: number[]): number {
  const recent = values.slice(-5);
  return (recent.at(-1)! - recent[0]) / (recent.length - 1);
}

/** Ascending estimates, continued evenly to `total` of them if only a few are lacking. */
export function extrapolate(estimates: number[], total: number): number[] {
  const lacking = total - estimates.length;
  if (lacking <= 0 || lacking >= estimates.length) return estimates;
  const spacing = recentSpacing(estimates);
  return estimates.concat(Array.from({ length: lacking }, (_, i) => estimates.at(-1)! + (i + 1) * spacing));
}

/**
 * A shift just above the ascending `targets`, where one factorisation both finds and counts them. They estimate missing
 * eigenvalues under `high`; `others` are all further values that are known, and `scale` is a typical spacing.
 */
export function shiftAbove(targets: number[], others: number[], high: number, scale: number | undefined): number {
  const last = targets.at(-1)!;
  const known = [...others.filter((value) => value < last), ...targets].sort(ascending);
  const distinct = (value: number): boolean => Math.abs(value - last) > SAME_IN_RANGE * (last - known[0]);
  const previous = known.findLast(distinct);
  const spacing =
    previous === undefined
      ? (scale ?? (OFFSET * Math.abs(last) || 1))
      : Math.max(last - previous, recentSpacing(known));
  const next = Math.min(high, ...others.filter((value) => value > last && distinct(value)));
  return last + Math.min(OFFSET * spacing, NEARER_HALF * (next - last));
}

/** Likewise, a shift in the midst of the first targets, which lie over `low`. */
export function shiftAmong(targets: number[], others: number[], low: number, scale: number | undefined): number {
  const index = Math.min(targets.length - 1, PER_SHIFT) >> 1;
  // Far Ritz values are too sparse, so the density of the eigenvalues just passed limits the stride.
  const passed = others.filter((value) => value < targets[0]).slice(-PER_SHIFT / 2);
  const stride = passed.length === PER_SHIFT / 2 ? targets[0] - passed[0] : Infinity;
  const middle = targets.slice(0, index + 1).findLast((value) => value - targets[0] <= stride) ?? targets[0];
  const distances = [...targets, ...others]
    .map((value) => Math.abs(value - middle))
    .filter((distance) => distance > SAME_IN_SIZE * Math.abs(middle));
  const room = Math.min(middle - low, ...distances);
  return middle - OFFSET * (room < Infinity ? room : (scale ?? (Math.abs(middle) || 1)));
}

/**
 * A shift that bisects a slice, from its ends alone. Into an infinite slice it steps by a multiple of `stride`. That
 * multiple is squared with each of the `failures`, since eigenvalues may crowd at zero or lie decades apart.
 */
export function bisectingShift({ low, high }: Interval, stride: () => number, failures: number): number {
  if (low < 0 && high > 0) return 0;
  const growth = 2 ** Math.min(2 ** failures, 32);
  if (low === -Infinity) return high - stride() * growth;
  if (high === Infinity) return low + stride() * growth;
  const sign = high > 0 ? 1 : -1;
  const [small, large] = [Math.abs(low), Math.abs(high)].sort(ascending);
  if (small === 0) return sign * (large / growth);
  if (large > WIDE_RATIO * small) return sign * Math.sqrt(small) * Math.sqrt(large);
  // A share from 0.35 to 0.65 that never repeats, so that a shift which taught nothing is not tried again.
  const share = 0.35 + 0.3 * ((0.6 + GOLDEN_SECTION * failures) % 1);
  return sign * (small + share * (large - small));
}
