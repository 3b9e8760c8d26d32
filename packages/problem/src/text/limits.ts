/** Sizes beyond which a problem file is refused before any work is done. */
export const fileLimits = Object.freeze({
  problemBytes: 1 << 20,
  tableBytes: 16 << 20,
  meshBytes: 512 << 20,
  tableRows: 200_000,
  nesting: 32,
  aliases: 1000,
  /** Keys and values, with every alias written out. */
  values: 250_000,
  samples: 5_000_000,
});
