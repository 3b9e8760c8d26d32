import { range } from "@kantor/base";

export function binomial(n: number, k: number): number {
  let value = 1;
  for (let i = 1; i <= k; i++) value = (value * (n - k + i)) / i;
  return value;
}

/** Every list of `length` whole numbers that add up to `total`, from [total, 0, ...] to [..., 0, total]. */
export function compositions(total: number, length: number): number[][] {
  if (total < 0 || length === 0) return total === 0 ? [[]] : [];
  if (length === 1) return [[total]];
  return range(total + 1).flatMap((rest) => compositions(rest, length - 1).map((tail) => [total - rest, ...tail]));
}

/** Every list of `length` whole numbers that add up to `total` or less, by ascending sum. */
export const compositionsUpTo = (total: number, length: number): number[][] =>
  range(total + 1).flatMap((part) => compositions(part, length));
