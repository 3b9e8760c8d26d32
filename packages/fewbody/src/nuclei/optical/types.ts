import type { RefinementStep, Verdict } from "@kantor/base/public";
import type { Complex } from "@kantor/numerics/public";
import type { SparseSolveOptions } from "../../options.ts";

/** A number, or a function of the laboratory energy in MeV. */
export type EnergyDependent = number | ((energy: number) => number);

/** A depth in MeV on the shape f = 1 / (1 + exp((r - radius) / diffuseness)), with lengths in fm. */
export interface WoodsSaxon {
  readonly depth: EnergyDependent;
  readonly radius: EnergyDependent;
  readonly diffuseness: EnergyDependent;
}

/** U = -real f - i volume f - 4i surface f (1 - f) + (2 spinOrbit / r) f′ l·σ. All but the last are deformed. */
export interface OpticalPotential {
  readonly real?: WoodsSaxon;
  readonly volume?: WoodsSaxon;
  readonly surface?: WoodsSaxon;
  readonly spinOrbit?: WoodsSaxon;
}

/** A particle and an even-even rotor. Masses and energies are in MeV, and charges in units of e. */
export interface OpticalSystem {
  readonly projectile: "neutron" | "proton" | { readonly mass: number; readonly charge: number; readonly spin: number };
  readonly target: {
    readonly mass: number;
    readonly charge: number;
    /** Of a uniformly charged sphere, in fm. Needed if both have a charge. */
    readonly chargeRadius?: number;
    /** The energies of the levels 2⁺, 4⁺, ... that are coupled; default none. */
    readonly excitations?: readonly number[];
    /** β₂, β₄, ... in radius · (1 + Σ β Y); default none. */
    readonly deformations?: readonly number[];
  };
  readonly potential: OpticalPotential;
}

/** The low-rank form of Ernst, Shakin and Thaler (1973), or the energy-dependent ones of Hlophe and Elster (2017). */
export interface SeparableOptions {
  /** Default `eest`. */
  readonly form?: "est" | "eest" | "interpolated";
  /** The laboratory energies at which it gives the exact S matrix. */
  readonly support: readonly number[];
  /** The highest J that takes this form; default 13/2. Higher waves are exact. */
  readonly highestSpin?: number;
}

/** The default tolerance is 1e-6. */
export interface OpticalOptions extends SparseSolveOptions {
  /** In the laboratory, in MeV. */
  readonly energy: number;
  /** In degrees, in the centre of mass. */
  readonly angles: readonly number[];
  readonly separable?: SeparableOptions;
}

/** The target's spin, with the projectile's orbital and total angular momenta. */
export interface OpticalChannel {
  readonly targetSpin: number;
  readonly l: number;
  readonly j: number;
}

/** The S matrix of one total spin and parity, between its open channels. The elastic one is the first. */
export interface OpticalWave {
  readonly spin: number;
  readonly parity: 1 | -1;
  readonly channels: OpticalChannel[];
  readonly S: Complex[][];
  readonly error: number;
  /** For a separable form, the largest distance of an entry from that of the potential itself. */
  readonly deviation?: number;
  /** And its matrix between the form factors, in MeV. */
  readonly strengths?: Complex[][];
}

/** What leaves the target in one level, at each angle. Cross sections are in mb/sr. */
export interface OpticalLevel {
  readonly targetSpin: number;
  readonly crossSections: number[];
  readonly crossSectionErrors: number[];
  readonly analyzingPowers: number[];
  readonly analyzingPowerErrors: number[];
}

/** U(c′ k′, c k) = Σ formFactors[a][c′](k′) strengths[a][b] formFactors[b][c](k), in MeV fm³, for one spin and parity. */
export interface SeparableWave {
  readonly spin: number;
  readonly parity: 1 | -1;
  /** Closed ones too. */
  readonly channels: OpticalChannel[];
  /** The support energy of each term, and the index of its entrance channel. */
  readonly terms: { readonly energy: number; readonly channel: number }[];
  readonly strengths: Complex[][];
  /** By term, channel and momentum. */
  readonly formFactors: Complex[][][];
  /** The largest change of a form factor from a coarser mesh. Each has the norm 1. */
  readonly error: number;
}

/** The scattering at one energy. */
export interface OpticalResult extends Verdict {
  readonly angles: number[];
  /** The open levels, the ground state first. */
  readonly levels: OpticalLevel[];
  /** All that leaves the elastic channel, in mb. */
  readonly reactionCrossSection: number;
  readonly reactionCrossSectionError: number;
  /** In mb, if there is no Coulomb force. */
  readonly totalCrossSection?: number;
  readonly totalCrossSectionError?: number;
  readonly waves: OpticalWave[];
  readonly steps: RefinementStep[];
  /** For each open level, at any angle. */
  at(angle: number): { crossSection: number; analyzingPower: number }[];
  /** With `separable`: that form at the energy asked for, sampled at momenta in 1/fm. */
  readonly separablePotential?: (momenta: readonly number[]) => SeparableWave[];
}
