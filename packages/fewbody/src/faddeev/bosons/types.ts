import type { AccuracyOptions } from "@kantor/base/public";
import type { PairPotential } from "../../momentum/potential/types.ts";
import type { RefinedVerdict } from "../../result.ts";

/** Identical bosons with a central force between each pair. */
export interface BosonsSystem {
  /** How many, from 2 to 10,000. */
  readonly count: number;
  /** A local potential that vanishes at large distances, or grows without bound. */
  readonly potential: PairPotential;
  /** The pair's ħ²/2μ, which is ħ²/m; default 1. */
  readonly kinetic?: number;
}

/**
 * The default tolerance is 1e-6. Its floor is 1, or the level's height above the bottom of the well if that is less.
 * With `faddeev` the default is 1e-4, and the floor is at most a tenth of the kinetic energy.
 */
export interface BosonsOptions extends AccuracyOptions {
  /**
   * `side` keeps the force in S waves only. `idea`, the default, adds its hypercentral part in all other waves.
   * `faddeev` makes no approximation, and gives the ground state of three bosons.
   */
  readonly method?: "idea" | "side" | "faddeev";
  /** How many of the lowest levels; default 1. */
  readonly levels?: number;
}

/** Functions of the hyperradius r, where r² = (2/A) Σ r_ij². They are for plots, and have no errors. */
export interface Hyperradial {
  readonly radii: number[];
  /** The lowest eigenvalue of the barrier and the potential at each radius. */
  readonly potential: number[];
  /** For each level, the probability per unit of r. */
  readonly densities: number[][];
}

/** Values, and for each its largest distance from those of the two grids before the last. */
export interface Sampled {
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

/** Bound levels of total angular momentum 0. If there are fewer than were asked for, `converged` is false. */
export interface BosonsResult extends RefinedVerdict {
  /** Ascending. */
  readonly values: number[];
  /** Estimates meant to be upper bounds on the distance from the levels of the method's equation. */
  readonly errors: number[];
  /** Where that equation's continuum begins: the pair's lowest level, or 0. A confining force has none. */
  readonly threshold?: number;
  readonly method: NonNullable<BosonsOptions["method"]>;
  readonly hyperradial?: Hyperradial;
  /** From `faddeev`, if there is a level. */
  readonly state?: ThreeBosonState;
}
