import type { RadialFunction } from "../../momentum/potential/types.ts";

export const LOCAL_TERMS = [
  "central",
  "spinSpin",
  "tensor",
  "spinOrbit",
  "orbitSquared",
  "orbitSquaredSpinSpin",
  "spinOrbitSquared",
] as const;

export const MOMENTUM_TERMS = ["central", "spinSpin", "spinOrbit", "normal", "sum", "transfer"] as const;

export const FORCE_NAMES = ["av18", "soft"] as const;

/** Two neutrons, a neutron and a proton, or two protons. */
export type NucleonPair = "pp" | "np" | "nn";

/** Which two nucleons meet, and their total isospin, which is 1 unless the pair is "np". */
export interface PairChannel {
  readonly pair: NucleonPair;
  readonly isospin: 0 | 1;
}

/** V = Σ v(r) O in MeV, with r in fm, S = (σ₁ + σ₂)/2 and L in units of ħ. Terms that are left out are 0. */
export interface LocalTerms {
  /** O = 1 */
  readonly central?: RadialFunction;
  /** O = σ₁·σ₂ */
  readonly spinSpin?: RadialFunction;
  /** O = 3 σ₁·r̂ σ₂·r̂ − σ₁·σ₂ */
  readonly tensor?: RadialFunction;
  /** O = L·S */
  readonly spinOrbit?: RadialFunction;
  /** O = L² */
  readonly orbitSquared?: RadialFunction;
  /** O = L² σ₁·σ₂ */
  readonly orbitSquaredSpinSpin?: RadialFunction;
  /** O = (L·S)² */
  readonly spinOrbitSquared?: RadialFunction;
}

/** Of the sizes of the momenta k′ and k, in 1/fm, and the cosine between them. It must not change if the two are swapped. */
export type MomentumFunction = (outgoing: number, incoming: number, cosine: number) => number;

/** ⟨k′|V|k⟩ = Σ v O in MeV fm³, with ⟨k′|k⟩ = δ³(k′ − k), n = k′ × k and D(a) = σ₁·a σ₂·a. Terms that are left out are 0. */
export interface MomentumTerms {
  /** O = 1 */
  readonly central?: MomentumFunction;
  /** O = σ₁·σ₂ */
  readonly spinSpin?: MomentumFunction;
  /** O = i (σ₁ + σ₂)·n */
  readonly spinOrbit?: MomentumFunction;
  /** O = D(n) */
  readonly normal?: MomentumFunction;
  /** O = D(k′ + k) */
  readonly sum?: MomentumFunction;
  /** O = D(k′ − k) */
  readonly transfer?: MomentumFunction;
}

/** "av18" is the strong part of Argonne v18. "soft" is a model with all six operators and a cut-off at 2.5/fm. */
export type ForceName = "av18" | "soft";

/** The sum of the parts that are given. */
export interface ForceParts {
  readonly base?: ForceName;
  readonly local?: LocalTerms;
  readonly momentum?: MomentumTerms;
}

/** A force between two nucleons. As a function, it can depend on their isospin and their charges. */
export type NucleonForce = ForceName | ForceParts | ((channel: PairChannel) => ForceParts);

/** The force in one channel, checked and ready for use. */
export interface PairForce {
  /** Its longest typical length, in fm. */
  readonly range: number;
  /** A momentum, in 1/fm, beyond which it only falls off. */
  readonly momentum: number;
  /** Writes the factors of the six operators of `MomentumTerms`, in their order. */
  coefficients(outgoing: number, incoming: number, cosine: number, target: Float64Array): void;
}
