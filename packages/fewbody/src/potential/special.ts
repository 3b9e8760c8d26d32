/** Writes the spherical Bessel functions j_0(x) to j_last(x), for x >= 0, into `target`. */
export function sphericalBessels(last: number, x: number, target: Float64Array): void {
  target[0] = x > 0 ? Math.sin(x) / x : 1;
  // The recurrence is stable upward while n < x; above, the ratios j_n / j_(n-1) are stable downward.
  const turn = Math.min(last, Math.floor(x));
  if (turn > 0) target[1] = (target[0] - Math.cos(x)) / x;
  for (let n = 1; n < turn; n++) target[n + 1] = ((2 * n + 1) / x) * target[n] - target[n - 1];
  if (turn === last) return;
  let ratio = 0;
  for (let n = last + 8 + Math.ceil(7 * Math.cbrt(x)); n > turn; n--) {
    ratio = x / (2 * n + 1 - x * ratio);
    if (n <= last) target[n] = ratio;
  }
  for (let n = turn + 1; n <= last; n++) target[n] *= target[n - 1];
}

let bessels = new Float64Array(16);

/** j_l(x) for x >= 0. */
export function sphericalBessel(l: number, x: number): number {
  if (l >= bessels.length) bessels = new Float64Array(2 * l);
  sphericalBessels(l, x, bessels);
  return bessels[l];
}

/** Legendre's polynomial P_l(x). */
export function legendreP(l: number, x: number): number {
  let before = 0;
  let value = 1;
  for (let n = 0; n < l; n++) {
    const next = ((2 * n + 1) * x * value - n * before) / (n + 1);
    before = value;
    value = next;
  }
  return value;
}

/** Legendre's function Q_l(1 + excess) for excess > 0. */
export function legendreQ(l: number, excess: number): number {
  let value = Math.log1p(2 / excess) / 2;
  if (l === 0) return value;
  const z = 1 + excess;
  const rate = Math.acosh(z);
  if (l * rate < 1.5) {
    for (let n = 0, before = 1; n < l; n++) {
      const next = ((2 * n + 1) * z * value - (n || 1) * before) / (n + 1);
      before = value;
      value = next;
    }
    return value;
  }
  for (let n = l + Math.ceil(18 / rate), ratio = 0; n > 0; n--) {
    ratio = n / ((2 * n + 1) * z - (n + 1) * ratio);
    if (n <= l) value *= ratio;
  }
  return value;
}
