import type { AccuracyOptions, Verdict } from "@kantor/base/public";

/** A level of a mode at another energy than the harmonic or rigid one. Level n has n phonons, or spin 2n. */
export interface LevelOverride {
  readonly level: number;
  readonly energy: number;
}

/** A surface vibration with 0 to `phonons` quanta. Energies are in MeV and lengths in fm throughout. */
export interface Vibration {
  /** Of one phonon. */
  readonly energy: number;
  readonly beta: number;
  /** The deformation in the nuclear coupling; default `beta`. */
  readonly nuclearBeta?: number;
  readonly multipole: number;
  readonly phonons: number;
  /** Single matrix elements. Between n - 1 and n phonons the harmonic values are sqrt(n) times the betas, and elsewhere 0. */
  readonly couplings?: readonly {
    readonly between: readonly [number, number];
    readonly beta: number;
    readonly nuclearBeta?: number;
  }[];
  readonly levels?: readonly LevelOverride[];
}

/** A rotational band with the spins 0, 2, ..., 2 `excitations`. */
export interface Rotation {
  /** Of the first 2+ level. */
  readonly energy: number;
  readonly beta2: number;
  /** Default 0. */
  readonly beta4?: number;
  readonly excitations: number;
  /** Another beta2 between two neighbouring levels, or of one level with itself. */
  readonly couplings?: readonly { readonly between: readonly [number, number]; readonly beta2: number }[];
  readonly levels?: readonly LevelOverride[];
}

/** A nucleus that vibrates, rotates or, with neither, is inert. */
export interface Nucleus {
  /** The mass number. */
  readonly mass: number;
  readonly charge: number;
  /** The couplings use the radius `radiusParameter` mass^(1/3). An inert nucleus needs none. */
  readonly radiusParameter?: number;
  readonly vibration?: Vibration;
  readonly rotation?: Rotation;
}

/** The target may have a second mode. */
export interface TargetNucleus extends Nucleus {
  readonly secondVibration?: Vibration;
  /** The states with both modes excited: `"all"` (the default), `"none"`, or pairs of their levels. */
  readonly mutual?: "all" | "none" | readonly (readonly [number, number])[];
}

/** Two nuclei and the forces between them, in the model of CCFULL. */
export interface FusionSystem {
  readonly projectile: Nucleus;
  readonly target: TargetNucleus;
  /** -depth / (1 + exp((r - R) / (diffuseness power)))^power, with R = radiusParameter (AP^(1/3) + AT^(1/3)). */
  readonly potential: {
    readonly depth: number;
    readonly radiusParameter: number;
    readonly diffuseness: number;
    /** Default 1. */
    readonly power?: number;
  };
  /** A channel coupled to the entrance by `strength` times the slope of the nuclear potential. */
  readonly transfer?: {
    readonly qValue: number;
    readonly strength: number;
    /** How many the projectile gains; default 0. */
    readonly protons?: number;
  };
  /** The couplings end here, so this radius is part of the model. */
  readonly matchingRadius: number;
}

/** The default tolerance is 1e-6. It is relative for cross sections, however small. */
export interface FusionOptions extends AccuracyOptions {
  /** In the centre of mass: one, a list, or even steps from `from` that do not pass `to`. */
  readonly energy: number | readonly number[] | { readonly from: number; readonly to: number; readonly step: number };
  /**
   * The incoming-wave condition. `"ccfull"` (the default) sets it in the pocket of l = 0 and ignores the couplings
   * there; `"kantbp"` sets it in the pocket of each l, on the eigenchannels.
   */
  readonly inner?: "ccfull" | "kantbp";
  /** Whether the sum over l ends by the rules of CCFULL (the default) or when it has converged. */
  readonly sum?: "ccfull" | "converged";
}

/** The Coulomb barrier for l = 0, without couplings. */
export interface Barrier {
  readonly radius: number;
  readonly height: number;
  /** hbar omega of the parabola through its top. */
  readonly curvature: number;
  /** Where the minimum inside it lies. */
  readonly pocketRadius: number;
}

/** An excitation function. The lists have one entry for each energy. */
export interface FusionResult extends Verdict {
  readonly energies: number[];
  /** In mb. */
  readonly crossSections: number[];
  /** Of the cross sections: estimates meant to be upper bounds. */
  readonly errors: number[];
  /** The mean of l, or 0 where nothing fuses. */
  readonly meanSpins: number[];
  readonly meanSpinErrors: number[];
  /** The terms of each sum, by l. */
  readonly partialCrossSections: number[][];
  /** Roughly what the stopping rules left out of each sum, in mb. This is not counted in `errors`. */
  readonly omitted: number[];
  readonly barrier: Barrier;
  readonly channels: number;
  /** Of the radial problem for one energy and one l. */
  readonly unknowns: number;
}
