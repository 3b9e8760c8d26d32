import type { Complex } from "@kantor/numerics/public";
import type { SparseSolveOptions } from "../../options.ts";
import type { RefinedVerdict } from "../../result.ts";

/** An electron and a hydrogen atom with a fixed proton, at total orbital angular momentum 0. */
export interface ElectronHydrogenSystem {
  /** The total spin of the two electrons: 0 for the singlet, 1 for the triplet. */
  readonly spin: number;
}

/** The default tolerance is 1e-4. Its floor is 0 for cross sections, and 1 for the rest. */
export interface ElectronHydrogenOptions extends SparseSolveOptions {
  /** The wave number k, in 1/a₀, of an electron that meets the ground state: its energy is k² Ry. Or a list of them. */
  readonly momentum: number | readonly number[];
}

/** A state of the atom, with the other electron in the partial wave of the same l. */
export interface HydrogenChannel {
  /** Such as "2p". */
  readonly name: string;
  readonly n: number;
  readonly l: number;
  /** Of the free electron, in 1/a₀. */
  readonly waveNumber: number;
}

/** The scattering at one momentum. Matrices are over `openChannels`, as [from][to]. */
export interface ElectronHydrogenResult extends RefinedVerdict {
  readonly momentum: number;
  readonly spin: number;
  /** In the order 1s, 2s, 2p, 3s and so on. */
  readonly openChannels: HydrogenChannel[];
  /** Only below the first excitation: the phase shift in (-π/2, π/2], and its error. */
  readonly phaseShift?: number;
  readonly error?: number;
  /** The waves tend to [sin(k r - lπ/2) + K cos(k r - lπ/2)]/√k. */
  readonly K: number[][];
  readonly KErrors: number[][];
  /** (1 + iK)/(1 - iK) */
  readonly S: Complex[][];
  /** Each holds for the real and for the imaginary part. */
  readonly SErrors: number[][];
  /** In πa₀², with the spin's weight: (2 spin + 1) |S - 1|² / (4 k² (2l + 1)), for the k and l of the first channel. */
  readonly crossSections: number[][];
  readonly crossSectionErrors: number[][];
}
