// The limit at infinity of a function that is known only by its values, which carry round-off.

/** The limit of a function at infinity. */
export interface Limit {
  /** ±Infinity if the function grows without bound. */
  readonly value: number;
  readonly error: number;
}

/** The columns of Richardson's table. Column j is free of the terms up to 1/z^j; later ones only amplify the noise. */
const COLUMNS = 7;
/** A value counts once it is this many times its noise. */
const SIGNIFICANT = 100;
/** A function is unbounded if it gains this factor with each of so many doublings of the distance. */
const [GROWTH, DOUBLINGS] = [1.02, 4];
/** Rows this much worse than the best entry are too near for the series, and so are all further ones. */
const DIVERGED = 1000;

/** ±1 if the farthest significant values still grow outward, with their sign, and otherwise 0. */
function signOfGrowth(values: Float64Array, noise: Float64Array): number {
  const first = values.findIndex((value, k) => Math.abs(value) > SIGNIFICANT * noise[k]);
  if (first < 0) return 0;
  const outwardRatio = (k: number): number => values[k] / values[k + 1];
  // A function that drops into its noise has stopped growing.
  if (first > 0 && !(outwardRatio(first - 1) > 0.9)) return 0;
  for (let k = first; k < first + DOUBLINGS; k++) if (!(outwardRatio(k) > GROWTH)) return 0;
  return Math.sign(values[first]);
}

/** The row of the table for a value at half the distance of the row `farther`. */
function nextRow(farther: readonly number[], value: number): number[] {
  const row = [value];
  for (let j = 1; j <= farther.length && j < COLUMNS; j++)
    row.push(farther[j - 1] + (farther[j - 1] - row[j - 1]) / (2 ** j - 1));
  return row;
}

/**
 * Richardson extrapolation in 1/z, from values at distances that halve from one to the next. Far values are lost in
 * noise and near ones in the higher terms, so the entry of the table that differs least from its neighbours is taken.
 */
export function extrapolate(values: Float64Array, noise: Float64Array): Limit {
  const sign = signOfGrowth(values, noise);
  if (sign !== 0) return { value: sign * Infinity, error: 0 };
  let best: Limit = { value: values[0], error: Infinity };
  let farther = [values[0]];
  let row = nextRow(farther, values[1]);
  for (let k = 1; k + 1 < values.length && best.error > 0; k++) {
    const nearer = nextRow(row, values[k + 1]);
    let leastInRow = Infinity;
    for (let j = 0; j < farther.length; j++) {
      const spread = Math.max(Math.abs(row[j] - farther[j]), Math.abs(row[j] - nearer[j]));
      // Extrapolation amplifies the noise of the farthest value that it uses, by about 3.
      const error = 2 * spread + (j > 0 ? 3 : 1) * noise[k - j];
      leastInRow = Math.min(leastInRow, error);
      if (error < best.error) best = { value: row[j], error };
    }
    if (k > 1 && leastInRow > DIVERGED * best.error) break;
    [farther, row] = [row, nearer];
  }
  return best;
}

/** A match with a simple number must hold to this many more digits than that has, so that it is no accident. */
const SPARE_DIGITS = 3;
const MOST_DIGITS = 8;

/** The nearest short decimal, or 0 if too few digits are known. */
function shortDecimal({ value, error }: Limit): number {
  const known = Math.floor(Math.log10(Math.abs(value) / error));
  const digits = Math.min(MOST_DIGITS, known - SPARE_DIGITS);
  return digits > 0 ? Number(value.toPrecision(digits)) : 0;
}

/**
 * The limit, or exactly a simple number that it cannot be told from: a multiple of `unit`, or else 0 or a short decimal.
 * A user's threshold or charge is nearly always such a number, and any error in it would grow with the distance.
 */
export function roundToSimple(limit: Limit, unit?: number): Limit {
  const { value, error } = limit;
  if (error === 0 || (unit !== undefined && !(error < 1e-4 * unit))) return limit;
  const simple = unit ? unit * Math.round(value / unit) : shortDecimal(limit);
  // Adding 0 turns -0 into 0.
  return Math.abs(value - simple) <= 3 * error ? { value: simple + 0, error: 0 } : limit;
}
