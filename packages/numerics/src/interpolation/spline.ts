export interface Spline {
  /** Ascending. */
  readonly knots: readonly number[];
  /** Beyond the knots, the end pieces go on. */
  readonly at: (x: number) => number;
}

/** Slopes for which the third derivative is continuous at the second and the last but one knot (de Boor 1978). */
function notAKnotSlopes(h: number[], d: number[]): number[] {
  const n = h.length;
  if (n === 1) return [d[0], d[0]];
  if (n === 2) {
    const curvature = (d[1] - d[0]) / (h[0] + h[1]);
    return [d[0] - curvature * h[0], d[0] + curvature * h[0], d[1] + curvature * h[1]];
  }
  const end = (a: number, b: number): number =>
    ((3 * h[a] + 2 * h[b]) * h[b] * d[a] + h[a] ** 2 * d[b]) / (h[a] + h[b]);
  const [diagonal, upper, slopes] = [[h[1]], [h[0] + h[1]], [end(0, 1)]];
  for (let k = 1; k <= n; k++) {
    const factor = (k < n ? h[k] : h[n - 1] + h[n - 2]) / diagonal[k - 1];
    upper[k] = h[k - 1];
    diagonal[k] = (k < n ? 2 * (h[k - 1] + h[k]) : h[n - 2]) - factor * upper[k - 1];
    slopes[k] = (k < n ? 3 * (h[k] * d[k - 1] + h[k - 1] * d[k]) : end(n - 1, n - 2)) - factor * slopes[k - 1];
  }
  for (let k = n; k >= 0; k--) slopes[k] = (slopes[k] - (k < n ? upper[k] * slopes[k + 1] : 0)) / diagonal[k];
  return slopes;
}

/** The cubic spline with not-a-knot ends through two or more points, which reproduces cubics. */
export function cubicSpline(knots: readonly number[], values: readonly number[]): Spline {
  const h = knots.slice(1).map((x, k) => x - knots[k]);
  const d = h.map((step, k) => (values[k + 1] - values[k]) / step);
  const slopes = notAKnotSlopes(h, d);
  const at = (x: number): number => {
    let k = 0;
    for (let last = h.length - 1; k < last;) {
      const middle = (k + last + 1) >> 1;
      if (x >= knots[middle]) k = middle;
      else last = middle - 1;
    }
    const t = (x - knots[k]) / h[k];
    const cubic = slopes[k] + slopes[k + 1] - 2 * d[k];
    return values[k] + t * h[k] * (slopes[k] + t * (d[k] - slopes[k] - cubic + t * cubic));
  };
  return { knots, at };
}
