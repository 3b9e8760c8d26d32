import type { Complex } from "@kantor/numerics/public";
import type { PairPotential } from "../../momentum/potential/types.ts";
import type { SparseSolveOptions } from "../../options.ts";
import type { RefinedVerdict } from "../../result.ts";

/** A neutron that meets a deuteron at rest. The forces act in S waves, and the total orbital momentum is 0. */
export interface NeutronDeuteronSystem {
  /** The total spin: 1/2 (doublet) or 3/2 (quartet). */
  readonly spin: number;
  /** The local force that binds the deuteron, which is its lowest level; default "mt-iii". */
  readonly triplet?: PairPotential;
  /** The local force in the spin singlet, which acts in the doublet only; default "mt-i". */
  readonly singlet?: PairPotential;
  /** ħ²/m; default 41.47 MeV fm². */
  readonly kinetic?: number;
}

/** The default tolerance is 1e-4, with the floor 1. It holds for the phase, the inelasticity and the breakup amplitude. */
export interface NeutronDeuteronOptions extends SparseSolveOptions {
  /** The neutron's energy in the laboratory, in MeV unless the forces and `kinetic` use another unit. */
  readonly energy: number;
  /** Hyperangles θ of the breakup amplitude, in degrees; by default 0, 5, ..., 90. The pair has the share cos²θ of the energy. */
  readonly angles?: readonly number[];
}

/** The Faddeev components tend to δᵢ₁ φ(x) (sin qy + a exp(iqy)) + Aᵢ(θ) exp(ikρ) / √ρ, with 1 + 2ia = η exp(2iδ). */
export interface NeutronDeuteronResult extends RefinedVerdict {
  /** δ, in radians in (-π/2, π/2]. */
  readonly phaseShift: number;
  readonly error: number;
  /** η, which is 1 when only elastic scattering is open. */
  readonly inelasticity: number;
  readonly inelasticityError: number;
  /** Of `breakup`, in degrees. Below the threshold there are none. */
  readonly angles: number[];
  /** Aᵢ(θ) as [component][angle]: the triplet pair, then for the doublet the singlet pair. Empty below the threshold. */
  readonly breakup: Complex[][];
  readonly breakupErrors: number[][];
  /** The deuteron's level. */
  readonly deuteronEnergy: number;
  /** The laboratory energy above which the deuteron can break up. */
  readonly threshold: number;
  /** The triplet component's overlap with the deuteron, sin qy + a exp(iqy) at large y. It is for plots, and has no errors. */
  readonly elasticWave: { readonly distances: number[]; readonly values: Complex[] };
}
