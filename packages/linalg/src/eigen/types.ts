import type { Analysis } from "../factor/analyse.ts";
import type { PencilParts } from "../operator/pencil.ts";

/** A `Pencil` as the Lanczos solver uses it: with the symbolic factorisation that serves all its shifts. */
export interface AnalysedPencil extends Pick<PencilParts, "shifted" | "applyMass"> {
  analysis: Analysis;
  complex: boolean;
}

/** Vectors to start the iteration from. `write` overwrites a block, stored as [unknown · width + lane], with them. */
export interface Starts {
  width: number;
  write(block: Float64Array): void;
}

/** Give `count` for the lowest eigenvalues, `below` for all under a value, or `count` and `near` for those nearest to a value. */
export interface EigenpairOptions {
  count?: number;
  below?: number;
  near?: number;
  /** Further eigenvalues above the wanted ones, and with `near` also below them. */
  guards?: number;
  /** The start of a continuum. No guards are sought above it unless wanted eigenvalues lie there. */
  ceiling?: number;
  /** Approximate eigenvalues, a typical spacing and a probable lower bound. They change the cost, never the answer. */
  estimates?: ArrayLike<number>;
  scale?: number;
  floor?: number;
  /** Approximate eigenvectors of a real pencil, which go with the estimates. They too change only the cost. */
  starts?: Starts;
  /** Relative accuracy of the eigenvalues; near round-off by default. */
  tolerance?: number;
}

/** Consecutive B-orthonormal eigenpairs in ascending order. */
export interface IndexedEigenpairs {
  values: number[];
  vectors: Float64Array[];
  imaginaryVectors?: Float64Array[];
  /** Bounds on the errors of the values, from the iteration and from round-off in the matrix together. */
  residuals: number[];
  /** The iteration's share, which is all that remains in a Rayleigh quotient taken without the matrix. */
  iterationErrors: number[];
  /** The place of values[0] in the whole spectrum, from 0, confirmed by inertia. */
  first: number;
  /** values[from..to) were asked for. The others are guards, or the rest of a cluster in which the count ends. */
  wanted: [from: number, to: number];
}

/** An eigenpair that Lanczos has finished with. */
export interface LockedPair {
  value: number;
  vector: Float64Array;
  /** The shift that gave it. */
  shift: number;
  /** First-order bound on the distance to an eigenvalue. */
  residual: number;
  /** How far its coupling to pairs from other runs may move it. */
  coupling: number;
  /** How far rounding may have moved it. */
  noise: number;
}

/** Consecutive pairs, with bounds on the iteration's errors and the index of the first in the spectrum. */
export interface ConfirmedPairs {
  pairs: Pick<LockedPair, "value" | "vector" | "noise">[];
  errors: number[];
  first: number;
}
