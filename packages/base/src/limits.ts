/** Sizes beyond which input is refused before any work is done. */
export const limits = Object.freeze({
  dimensions: 8,
  degree: 40,
  channels: 1000,
  levels: 5000,
  cells: 4_000_000,
  unknowns: 10_000_000,
});

/** Bytes that a solve may use unless it is told otherwise. */
export const DEFAULT_MEMORY = 2 ** 32;

/** A number of bytes for a message, such as "1.5 GiB". */
export const describeBytes = (bytes: number): string =>
  bytes < 1000 * 2 ** 20
    ? `${Number((bytes / 2 ** 20).toPrecision(3))} MiB`
    : `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;
