import type { AccuracyOptions } from "@kantor/base";
import type { Eigensolver } from "@kantor/linalg";
import type { ParametricOptions } from "../reduction/types.ts";
import type { Result } from "../types.ts";

/** Three charged particles with total angular momentum 0, in atomic units. */
export interface ThreeBodySystem {
  /** One of them may be `Infinity`. */
  readonly masses: readonly number[];
  readonly charges: readonly number[];
  /** Of the spatial function under exchange of the first two particles; default `"none"`, which admits every level. */
  readonly symmetry?: "symmetric" | "antisymmetric" | "none";
}

/**
 * The lowest `count` bound levels (by default one), all `below` a value, or the `count` nearest to `near`. The default
 * tolerance is 1e-6, with the floor 0.
 */
export interface ThreeBodyOptions extends AccuracyOptions {
  readonly count?: number;
  readonly below?: number;
  readonly near?: number;
  /** Default `"perimetric"`, or `"hyperspherical"` if `channels` is given. Neither falls back on the other. */
  readonly method?: "perimetric" | "hyperspherical";
  /** Hyperspherical channels to keep. The tolerance then applies to that truncated system. */
  readonly channels?: number;
  /** Solves each discrete eigenproblem, as in `solveEigen`. */
  readonly eigensolver?: Eigensolver;
}

/** Bound levels of three charges. */
export interface ThreeBodyResult extends Result {
  /** Bound levels, ascending. */
  readonly values: number[];
  /** Each value's place among the levels of its symmetry, from 1. */
  readonly indices: number[];
  /** The lowest level of any pair, where the continuum begins. */
  readonly threshold: number;
  readonly method: "perimetric" | "hyperspherical";
  /** The number of channels that the hyperspherical method kept. */
  readonly channels?: number;
}

/** The default tolerance is 1e-6, and holds as for any parametric problem. */
export interface ThreeBodyCurveOptions
  extends AccuracyOptions, Pick<ParametricOptions, "eigensolver" | "linearSolver"> {
  /** Values of the hyperradius; by default 30, evenly across the lowest curve's well. */
  readonly radii?: readonly number[];
  /** How many of the lowest curves are wanted; default 4. */
  readonly count?: number;
}
