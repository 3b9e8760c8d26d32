/** The limit of a function at infinity. */
export interface Limit {
  /** ±Infinity if the function grows without bound. */
  readonly value: number;
  readonly error: number;
}

const ORDERS = 7;

/** Whether the farthest values that stand above their noise still grow outward. */
function grows(values: Float64Array, noise: Float64Array): boolean {
  const first = values.findIndex((value, k) => Math.abs(value) > 100 * noise[k]);
  const rising = (k: number): boolean => values[k] / values[k + 1] > 1.02;
  return (
    first >= 0 &&
    (first === 0 || values[first - 1] / values[first] > 0.9) &&
    [0, 1, 2, 3].every((k) => rising(first + k))
  );
}

/**
 * Richardson's extrapolation in 1/z, from values at distances that halve from one to the next. Far values are lost in
 * noise and near ones in the higher terms, so the entry of the table that differs least from its neighbours is taken.
 */
export function extrapolate(values: Float64Array, noise: Float64Array): Limit {
  if (grows(values, noise))
    return { value: Math.sign(values.find((v, k) => Math.abs(v) > 100 * noise[k])!) * Infinity, error: 0 };
  let [value, error] = [values[0], Infinity];
  let [far, middle, near] = [0, 1, 2].map(() => new Float64Array(ORDERS));
  for (let k = 0; k < values.length && error > 0; k++) {
    [far, middle, near] = [middle, near, far];
    near[0] = values[k];
    for (let j = 1; j <= k && j < ORDERS; j++) near[j] = middle[j - 1] + (middle[j - 1] - near[j - 1]) / (2 ** j - 1);
    let least = Infinity;
    for (let j = 0; j <= k - 2 && j < ORDERS; j++) {
      const spread = Math.max(Math.abs(middle[j] - far[j]), Math.abs(middle[j] - near[j]));
      const own = 2 * spread + (j > 0 ? 3 : 1) * noise[k - 1 - j];
      least = Math.min(least, own);
      if (own < error) [value, error] = [middle[j], own];
    }
    if (k > 2 && least > 1000 * error) break;
  }
  return { value, error };
}

/**
 * The limit, or exactly a simple number that it cannot be told from: 0, a multiple of `unit`, or else a decimal with
 * three digits fewer than are known.
 */
export function roundToSimple(limit: Limit, unit?: number): Limit {
  const { value, error } = limit;
  if (error === 0 || (unit !== undefined && !(error < 1e-4 * unit))) return limit;
  const digits = Math.min(8, Math.floor(Math.log10(Math.abs(value) / error)) - 3);
  const simple = unit ? unit * Math.round(value / unit) : digits > 0 ? Number(value.toPrecision(digits)) : 0;
  return Math.abs(value - simple) <= 3 * error ? { value: simple + 0, error: 0 } : limit;
}
