import { tailFactor } from "./tail.ts";
import type { Pass, SequenceOptions } from "./types.ts";

/** Two passes may agree by accident, so the usual estimate compares three. */
export const LEAST_PASSES = 3;

const ROUND_OFF = 4 * Number.EPSILON;

/** How far each value of a pass is from that of another; Infinity if the two have not as many values. */
export function changeOf<T extends Pass>({ change, period }: SequenceOptions<T>, pass: T, other: T): readonly number[] {
  if (change) return change(pass, other);
  if (pass.values.length !== other.values.length) return pass.values.map(() => Infinity);
  return pass.values.map((value, i) => {
    const [gap, turn] = [value - other.values[i], period?.(i)];
    return Math.abs(turn ? gap - turn * Math.round(gap / turn) : gap);
  });
}

/** What the tolerance is relative to, for each value. */
export function scalesOf<T extends Pass>({ floor = 1 }: SequenceOptions<T>, { values }: T): number[] {
  return values.map((value, i) => Math.max(Math.abs(value), typeof floor === "number" ? floor : floor(i, values)));
}

/** The largest ratio of an error to its scale. An error that is not a number counts as infinite. */
export function largestRatio(errors: readonly number[], scales: readonly number[]): number {
  const most = errors.reduce((ratio, error, i) => (error === 0 ? ratio : Math.max(ratio, error / scales[i])), 0);
  return Number.isNaN(most) ? Infinity : most;
}

/**
 * The last change, times the sum of a geometric series if the changes fall slowly, and no less than the change before
 * it leads one to expect. All values share one ratio, since that of a single value is erratic.
 */
export function usualErrors<T extends Pass>(
  options: SequenceOptions<T>,
  passes: readonly T[],
  changes: readonly (readonly number[])[],
): number[] {
  const [pass] = passes;
  const unlike = passes.findIndex(({ values }) => values.length !== pass.values.length);
  const alike = unlike < 0 ? passes.length : unlike;
  if (alike < LEAST_PASSES) return pass.values.map(() => Infinity);
  const scales = scalesOf(options, pass);
  const [last, before, earliest = Infinity] = changes.slice(0, alike - 1).map((own) => largestRatio(own, scales));
  const factor = Math.max(1, tailFactor(last / before || 0));
  const expected = Math.max(options.caution ?? 0.25, Math.min(1, before / earliest || 0));
  return pass.values.map(
    (value, i) =>
      Math.max(changes[0][i] * factor, changes[1][i] * expected) +
      (pass.errors?.[i] ?? 0) +
      ROUND_OFF * Math.abs(value),
  );
}
