/** Changes that fall more slowly than this are not taken to form a geometric series. */
const SLOWEST_RATIO = 0.9;

/**
 * What is left of a sequence whose changes fall by `ratio`, over its last change. The geometric series gives
 * r / (1 - r), and that is doubled because a measured ratio is itself uncertain.
 */
export function tailFactor(ratio: number): number {
  const r = Math.min(SLOWEST_RATIO, ratio);
  return (2 * r) / (1 - r);
}
