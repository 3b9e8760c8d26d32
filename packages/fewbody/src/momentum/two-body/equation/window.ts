/** The share of the cut-off below which the window is 1. */
export const FLAT = 0.4;

/**
 * Factors for the weights of a rule that ends at `cutoff`. A jump in V or a 1/r core leaves an integrand 1/q⁴, plain or
 * oscillating. The window falls smoothly, which cancels the oscillating part, and first overshoots by just enough to
 * stand for the plain part beyond the cut-off. The error then falls as cutoff⁻⁵, not cutoff⁻³.
 */
export function windowOf(points: Float64Array, cutoff: number): Float64Array {
  const fall = (x: number): number => {
    const t = Math.min(1, Math.max(0, (x - FLAT) / (1 - FLAT)));
    return 1 / (1 + Math.exp((1.5 * (2 * t - 1)) / (t * (1 - t))));
  };
  // The trapezoidal rule is exact here: ∫ (1 - s) x⁻⁴ dx = ∫ -s' x⁻³ dx / 3, and both integrands have flat ends.
  let [lost, bump] = [0, 0];
  for (let j = 1; j < 200; j++) {
    const t = j / 200;
    const x = FLAT + (1 - FLAT) * t;
    const hill = fall(x) * (1 - fall(x));
    lost += (hill * 1.5 * (1 / t ** 2 + 1 / (1 - t) ** 2)) / (3 * (1 - FLAT) * x ** 3);
    bump += hill / x ** 4;
  }
  return points.map((q) => fall(q / cutoff)).map((s) => s * (1 + (lost / bump) * (1 - s)));
}
