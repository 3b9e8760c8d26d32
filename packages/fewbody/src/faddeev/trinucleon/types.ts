import type { AccuracyOptions } from "@kantor/base/public";
import type { NucleonForce } from "../../nuclei/forces/types.ts";
import type { RefinedVerdict } from "../../result.ts";

/** ³H and ³He. */
export type Trinucleon = "triton" | "helion";

/** V₃ = strength exp(-(r₁₂² + r₁₃² + r₂₃²) / range²), in MeV and fm. */
export interface ThreeNucleonTerm {
  readonly strength: number;
  readonly range: number;
}

/** Three nucleons of equal mass, in MeV and fm. */
export interface TrinucleonSystem {
  /** The strong force between two of them. */
  readonly force: NucleonForce;
  /** ħ²/m; default 41.47. */
  readonly kinetic?: number;
  /** The Coulomb force between protons is whole up to this radius, and fades to 0 at three times it. Default 10; 0 leaves it out. */
  readonly screening?: number;
  /** The terms of a three-body force; by default none. */
  readonly threeBody?: readonly ThreeNucleonTerm[];
}

/** The default tolerance is 1e-4. It applies to the energies, and with the floor 1 to the matrix elements. */
export interface TrinucleonOptions extends AccuracyOptions {
  /** By default both. */
  readonly nucleus?: Trinucleon | "both";
}

/** A state of spin and parity 1/2⁺, in the Jacobi momenta p = (k₂ - k₃)/2 and q = k₁ and the cosine x between them. */
export interface TrinucleonState {
  readonly nucleus: Trinucleon;
  readonly kineticEnergy: number;
  readonly kineticEnergyError: number;
  /** The lowest level of one pair, or 0 if none is bound. */
  readonly threshold: number;
  readonly thresholdError: number;
  /** |Ψ|², summed over spins and isospins and averaged over orientations, at points [p, q, x]. Its integral d³p d³q is 1. */
  density(points: readonly (readonly [p: number, q: number, x: number])[]): number[];
  /**
   * At each point [p, q, x] with |x| < 1, for the isospins (t, T) = (0, 1/2), (1, 1/2) and (1, 3/2), the eight φᵢ of
   * Ψ = Σ φᵢ Oᵢ |χ⟩, with the operators of Topolnicki 2019. Like the density, they come without errors.
   */
  scalarFunctions(points: readonly (readonly [p: number, q: number, x: number])[]): number[][][];
}

/** The moduli of ⟨³He|O|³H⟩ for nucleon 1, between the states with m = 1/2. The sum over the nucleons is three times as large. */
export interface BetaDecay {
  /** O = τ₊ */
  readonly fermi: number;
  readonly fermiError: number;
  /** O = τ₊ σ_z */
  readonly gamowTeller: number;
  readonly gamowTellerError: number;
}

/** If a nucleus is unbound, `converged` is false and the lists are empty. */
export interface TrinucleonResult extends RefinedVerdict {
  /** The energies in MeV, the triton's first. */
  readonly values: number[];
  /** Estimates meant to be upper bounds. */
  readonly errors: number[];
  readonly states: TrinucleonState[];
  /** If both nuclei were solved. */
  readonly betaDecay?: BetaDecay;
}
