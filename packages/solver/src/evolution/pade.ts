import type { Complex } from "@kantor/numerics";
import { factorize, type Analysis, type Factorization } from "@kantor/linalg";
import { sameSum, type Matrix, type State, type Sum } from "./matrices.ts";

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
export type Propagator = (u: State) => void;

/**
 * exp(z) for z = -i τ B⁻¹H, as the product of the factors (1 + z/r̄) / (1 - z/r), each unitary if H is Hermitian.
 * A factor is λ + (1 - λ) (B + i τ H / r)⁻¹ B with λ = -r/r̄: one product with B and one solve, but none with H.
 */
export class Pade {
  factorizations = 0;
  solves = 0;
  private readonly analysis: Analysis;
  private readonly offsets: Float64Array;
  private readonly mass: Matrix;
  private readonly applyMass: (x: Float64Array, y: Float64Array, width: number) => void;
  private readonly work: State;
  private kept: { sum: Sum; step: number; apply: Propagator }[] = [];

  constructor(analysis: Analysis, offsets: Float64Array, mass: Matrix, applyMass: Pade["applyMass"]) {
    this.analysis = analysis;
    this.offsets = offsets;
    this.mass = mass;
    this.applyMass = applyMass;
    this.work = [new Float64Array(analysis.size), new Float64Array(analysis.size)];
  }

  /** B + c H */
  private factor(sum: Sum, [a, b]: Complex): Factorization {
    const { offsets } = this;
    const terms = [...sum];
    const mass = this.mass.real!;
    this.factorizations++;
    return factorize(this.analysis, {
      complex: true,
      symmetry: terms.every(([matrix]) => matrix.symmetric) ? "symmetric" : "general",
      fill(cell, real, imaginary) {
        const [first, length] = [offsets[cell], offsets[cell + 1] - offsets[cell]];
        for (let k = 0; k < length; k++) real[k] = mass[first + k];
        imaginary!.fill(0, 0, length);
        for (const [matrix, factor] of terms) {
          if (matrix.real) addMultiples(matrix.real, first, length, factor * a, real, factor * b, imaginary!);
          if (matrix.imaginary)
            addMultiples(matrix.imaginary, first, length, -factor * b, real, factor * a, imaginary!);
        }
      },
    });
  }

  /** The approximant with `count` factors to exp(-i step B⁻¹H). */
  exponential(sum: Sum, step: number, count: number): Propagator {
    const [re, im] = this.work;
    const factors = ROOTS[count - 1].map(([x, y]) => {
      const size = x * x + y * y;
      return {
        solver: this.factor(sum, [(step * y) / size, (step * x) / size]),
        a: (y * y - x * x) / size,
        b: (-2 * x * y) / size,
      };
    });
    return ([real, imaginary]) => {
      for (const { solver, a, b } of factors) {
        this.applyMass(real, re, 1);
        this.applyMass(imaginary, im, 1);
        solver.solve(re, 1, im);
        for (let i = 0; i < re.length; i++) {
          const [x, y] = [real[i] - re[i], imaginary[i] - im[i]];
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

function addMultiples(
  source: Float64Array,
  first: number,
  length: number,
  a: number,
  x: Float64Array,
  b: number,
  y: Float64Array,
): void {
  for (let k = 0; k < length; k++) {
    const value = source[first + k];
    x[k] += a * value;
    y[k] += b * value;
  }
}
