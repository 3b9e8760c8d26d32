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
