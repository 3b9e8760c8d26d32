import type { AccuracyOptions, Verdict } from "@kantor/base";
import type { Eigensolver } from "@kantor/linalg";

/** The united atom's labels: N - l - 1 nodes in ξ, l - |m| nodes in η, and the factor exp(i m φ). */
export interface TwoCenterState {
  readonly N: number;
  readonly l: number;
  readonly m: number;
}

/** An electron in the field of Za at z = -R/2 and Zb at z = R/2, in atomic units. A positive charge attracts it. */
export interface TwoCenterSystem {
  readonly charges: readonly [Za: number, Zb: number];
  readonly state: TwoCenterState;
}

/** The default tolerance is 1e-10. It holds for the energy and for the separation constant. Memory is never short. */
export interface TwoCenterOptions extends AccuracyOptions {
  /** Solves the separated equations, as in `solveEigen`. */
  readonly eigensolver?: Eigensolver;
}

/** ψ = Π(ξ) Ξ(η) exp(i m φ) / √(2π), with ∫ |ψ|² dV = 1 and ∫ Ξ² dη = 1. */
export interface TwoCenterWave {
  /** Π at ξ = (ra + rb) / R >= 1; positive next to ξ = 1. */
  radial(xi: number): number;
  /** Ξ at η = (ra - rb) / R in [-1, 1]; positive next to η = 1. */
  angular(eta: number): number;
  /** The real and imaginary parts of ψ at the point [x, y, z]. */
  at(point: readonly number[]): [real: number, imaginary: number];
  /** Beyond this ξ, Π is below round-off and is given as 0. */
  readonly cutoff: number;
  /** Things the user should know, such as a level so near that the two functions cannot be told apart. */
  readonly notes: string[];
}

/** A bound state at one distance. Errors are estimates meant to be upper bounds. */
export interface TwoCenterLevel extends Verdict {
  readonly bound: true;
  readonly distance: number;
  /** Electronic: the term Za Zb / R is left out. */
  readonly energy: number;
  readonly error: number;
  /** A, which tends to -l (l + 1) in the united atom. */
  readonly separationConstant: number;
  readonly separationConstantError: number;
  /** Of the two separated equations together. */
  readonly unknowns: number;
  /** Computes the wave function. */
  waveFunction(): TwoCenterWave;
}

/** A distance at which the state is not bound, or so near to its threshold that round-off hides whether it is. */
export interface TwoCenterUnbound extends Verdict {
  readonly bound: false;
  readonly distance: number;
  readonly converged: false;
  readonly reason: string;
}

/** One state in the field of two charges. */
export type TwoCenterResult = TwoCenterLevel | TwoCenterUnbound;
