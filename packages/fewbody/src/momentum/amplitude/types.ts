import type { AccuracyOptions, Verdict } from "@kantor/base/public";
import type { Complex } from "@kantor/numerics/public";
import type { RefinedVerdict } from "../../result.ts";
import type { PairPotential } from "../potential/types.ts";

/** Two particles without spin. */
export interface AmplitudeSystem {
  /** Of short range. A separable potential acts in the s wave. */
  readonly potential: PairPotential;
  /** ħ²/2μ; default 1. */
  readonly kinetic?: number;
}

/** The packet exp(-width² (q - momentum)² / 2). */
export interface WavePacket {
  /** Default: that of the energy. */
  readonly momentum?: number;
  /** Its length in space; by default so long that it holds momenta within half of its own. */
  readonly width?: number;
}

/** The default tolerance is 1e-6. Its floor is 1, or the largest amplitude, the forward one included, if that is less. */
export interface AmplitudeOptions extends AccuracyOptions {
  /** In the centre-of-mass frame. */
  readonly energy: number;
  /** Of the scattering angles. */
  readonly cosines: readonly number[];
  /** Default "stationary". */
  readonly method?: "stationary" | "packet";
  readonly packet?: WavePacket;
}

/** The amplitude f at each cosine; dσ/dΩ = |f|². */
export interface AmplitudeResult extends RefinedVerdict {
  readonly method: "stationary" | "packet";
  readonly cosines: number[];
  /** f(θ) in ψ → exp(ikz) + f exp(ikr)/r. */
  readonly amplitudes: Complex[];
  /** Bounds on the modulus of each amplitude's error. */
  readonly errors: number[];
  /** dσ/dΩ = |f|² */
  readonly crossSections: number[];
  readonly crossSectionErrors: number[];
  /** 4π Im f(0) / k */
  readonly totalCrossSection: number;
  readonly totalCrossSectionError: number;
  /** f at any cosine, from the same solution. The tolerance was checked only at `cosines` and at 1. */
  at(cosine: number): Complex;
}

/** A particle on a line. */
export interface LineSystem {
  /** ⟨q|V|k⟩ for ⟨q|k⟩ = δ(q - k): real, symmetric, and of short range in space. */
  potential(q: number, k: number): number;
  /** ħ²/2m; default 1. */
  readonly kinetic?: number;
}

/** The default tolerance is 1e-6, with a floor of 1. */
export interface MatchingOptions extends AccuracyOptions {
  readonly energy: number;
}

/** exp(ikx) + r exp(-ikx) on the left, and t exp(ikx) on the right. */
export interface MatchingResult extends Verdict {
  /** t */
  readonly transmissionAmplitude: Complex;
  /** r */
  readonly reflectionAmplitude: Complex;
  /** A bound on the modulus of the error of either. */
  readonly error: number;
}
