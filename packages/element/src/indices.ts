import { range } from "@kantor/base";

/** Every list of `length` whole numbers that add up to `total`, from [total, 0, ...] to [..., 0, total]. */
export function compositions(total: number, length: number): number[][] {
  if (total < 0 || length === 0) return total === 0 ? [[]] : [];
  if (length === 1) return [[total]];
  return range(total + 1).flatMap((rest) => compositions(rest, length - 1).map((tail) => [total - rest, ...tail]));
}

/** Every list of `length` whole numbers that add up to `total` or less, by ascending sum. */
export const compositionsUpTo = (total: number, length: number): number[][] =>
  range(total + 1).flatMap((part) => compositions(part, length));
