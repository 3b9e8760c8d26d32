import type { AccuracyOptions, Verdict } from "@kantor/base";
import type { Solution } from "@kantor/fem";
import type { Eigensolver, LinearSolver } from "@kantor/linalg";
import type { EigenResult, Equation } from "../types.ts";

/** The tolerance holds for the curves as in `solveEigen`, and for H and Q relative to their largest entry or 1. */
export interface ParametricOptions extends AccuracyOptions, Pick<ReduceOptions, "fastGrid" | "eigensolver"> {
  /** The values of the parameter, in the order in which signs are to be continued. */
  readonly parameters: readonly number[];
  /** How many of the lowest states are wanted. */
  readonly count: number;
  /** Where the equation may be evaluated; by default from the least to the greatest parameter, or round a single one. */
  readonly range?: readonly [from: number, to: number];
  /** Solves for the derivatives of the states, in place of `directSolver`. The matrices are indefinite. */
  readonly linearSolver?: LinearSolver;
}

/** The states B_j at one value z of the parameter. Products are taken in the weight, and ∂ is ∂/∂z. */
export interface ParametricPoint {
  readonly parameter: number;
  /** ε_j, ascending. */
  readonly values: number[];
  /** ∂ε_j */
  readonly slopes: number[];
  /** H_ij = <∂B_i|∂B_j> */
  readonly H: number[][];
  /** Q_ij = -<B_i|∂B_j> */
  readonly Q: number[][];
  /** One for each value, and one for all entries of each matrix. */
  readonly errors: { readonly values: number[]; readonly H: number; readonly Q: number };
  readonly states: Solution[];
  /** ∂B_j */
  readonly derivatives: Solution[];
}

/** Levels that depend on a parameter, with their couplings. */
export interface ParametricResult extends Verdict {
  readonly points: ParametricPoint[];
}

/** Numbers in columns. */
export interface CurveTable {
  readonly headings: string[];
  readonly rows: number[][];
}

/** What every reduction is told. The other coordinates are the fast ones. */
export interface ReduceOptions extends AccuracyOptions {
  /** The name of the slow coordinate z. */
  readonly along: string;
  readonly channels?: number;
  /** The first grid of the fast coordinates, as the nodes of each; it is refined as needed. By default it is planned. */
  readonly fastGrid?: { readonly nodes: readonly (readonly number[])[]; readonly degree: number };
  /** Solves the fast and the slow eigenproblems, as in `solveEigen`. The search of an infinite range does not use it. */
  readonly eigensolver?: Eigensolver;
}

/** How an equation is reduced to channels along one coordinate. */
export interface ReductionOptions extends ReduceOptions {
  readonly channels: number;
  /** The finite part of the slow range to tabulate; by default all of it. */
  readonly range?: readonly [from: number, to: number];
  /**
   * How many of the lowest channels carry the solution; default all. The mean over the range of the error of their
   * potentials is held to `tolerance` (default 1e-8) times the size of their curves. Higher channels count less and less.
   */
  readonly active?: number;
}

/** The adiabatic channels at one z, read from the table. Matrices are flat, row by row. */
export interface AdiabaticChannels {
  /** ε_j, ascending. */
  readonly values: Float64Array;
  /**
   * R, orthogonal. If χ solves the reduced equation, R χ are the amplitudes of the B_j, and R (χ' - Q χ) is their
   * derivative in the same sense. The sign of each row is arbitrary, but agrees with `H` and `Q`.
   */
  readonly rotation: Float64Array;
  /** <∂B_i|∂B_j>, without the factor g/w. */
  readonly H: Float64Array;
  /** -<B_i|∂B_j> */
  readonly Q: Float64Array;
}

/**
 * The coupled equation in z for the lowest fast states. Its channels are not the B_j but a smooth orthonormal frame of
 * their span, in which avoided crossings leave no spikes. After `extend` or `improve`, read the members anew: the frame
 * has changed, and older solutions no longer belong to it.
 */
export interface Reduction {
  readonly along: string;
  readonly channels: number;
  readonly range: readonly [from: number, to: number];
  /**
   * To be solved on `{ [along]: range }`. Weight and stiffness hold for every z; potential and coupling only in the range.
   * Its `boundary` has the conditions of the true ends; an end that stops short has `dirichlet`.
   */
  readonly equation: Equation;
  /** Where the pieces of the table join. The coupling may jump there; the coefficients name these as their landmarks. */
  readonly joins: readonly number[];
  /** The size of the fast problem. */
  readonly fastUnknowns: number;
  /** Why the tolerance of the options was not reached, if it was not. */
  readonly reason?: string;
  /** Tabulates a larger range too. */
  extend(range: readonly [from: number, to: number]): void;
  adiabaticAt(z: number): AdiabaticChannels;
  /**
   * For each function χ of the line, the error of ∫ w χ·(L χ) that comes from the fast discretisation and the table.
   * For a normalised state that is the error of its level; for a wave of unit flux, about that of its phase.
   */
  errors(functions: readonly LineFunction[]): number[];
  /** Refines toward the point where those errors are within `allowed`. False if nothing more can be done. */
  improve(functions: readonly LineFunction[], allowed: readonly number[]): boolean;
  /** The function of all coordinates that a solution of the reduced equation stands for. It is computed on first use. */
  expand(solution: Solution): Solution;
}

/** A real function of z with a value for each channel, such as a `Solution` or its `imaginary` part. */
export type LineFunction = Pick<Solution, "integrate">;

/** Levels are asked for as in `solveEigen`. Without `channels`, their number grows until the tolerance holds. */
export interface ReducedEigenOptions extends ReduceOptions {
  readonly count?: number;
  readonly below?: number;
  readonly near?: number;
  /** The start of the continuum, if it is known. Otherwise the lowest curve is followed outward to find it. */
  readonly threshold?: number;
  /** For an infinite slow range, the part to begin with, which is extended as needed. With `threshold` it must hold every well. */
  readonly range?: readonly [from: number, to: number];
}

/** `states` are functions of all coordinates, and `unknowns` is the size of the last system on the line. */
export interface ReducedEigenResult extends EigenResult {
  readonly channels: number;
  readonly reduction: Reduction;
  /** The solutions of `reduction.equation`. */
  readonly lineStates: Solution[];
}

/** The lowest level lies between `lower.values[0]` and `upper.values[0]`, each within its error. */
export interface AdiabaticBounds {
  /** From the lowest curve alone. */
  readonly lower: ReducedEigenResult;
  /** From the lowest curve with its H. */
  readonly upper: ReducedEigenResult;
}
