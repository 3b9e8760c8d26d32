import type { Solution } from "@kantor/fem";
import type { LinearSolver } from "@kantor/linalg";
import type { Complex } from "@kantor/numerics";
import type { Result, SolveOptions } from "../types.ts";

/** One energy, or `"threshold"` for the scattering length at the lowest threshold. */
export type Energy = number | "threshold";

/** The tolerance holds for each entry of S, and relative to their size for the transmission and the scattering length. */
export interface ScatteringOptions<E extends Energy | readonly number[] = Energy> extends SolveOptions {
  readonly energy: E;
  /** Solves a problem in several coordinates by the Kantorovich reduction. Without `channels`, their number grows. */
  readonly reduce?: { readonly along: string; readonly channels?: number };
  /** Solves each linear system, in place of `directSolver`. The systems are complex and indefinite. */
  readonly linearSolver?: LinearSolver;
}

/** Far out, its waves are exp(±i (p z - η ln 2 p z)) at the distance z from 0, times `vector`, with unit flux. */
export interface OpenChannel {
  readonly end: "min" | "max";
  readonly threshold: number;
  /** p */
  readonly waveNumber: number;
  /** η, from the 1/z tail. */
  readonly sommerfeld: number;
  /** l, from the tail l (l + 1) / z². */
  readonly order: number;
  /** The eigenvector of the potential at infinity. */
  readonly vector: number[];
}

/** What one end gives when all open channels are at it. Its waves are F + K G, with the Coulomb or Riccati-Bessel F and G. */
export interface PartialWaves {
  /** In (-π/2, π/2]: the eigenphases, in the order of the channels that dominate them; if complex, those of the diagonal. */
  readonly phaseShifts: number[];
  readonly phaseShiftErrors: number[];
  /** The real part, if the equation is complex. */
  readonly K: number[][];
  readonly imaginaryK?: number[][];
  /** For each entry of K. */
  readonly KError: number;
  /** (1 + i K) / (1 - i K), which for one channel is exp(2 i δ). */
  readonly partialWaveS: Complex[][];
}

/** `errors` belong to the entries of S, row by row. */
export interface ScatteringResult extends Result, Partial<PartialWaves> {
  readonly energy: number;
  /** Those of the `min` end, then those of the `max` end, each in order of threshold. */
  readonly openChannels: OpenChannel[];
  /** `S[a][b]` is the amplitude to leave by open channel a after entering by b. */
  readonly S: Complex[][];
  /** |S|² */
  readonly probabilities: number[][];
  /** Ascending. An end that is finite, or toward which the potential grows or absorbs, has none. */
  readonly thresholds: { readonly min: number[]; readonly max: number[] };
  /** The largest entry of S† S - 1. With absorption it is the flux that is lost. */
  readonly unitarityDefect: number;
  /** The largest entry of S - Sᵀ. */
  readonly symmetryDefect: number;
  /** On the whole line, the probabilities to cross and to return from the first open channel. */
  readonly transmission?: number;
  readonly transmissionError?: number;
  readonly reflection?: number;
  /** At the threshold, where u tends to z - a. S and all that follows from it are then empty. */
  readonly scatteringLength?: number;
  readonly imaginaryScatteringLength?: number;
  readonly scatteringLengthError?: number;
  /** The distance from 0 at which the mesh hands over to the asymptotic series. */
  readonly matchingRadii: { readonly min?: number; readonly max?: number };
  /** For each open channel, the solution that enters by it. `at` holds on the whole domain, `integrate` on the mesh. */
  readonly waves: Solution[];
  /** With `reduce`, the number of channels, and the part of the slow range that the waves cover. */
  readonly reducedRange?: readonly [from: number, to: number];
  readonly channels?: number;
}
