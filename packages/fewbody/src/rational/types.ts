import type { Complex } from "@kantor/solver";

/** A real number, or [real, imaginary]. */
export type Scalar = number | Complex;

/** A ratio of two polynomials. */
export interface Rational {
  at(z: Scalar): Complex;
  /** The zeros of the denominator, by ascending modulus. */
  poles(): Complex[];
}
