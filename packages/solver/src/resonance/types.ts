import type { BatchCoefficient, Solution } from "@kantor/fem";
import type { LinearSolver } from "@kantor/linalg";
import type { Complex } from "@kantor/numerics";
import type { Result, SolveOptions } from "../types.ts";

/** A coefficient at a complex coordinate: a number or a matrix over channels, as it is at real ones. */
export type Continuation = (z: Complex) => Complex | readonly (readonly Complex[])[];

/** A coefficient on a line that can also be evaluated at complex coordinates, as the formulas of a problem file can. */
export interface AnalyticCoefficient extends BatchCoefficient {
  /** As `evaluate`, but each point is a real and an imaginary part, and so are the two targets. */
  continued(points: Float64Array, count: number, real: Float64Array, imaginary: Float64Array): void;
}

/** Which resonances are wanted. */
export interface ResonanceOptions extends Omit<SolveOptions, "element"> {
  /** The resonances nearest to this energy are found. */
  readonly near: number | Complex;
  /** How many; default 1. */
  readonly count?: number;
  /** The scaling angle in radians, from 0.1 to 1.45. By default 0.75, or what `near` and the potential call for. */
  readonly angle?: number;
  /** Coefficients given as plain functions, continued to complex coordinates. Broad resonances need them. */
  readonly continuation?: {
    readonly weight?: Continuation;
    readonly stiffness?: Continuation;
    readonly potential?: Continuation;
    readonly coupling?: Continuation;
  };
  /** Solves each linear system, in place of `directSolver`. The systems are complex and indefinite. */
  readonly linearSolver?: LinearSolver;
}

/** Complex levels with their states. */
export interface ResonanceResult extends Result {
  /** E - i Γ/2, in ascending order of E and repeated by multiplicity. Each error bounds a distance in the plane. */
  readonly values: Complex[];
  /** Γ, whose error is twice that of the value. */
  readonly widths: number[];
  /** With ∫ w u² = 1 along the scaled path. Each is the resonance's own wave only within its entry of `unscaled`. */
  readonly states: Solution[];
  /** For each state, the interval in which the coordinate is real. */
  readonly unscaled: (readonly [from: number, to: number])[];
  /** Where channels open, in ascending order. */
  readonly thresholds: number[];
  /** The scaling angle that was used. */
  readonly angle: number;
}
