import type { AccuracyOptions } from "@kantor/base/public";
import type { RefinedVerdict } from "../../result.ts";
import type { PairPotential } from "../potential/types.ts";

export const MOST_L = 100;

/** How a phase shift is found. The manual describes each. */
export type TwoBodyMethod =
  | "lippmann-schwinger"
  | "continuation"
  | "complex-energy"
  | "subtraction"
  | "kohn"
  | "inverse-kohn"
  | "complex-kohn"
  | "hulthen"
  | "schwinger"
  | "newton"
  | "moments"
  | "collocation";

/** Two particles in one partial wave. */
export interface TwoBodySystem {
  readonly potential: PairPotential;
  /** ħ²/2μ; default 1. */
  readonly kinetic?: number;
  /** Default 0. */
  readonly l?: number;
}

/** The tolerance is 1e-6 by default. */
export interface TwoBodyOptions extends AccuracyOptions {
  /** In the centre of mass. At 0, an s wave gives its scattering length. */
  readonly energy: number;
  /** Default `lippmann-schwinger`. */
  readonly method?: TwoBodyMethod;
  /** For `subtraction`: how many to make. By default, as many as the series needs. */
  readonly subtractions?: number;
}

/** A phase shift with its error. */
export interface PhaseResult extends RefinedVerdict {
  /** In (-π/2, π/2]. */
  readonly phaseShift: number;
  readonly error: number;
  /** At energy 0: the a for which the wave tends to r - a. */
  readonly scatteringLength?: number;
  readonly scatteringLengthError?: number;
}

/** A phase shift, and the method that found it. */
export interface TwoBodyResult extends PhaseResult {
  readonly method: TwoBodyMethod;
}
