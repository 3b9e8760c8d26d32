import type { AccuracyOptions } from "@kantor/base/public";
import type { Complex } from "@kantor/numerics/public";
import type { RefinedVerdict } from "../../result.ts";
import type { NucleonForce } from "../forces/types.ts";

/** A neutron and a proton, in MeV and fm. */
export interface NucleonSystem {
  readonly force: NucleonForce;
  /** ħ²/m, which is the pair's ħ²/2μ; default 41.47. */
  readonly kinetic?: number;
}

/** The default tolerance is 1e-4. It is relative for cross sections, and absolute for the spin observables. */
export interface NucleonNucleonOptions extends AccuracyOptions {
  /** In the centre-of-mass frame: half the laboratory energy. */
  readonly energy: number;
  /** In degrees, in the centre-of-mass frame. */
  readonly angles: readonly number[];
}

/**
 * M = a + c (σ₁ + σ₂)·N + m σ₁·N σ₂·N + (g + h) σ₁·P σ₂·P + (g - h) σ₁·K σ₂·K in fm, with the unit vectors N along k × k′,
 * P along k′ + k and K along k′ - k.
 */
export type WolfensteinAmplitudes = Readonly<Record<"a" | "c" | "m" | "g" | "h", Complex>>;

/** What is seen at one angle. */
export interface NucleonObservables {
  readonly crossSection: number;
  readonly analyzingPower: number;
  readonly depolarization: number;
  readonly amplitudes: WolfensteinAmplitudes;
}

/** The observables at each angle. */
export interface NucleonNucleonResult extends RefinedVerdict {
  readonly angles: number[];
  /** dσ/dΩ in mb/sr. */
  readonly crossSections: number[];
  readonly crossSectionErrors: number[];
  /** A_y, with y along k × k′. */
  readonly analyzingPowers: number[];
  readonly analyzingPowerErrors: number[];
  /** D_nn */
  readonly depolarizations: number[];
  readonly depolarizationErrors: number[];
  readonly amplitudes: WolfensteinAmplitudes[];
  /** At each angle, a bound on the modulus of the error of any of the five. */
  readonly amplitudeErrors: number[];
  /** In mb, by the optical theorem. */
  readonly totalCrossSection: number;
  readonly totalCrossSectionError: number;
  /** The same at any angle, from the same solution. The tolerance was checked only at `angles`. */
  at(angle: number): NucleonObservables;
}

/** The lowest state of spin 1 and isospin 0, with total angular momentum 1 and even parity. */
export interface DeuteronResult extends RefinedVerdict {
  /** In MeV. Like all that follows, it is missing if the force binds no such state; `reason` then says so. */
  readonly energy?: number;
  readonly error?: number;
  /** From 0 to 1. */
  readonly dStateProbability?: number;
  readonly dStateProbabilityError?: number;
  /** ψ = (s + d S₁₂(k̂)/√8) |1 m⟩ / √4π at the momenta of the mesh, with Σ weight k² (s² + d²) = 1 and s > 0 at small k. */
  readonly wave?: Readonly<Record<"momenta" | "weights" | "s" | "d", number[]>>;
}
