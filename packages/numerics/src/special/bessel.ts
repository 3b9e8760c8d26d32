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
