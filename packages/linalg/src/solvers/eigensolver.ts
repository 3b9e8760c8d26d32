import { sliceSpectrum } from "../eigen/solve.ts";
import type { AnalysedPencil } from "../eigen/types.ts";
import { analyseWithin } from "../factor/analyse.ts";
import { cliquesOf } from "../operator/operator.ts";
import type { Pencil } from "../operator/pencil.ts";
import { directSolver, type Cost } from "./linear.ts";

/** What an eigensolver is asked for. */
export interface EigenRequest {
  /** The number of eigenpairs: the lowest ones, or those nearest to `near`. It is at most the size of the pencil. */
  readonly count: number;
  readonly near?: number;
  /** The relative accuracy that the Rayleigh quotients must have. The vectors need about its square root. */
  readonly tolerance: number;
  /** Approximate eigenvalues, as from a coarser mesh. There may be none. */
  readonly estimates: readonly number[];
  /** Bytes that the solver may take. */
  readonly memory: number;
}

/** Eigenvalues in any order, each with its vector. */
export interface Eigenpairs {
  readonly values: ArrayLike<number>;
  /** Orthonormal in B, and laid out as for `pencil.stiffness.apply`. */
  readonly vectors: readonly Float64Array[];
}

/**
 * A way to solve A x = λ B x. One that is not `lanczosSolver` is not trusted: its vectors must be orthonormal, their
 * residuals give the error bounds, and inertia must show that no eigenvalue is missing. That takes a few direct
 * factorisations. It is asked for more pairs than the caller wants, and asked again if they end in a cluster.
 */
export interface Eigensolver {
  /** It is held against the limit on memory before `solve` is called. */
  cost?(pencil: Pencil, request: EigenRequest): Cost;
  solve(pencil: Pencil, request: EigenRequest): Eigenpairs;
}

/** A pencil with the symbolic factorisation that serves all its shifts. */
export function analysePencil(pencil: Pencil, memory: number | undefined): AnalysedPencil {
  const { pattern, values } = cliquesOf(pencil.stiffness, "Counting eigenvalues");
  return {
    analysis: analyseWithin(pattern, values, memory),
    complex: values.complex,
    shifted: (shift) => cliquesOf(pencil.shifted(shift), "Counting eigenvalues").values,
    applyMass: (x, y, width) => pencil.applyMass(x, y, width),
  };
}

/** The default: shift-and-invert block Lanczos with spectrum slicing (Grimes, Lewis and Simon 1994). */
export const lanczosSolver: Required<Eigensolver> = Object.freeze({
  cost: (pencil: Pencil): Cost => directSolver.cost(pencil.stiffness),
  solve(pencil: Pencil, { memory, ...request }: EigenRequest): Eigenpairs {
    const { values, vectors, imaginaryVectors, wanted } = sliceSpectrum(analysePencil(pencil, memory), request);
    const whole = vectors.map((real, k) =>
      imaginaryVectors ? Float64Array.from([...real, ...imaginaryVectors[k]]) : real,
    );
    return { values: values.slice(...wanted), vectors: whole.slice(...wanted) };
  },
});
