/** Values, and for each its largest distance from those of the two grids before the last. */
interface Sampled {
  readonly values: number[];
  readonly errors: number[];
}

/** The ground state of three bosons, in the Jacobi momenta p = (k₂ - k₃)/2 and q = k₁ and the cosine x between them. */
export interface ThreeBosonState {
  readonly kineticEnergy: number;
  readonly kineticEnergyError: number;
  /** A typical momentum: the root mean square of p. */
  readonly momentum: number;
  /** Ψ at points [p, q, x], with ∫ Ψ² d³p d³q = 1. */
  waveFunction(points: readonly (readonly [p: number, q: number, x: number])[]): Sampled;
  /** The probability per unit of q that a boson has this momentum. */
  momentumDistribution(momenta: readonly number[]): Sampled;
  /** The probability per unit of p that a pair has this relative momentum. */
  pairDistribution(momenta: readonly number[]): Sampled;
  /** The probabilities that a pair has the angular momentum 0, 2 and 4. */
  partialWaves(): Sampled;
}
