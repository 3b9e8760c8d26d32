import { brief, InputError } from "@kantor/base";
import { LONGEST, sliceSamples, type Slice } from "./slice.ts";
import type { WkbProfile } from "./wkb.ts";

/** The limit of values at geometrically growing distances: a number, ±Infinity, or NaN if they do not settle. */
export function limitOf(values: readonly number[]): number {
  const last = values.at(-1)!;
  const steps = values.slice(-8).flatMap((value, i, tail) => (i > 0 ? [value - tail[i - 1]] : []));
  const [step, before] = [steps.at(-1) ?? 0, steps.at(-2) ?? 0];
  if (Math.abs(step) <= 1e-14 * Math.abs(last)) return last;
  if (steps.slice(-5).every((other) => other * step > 0)) {
    if (Math.abs(step) > 0.95 * Math.abs(before)) return Math.sign(step) * Infinity;
    const rest = step ** 2 / (before - step);
    return Math.abs(last + rest) < 1e-3 * Math.abs(rest) || Math.abs(last) < 1e-3 * Math.abs(step) ? 0 : last + rest;
  }
  const largest = (list: readonly number[]): number => Math.max(...list.map(Math.abs));
  return largest(values.slice(-3)) < 1e-3 * largest(values.slice(-12)) ? 0 : NaN;
}

export function unboundedBelow(where: string): InputError {
  const mend = "Check its sign, or make the domain finite.";
  return new InputError(
    `The potential falls without bound ${where}, so there are no bound levels, only a continuum. ${mend}`,
    ["equation", "potential"],
  );
}

/**
 * Where the continuum begins at an infinite end: the limit of V + (g/w) (g'/g - 1/x)² / 4, by Hardy's inequality.
 * It is Infinity if there is none, and NaN if the potential does not settle. `last` is the farthest usable place.
 */
export function thresholdAt(slice: Slice, last: number): number {
  const ratio = Math.abs(last) > LONGEST / 2 ? 4 : 1.1;
  const places = Array.from({ length: 12 }, (_, k) => last * ratio ** (k - 11));
  const [samples, nearer] = [1, 0.999].map((factor) =>
    sliceSamples(
      slice,
      places.map((x) => x * factor),
    ),
  );
  const confinement = samples.map(({ x, stiffness, ratio }, k) => {
    const growth = Math.log(nearer[k].stiffness / stiffness);
    const power = growth / Math.log(nearer[k].x / x);
    // For an exponential 1/x does not count in the limit, and the rounding keeps a constant rate constant.
    if (Math.abs(power) > 30) return Number(((growth / (nearer[k].x - x)) ** 2 / 4 / ratio).toPrecision(11));
    return ((power - 1) / (2 * x)) ** 2 / ratio;
  });
  const potential = limitOf(samples.map((sample) => sample.potential));
  const vanishes =
    ratio === 4
      ? confinement[11] < 0.9 * confinement[10]
      : Math.abs(samples[11].ratio / samples[0].ratio - 1) < 0.01 && confinement[11] < confinement[0] / 2;
  const lift = vanishes ? 0 : limitOf(confinement);
  if (Number.isFinite(potential) && !Number.isNaN(lift)) return potential + lift;
  return limitOf(samples.map((sample, k) => sample.potential + confinement[k]));
}

/** Throws if the potential is so attractive at an anchor that the levels have no lower bound. */
export function checkFallToCentre(
  { samples, floors, distances }: WkbProfile,
  anchors: readonly number[],
  range: readonly number[],
  axis: string,
): void {
  for (const anchor of anchors) {
    const above = samples.findIndex(({ x }) => x > anchor);
    const split = above < 0 ? samples.length : above;
    for (const sign of [-1, 1]) {
      // The innermost samples are passed over: a formula may have lost its digits there.
      const inner = [4, 6, 8].map((k) => (sign > 0 ? split + k : split - 1 - k)).filter((i) => samples[i]);
      const strengths = inner.map((i) => {
        const { x, potential, ratio } = samples[i];
        return range.includes(anchor)
          ? -floors[i] * ratio * distances[i] ** 2
          : -potential * ratio * (x - anchor) ** 2 - 0.25;
      });
      if (inner.length === 3 && strengths.every((strength) => strength > 1e-3) && strengths[0] > 0.9 * strengths[2]) {
        throw new InputError(
          `The potential is too attractive at ${axis} = ${brief(anchor)}: the levels have no lower bound (fall to the centre). Give it a core.`,
          ["equation", "potential"],
        );
      }
    }
  }
}
