/** Sizes beyond which a formula is refused before any work is done. */
export const formulaLimits = Object.freeze({
  length: 10_000,
  nesting: 64,
  /** Operations that feed one another, through names too. */
  depth: 1000,
});
