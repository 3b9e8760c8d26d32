/** Changes that fall more slowly than this are not taken to form a geometric series. */
const SLOWEST_RATIO = 0.9;

/** The ratio at which the bound on the tail equals the last change. */
const USUAL_LEAST_RATIO = 1 / 3;

/**
 * What is left of a sequence whose changes fall by `ratio`, over its last change. The geometric series gives
 * r / (1 - r), and that is doubled because a measured ratio is itself uncertain. A ratio above 0.9 counts as 0.9.
 */
export function tailFactor(ratio: number): number {
  const r = Math.min(SLOWEST_RATIO, ratio);
  return (2 * r) / (1 - r);
}

/**
 * What is left of a sequence whose last two changes have the sizes `before` and `last`; Infinity if one is unknown.
 * A change within `noise` says nothing of the rate. No ratio below `leastRatio` is trusted, and by default the bound is
 * therefore no less than the last change. For errors that fall at most as n⁻ᵖ while n doubles, take 2⁻ᵖ.
 */
export function tailBound(
  last: number,
  before: number,
  { noise = 0, leastRatio = USUAL_LEAST_RATIO }: { readonly noise?: number; readonly leastRatio?: number } = {},
): number {
  if (!Number.isFinite(last + before)) return Infinity;
  return last * tailFactor(Math.max(leastRatio, last > noise ? last / before : 0));
}
