import { brief, InputError, LimitError, limits } from "@kantor/base";
import type { Window } from "../solve/eigen.ts";
import type { LineScan } from "./scan.ts";
import { phaseAt, type WkbProfile } from "./wkb.ts";

/** Whether the phase at the threshold still grows at the far end of the scan, as for a Coulomb tail. */
function accumulates({ samples, floors, distances }: WkbProfile, threshold: number, open: readonly boolean[]): boolean {
  return open.some((isOpen, end) => {
    const strength = (i: number): number => (threshold - floors[i]) * samples[i].ratio * distances[i] ** 2;
    // Next to a threshold other than 0 the tail is lost in round-off, so it is judged where it is last seen.
    const seen = (i: number): boolean => Math.abs(samples[i].potential - threshold) > 1e-11 * Math.abs(threshold);
    const outward = samples.map((_, i) => (end ? i : samples.length - 1 - i)).filter(seen);
    const last = outward.at(-1)!;
    const earlier = outward.findLast((i) => distances[i] < distances[last] / 30);
    if (!isOpen || earlier === undefined || !(strength(last) > 1e-3 && strength(earlier) > 1e-3)) return false;
    const faded =
      Math.abs(samples[last].potential - threshold) <
      1e-6 * Math.abs(samples[earlier].potential - threshold + threshold * 1e3);
    return strength(last) > 0.9 * strength(earlier) && (threshold === 0 ? distances[last] > 1e25 : faded);
  });
}

export function endlessLevels(threshold: number, { below }: Window): InputError {
  const mend = "Ask for a number of levels, or for those below a lower value.";
  return new InputError(`Infinitely many bound levels crowd below the continuum at ${brief(threshold)}. ${mend}`, [
    below === undefined ? "near" : "below",
  ]);
}

/** Refuses a window on a line that holds no end of levels. */
export function checkWindow(
  { below, near, count }: Window,
  { wkb, threshold, ceiling, energy }: LineScan,
  range: readonly number[],
): void {
  const key = below === undefined ? "near" : "below";
  const edge = below ?? near;
  if (edge === undefined) return;
  if (
    edge >= ceiling &&
    accumulates(
      wkb,
      threshold,
      range.map((end) => !Number.isFinite(end)),
    )
  ) {
    throw endlessLevels(threshold, { below });
  }
  const levels = phaseAt(wkb, energy) / Math.PI;
  if (levels > (count ? 1e5 : 1.2 * limits.levels)) {
    const most = count ? 1e5 : limits.levels;
    throw new LimitError(
      `About ${levels.toPrecision(2)} levels lie below ${brief(edge)}, and the limit is ${most}. Lower the value.`,
      [key],
    );
  }
}
