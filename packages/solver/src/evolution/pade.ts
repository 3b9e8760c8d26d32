import { complexArray, type ComplexArray } from "@kantor/linalg";
import type { Complex } from "@kantor/numerics";
import type { SpatialModel } from "./model.ts";
import { sameSum, type Sum } from "./sum.ts";

/** The roots r of the denominator of the [M/M] Padé approximant to exp(z), for M = 1, 2, 3. */
const ROOTS: readonly (readonly Complex[])[] = [
  [[2, 0]],
  [
    [3, Math.sqrt(3)],
    [3, -Math.sqrt(3)],
  ],
  [
    [3.6778146453739144, 3.5087619195674433],
    [4.644370709252171, 0],
    [3.6778146453739144, -3.5087619195674433],
  ],
];

/** Applies an operator in place. */
export type Propagator = (u: ComplexArray) => void;

/**
 * exp(z) for z = -i τ B⁻¹H, as the product of the factors (1 + z/r̄) / (1 - z/r), each unitary if H is Hermitian.
 * A factor is λ + (1 - λ) (B + i τ H / r)⁻¹ B with λ = -r/r̄: one product with B and one solve, but none with H.
 */
export class Pade {
  factorizations = 0;
  solves = 0;
  private readonly work: ComplexArray;
  private kept: { sum: Sum; step: number; apply: Propagator }[] = [];

  constructor(private readonly model: SpatialModel) {
    this.work = complexArray(model.size);
  }

  /** The approximant with `count` factors to exp(-i step B⁻¹H). */
  exponential(sum: Sum, step: number, count: number): Propagator {
    const { model } = this;
    const { re, im } = this.work;
    const factors = ROOTS[count - 1].map(([x, y]) => {
      const size = x * x + y * y;
      return {
        inverse: model.invertShifted([(step * y) / size, (step * x) / size], sum),
        a: (y * y - x * x) / size,
        b: (-2 * x * y) / size,
      };
    });
    this.factorizations += count;
    return ({ re: real, im: imaginary }) => {
      for (const { inverse, a, b } of factors) {
        model.applyMass(real, re, 1);
        model.applyMass(imaginary, im, 1);
        inverse.solve(re, 1, im);
        for (let i = 0; i < re.length; i++) {
          const x = real[i] - re[i];
          const y = imaginary[i] - im[i];
          real[i] = re[i] + a * x - b * y;
          imaginary[i] = im[i] + a * y + b * x;
        }
        this.solves++;
      }
    };
  }

  /** As `exponential`, but the factors of the last two operators are kept. Steps that differ by round-off are one. */
  steady(sum: Sum, step: number, count: number): Propagator {
    const known = this.kept.find((entry) => Math.abs(entry.step - step) <= 2e-13 * step && sameSum(entry.sum, sum));
    this.kept = this.kept.filter((entry) => entry !== known).slice(-1);
    const entry = known ?? { sum, step, apply: this.exponential(sum, step, count) };
    this.kept.push(entry);
    return entry.apply;
  }
}
