const zero = () => 0;

/**
 * A Gaussian exp(i a (x - q)² + i p (x - q)) stays one under L = -g d² + k x²/2 + f x, with
 * q' = 2 g p, p' = -k q - f and a' = -4 g a² - k/2. Here a = y / (2z) with z' = 2 g y and y' = -k z, which is linear.
 * Gives its measures at each time, by Runge-Kutta steps that end at every `breaks`. At first u ∝ exp(-(x - q)²/(2 width²) + i p x).
 */
export function gaussianHistory(
  { q = 0, p = 0, width = 1, g = () => 0.5, k = zero, f = zero, breaks = [], steps = 2000 },
  times,
) {
  const slope = (t, v) => {
    const [twice, spring] = [2 * g(t), k(t)];
    return [twice * v[1], -spring * v[0] - f(t), twice * v[3], -spring * v[2], twice * v[5], -spring * v[4]];
  };
  const advance = (v, from, to) => {
    const h = (to - from) / steps;
    const moved = (d, share) => v.map((x, i) => x + share * h * d[i]);
    // A coefficient that jumps at an end is taken from inside.
    const inside = 4e-16 * Math.max(Math.abs(from), Math.abs(to)) * Math.sign(h);
    for (let n = 0; n < steps; n++) {
      const t = from + n * h;
      const a = slope(n ? t : from + inside, v);
      const b = slope(t + h / 2, moved(a, 0.5));
      const c = slope(t + h / 2, moved(b, 0.5));
      const d = slope(n < steps - 1 ? t + h : to - inside, moved(c, 1));
      v = v.map((x, i) => x + (h / 6) * (a[i] + 2 * b[i] + 2 * c[i] + d[i]));
    }
    return v;
  };
  let v = [q, p, 1, 0, 0, 1 / width ** 2];
  const states = times.map((time, n) => {
    const from = times[n - 1] ?? time;
    const within = breaks.filter((at) => (at - from) * (time - at) > 0).sort((a, b) => (a - b) * (time - from));
    if (n > 0) [from, ...within].forEach((at, i) => (v = advance(v, at, within[i] ?? time)));
    return v;
  });
  // The Wigner functions are Gaussians, whose overlap is exp(-d·S⁻¹d / 2) / √det S for the sum S of the covariances.
  const covariance = ([, , z, y, zi, yi]) =>
    [z * z + zi * zi, z * y + zi * yi, y * y + yi * yi].map((x) => (x * width ** 2) / 2);
  return {
    position: states.map(([x]) => x),
    square: states.map((state) => state[0] ** 2 + covariance(state)[0]),
    energy: states.map((state, n) => {
      const [[x, momentum], [xx, , pp], t] = [state, covariance(state), times[n]];
      return g(t) * (momentum ** 2 + pp) + (k(t) * (x * x + xx)) / 2 + f(t) * x;
    }),
    survival: states.map((state) => {
      const [xx, xp, pp] = covariance(state).map((x, i) => x + covariance(states[0])[i]);
      const [dx, dp, det] = [state[0] - q, state[1] - p, xx * pp - xp * xp];
      return Math.exp(-(pp * dx * dx - 2 * xp * dx * dp + xx * dp * dp) / (2 * det)) / Math.sqrt(det);
    }),
  };
}
