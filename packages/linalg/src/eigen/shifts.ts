import { BATCH } from "./restarted-lanczos.ts";
import type { Span } from "./slices.ts";

/** The mean step between the last few of ascending values. */
function recentSpacing(values: number[]): number {
  const recent = values.slice(-5);
  return (recent[recent.length - 1] - recent[0]) / (recent.length - 1);
}

/** Ascending estimates, continued evenly to `total` of them if only a few are lacking. */
export function extrapolate(estimates: number[], total: number): number[] {
  const lacking = total - estimates.length;
  if (lacking <= 0 || lacking >= estimates.length) return estimates;
  const spacing = recentSpacing(estimates);
  const last = estimates[estimates.length - 1];
  return estimates.concat(Array.from({ length: lacking }, (_, i) => last + (i + 1) * spacing));
}

/**
 * A shift for the ascending `targets`, which estimate levels that are missing in `gap`; `others` are all further values
 * known. With `beyond` it lies just above them, where its inertia also confirms them, and otherwise in their midst.
 */
export function aimedShift(
  targets: number[],
  others: number[],
  gap: Span,
  beyond: boolean,
  scale: number | undefined,
): number {
  const last = targets[targets.length - 1];
  if (beyond && targets.length <= BATCH) {
    const known = [...others.filter((value) => value < last), ...targets].sort((a, b) => a - b);
    const apart = (value: number): boolean => Math.abs(value - last) > 1e-3 * (last - known[0]);
    const previous = known.findLast(apart);
    const spacing =
      previous === undefined ? (scale ?? (0.3 * Math.abs(last) || 1)) : Math.max(last - previous, recentSpacing(known));
    const next = Math.min(gap.high, ...others.filter((value) => value > last && apart(value)));
    return last + Math.min(0.3 * spacing, 0.45 * (next - last));
  }
  const index = Math.min(targets.length - 1, BATCH) >> 1;
  // Far Ritz values are too sparse, so the density of the levels just passed limits the stride.
  const passed = others.filter((value) => value < targets[0]).slice(-BATCH / 2);
  const stride = passed.length === BATCH / 2 ? targets[0] - passed[0] : Infinity;
  const middle = targets.slice(0, index + 1).findLast((value) => value - targets[0] <= stride) ?? targets[0];
  const apart = [...targets, ...others]
    .map((value) => Math.abs(value - middle))
    .filter((distance) => distance > 1e-6 * Math.abs(middle));
  const room = Math.min(middle - gap.low, ...apart);
  return middle - 0.3 * (room < Infinity ? room : (scale ?? (Math.abs(middle) || 1)));
}

/** A shift from the ends of a gap alone. Levels may crowd at zero or lie decades apart, so it bisects exponents too. */
export function blindShift({ low, high }: Span, stride: () => number, boldness: number): number {
  if (low < 0 && high > 0) return 0;
  const growth = 2 ** Math.min(2 ** boldness, 32);
  if (low === -Infinity) return high - stride() * growth;
  if (high === Infinity) return low + stride() * growth;
  const small = Math.min(Math.abs(low), Math.abs(high));
  const large = Math.max(Math.abs(low), Math.abs(high));
  // An uneven share that varies, so that a shift which taught nothing is not tried again.
  const share = 0.35 + 0.3 * ((0.6 + 0.618 * boldness) % 1);
  const size =
    small === 0
      ? large / growth
      : large > 8 * small
        ? Math.sqrt(small) * Math.sqrt(large)
        : small + share * (large - small);
  return high > 0 ? size : -size;
}
