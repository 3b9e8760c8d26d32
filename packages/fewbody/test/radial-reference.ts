// The radial equation u'' = (V + l(l + 1)/r² - k²) u as an initial-value problem. It shares no code with the solvers.

/** One step, by the leapfrog rule extrapolated to order 12. It never samples the ends, where V may jump. */
function advance(bend, r, h, start) {
  const counts = [1, 2, 3, 4, 6, 8];
  const table = counts.map((n) => {
    let [u, slope] = start;
    for (let j = 0; j < n; j++) {
      u += (slope * h) / (2 * n);
      slope += (bend(r + ((j + 0.5) * h) / n) * u * h) / n;
      u += (slope * h) / (2 * n);
    }
    return [u, slope];
  });
  for (let m = 1; m < counts.length; m++) {
    for (let j = counts.length - 1; j >= m; j--)
      table[j] = table[j].map((x, c) => x + (x - table[j - 1][c]) / ((counts[j] / counts[j - m]) ** 2 - 1));
  }
  const [u, slope] = table.at(-1);
  return [u, slope].map((x) => x / Math.hypot(u, slope * h));
}

/** x y_l(x) or x j_l(x), with its slope, from the value and the slope at l = 0. The second is stable while x > l. */
function riccati(l, x, value, slope) {
  for (let n = 1; n <= l; n++) {
    const next = (n * value) / x - slope;
    [value, slope] = [next, value - (n * next) / x];
  }
  return [value, slope];
}

/** u and u' at the last of `edges`, which hold every jump. No step is longer than a twentieth of its interval. */
export function radialWave(potential, l, energy, edges) {
  const bend = (r) => potential(r) + (l * (l + 1)) / (r * r) - energy;
  let r = edges[0] * 1e-8 ** (1 / (1 + l / 2));
  let wave = [r, l + 1];
  edges.forEach((to, j) => {
    while (r < to) {
      const h = Math.min(r / 4, (to - (edges[j - 1] ?? 0)) / 20, 0.5 / Math.sqrt(Math.abs(bend(r * 1.000001))), to - r);
      wave = advance(bend, r, h, wave);
      r = h === to - r ? to : r + h;
    }
  });
  return wave;
}

/** The phase shift of a potential that is negligible beyond the last edge. */
export function referencePhase(potential, l, k, edges) {
  const end = Math.max(edges.at(-1), l / k);
  const [u, slope] = radialWave(potential, l, k * k, [...edges, end]);
  const x = k * end;
  const [sine, cosine] = [riccati(l, x, Math.sin(x), Math.cos(x)), riccati(l, x, Math.cos(x), -Math.sin(x))];
  return Math.atan((k * sine[1] * u - sine[0] * slope) / (cosine[0] * slope - k * cosine[1] * u));
}

/** The scattering length of such a potential. */
export function referenceLength(potential, edges) {
  const [u, slope] = radialWave(potential, 0, 0, edges);
  return edges.at(-1) - u / slope;
}
