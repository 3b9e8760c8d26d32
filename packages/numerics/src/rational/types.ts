import type { Complex, Scalar } from "../complex/scalar.ts";

/** A ratio of two polynomials. */
export interface Rational {
  at(z: Scalar): Complex;
  /** The zeros of the denominator, by ascending modulus. */
  poles(): Complex[];
}
