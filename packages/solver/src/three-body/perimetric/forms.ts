// Perimetric coordinates xᵢ ≥ 0: the side opposite particle i is rᵢ = xⱼ + xₖ, and s = x₀ + x₁ + x₂.
//   mass    ∫ r₀ r₁ r₂ Ψ²
//   energy  ∫ Σᵢ (rᵢ/2mᵢ) [s xᵢ (∂ᵢΨ)² + xⱼ xₖ (∂ⱼΨ - ∂ₖΨ)²] + qⱼ qₖ rⱼ rₖ Ψ²
// All coefficients are polynomials, so each form is a sum of Kronecker products.
import type { Particles } from "../system.ts";
import type { Moment } from "./laguerre.ts";

/** A product of one moment along each axis. */
export interface KroneckerTerm {
  readonly factor: number;
  readonly moments: readonly Moment[];
}

const AXES = [0, 1, 2];
const NONE = -1;
const side = (i: number): number[] => AXES.filter((axis) => axis !== i);

/** factor · Π (sum of the listed coordinates) · ∂_left Φ · ∂_right Ψ, one term for each monomial. */
function expand(factor: number, sums: readonly number[][], left = NONE, right = NONE): KroneckerTerm[] {
  const monomials = sums.reduce<number[][]>(
    (partial, sum) => partial.flatMap((chosen) => sum.map((axis) => [...chosen, axis])),
    [[]],
  );
  return monomials.map((chosen) => ({
    factor,
    moments: AXES.map((axis) => ({
      power: chosen.filter((other) => other === axis).length,
      left: axis === left,
      right: axis === right,
    })),
  }));
}

export const massTerms = (): KroneckerTerm[] => expand(1, AXES.map(side));

export function energyTerms({ inverseMasses, charges }: Particles): KroneckerTerm[] {
  return AXES.flatMap((i) => {
    const [j, k] = side(i);
    const half = inverseMasses[i] / 2;
    return [
      ...expand(half, [side(i), AXES, [i]], i, i),
      ...[j, k].flatMap((a) => [j, k].flatMap((b) => expand(a === b ? half : -half, [side(i), [j], [k]], a, b))),
      ...expand(charges[j] * charges[k], [side(j), side(k)]),
    ];
  }).filter(({ factor }) => factor !== 0);
}
