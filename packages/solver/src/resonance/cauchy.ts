import { sum } from "@kantor/base";
import { distance, gaussLegendre, minus, modulus, over, plus, scaled, times, type Complex } from "@kantor/numerics";
import { mixEntries } from "../plan/profile.ts";
import type { Continued } from "./continuation.ts";

const MOST_PANELS = 1500;
const ACCURACY = 1e-13;

/**
 * Whether a coefficient is analytic between the real axis and the ray from `radius` to `tip`, by Cauchy's theorem for
 * the triangle between them. A pole, a branch cut or a jump in there would make the scaled equation another one.
 * The coefficient is weighted with 1 / (z - outside)², so that a pole without a residue shows too.
 */
export function isAnalytic(coefficient: Continued, radius: number, tip: Complex, length: number): boolean {
  const { points, weights } = gaussLegendre(16);
  const start: Complex = [radius, 0];
  const foot: Complex = [tip[0], 0];
  const shortest = Math.min(1, length / distance(start, tip));
  const outside = minus(start, scaled(minus(foot, start), shortest));
  let panels = 0;

  const panel = (from: Complex, to: Complex): { sum: Complex; magnitude: number } => {
    const step = minus(to, from);
    const places = Array.from(points, (t) => plus(from, scaled(step, t)));
    const { re, im } = coefficient(places);
    const [real, imaginary] = [re, im].map((part) => mixEntries(part, part.length / places.length));
    const terms = places.map((z, q) => {
      const offset = minus(z, outside);
      return times([real[q], imaginary[q]], over(scaled(step, weights[q]), times(offset, offset)));
    });
    panels++;
    return { sum: terms.reduce(plus), magnitude: sum(terms.map(modulus)) };
  };

  const shares = [0];
  for (let share = shortest / 4; share < 1; share *= 4) shares.push(share);
  const leg = (end: Complex): Complex[] => shares.map((share) => plus(start, scaled(minus(end, start), share)));
  const corners = [...leg(tip), tip, foot, ...leg(foot).reverse()];
  const pending = corners.slice(1).map((to, k) => ({ from: corners[k], to, ...panel(corners[k], to) }));
  const allowed = ACCURACY * sum(pending.map(({ magnitude }) => magnitude));
  let total: Complex = [0, 0];
  while (pending.length > 0) {
    if (panels > MOST_PANELS || !Number.isFinite(allowed)) return false;
    const { from, to, sum: coarser } = pending.pop()!;
    const middle = scaled(plus(from, to), 0.5);
    const [left, right] = [panel(from, middle), panel(middle, to)];
    const finer = plus(left.sum, right.sum);
    if (!Number.isFinite(modulus(finer))) return false;
    if (distance(finer, coarser) <= allowed) total = plus(total, finer);
    else pending.push({ from, to: middle, ...left }, { from: middle, to, ...right });
  }
  return modulus(total) <= allowed;
}
