import type { AccuracyOptions, RefinementStep, Verdict } from "@kantor/base";
import type { ElementFamily } from "@kantor/element";
import type { Coefficient, Point, Solution } from "@kantor/fem";
import type { Eigensolver, LinearSolver } from "@kantor/linalg";
import type { Mesh } from "@kantor/mesh";

/**
 * With the outward normal n: `robin: r` is n·g grad u + r u = 0, `flux: f` is n·g grad u = f, and the two together are
 * n·g grad u + r u = f. `"periodic"` stands under a coordinate's name; `{ periodic: other }` joins two named sides.
 * `"clamped"` also holds the normal derivative at zero, for fourth-order forms.
 */
export type BoundaryCondition =
  | "dirichlet"
  | "neumann"
  | "clamped"
  | "periodic"
  | { readonly periodic: string }
  | { readonly value: Coefficient }
  | { readonly robin?: Coefficient; readonly flux?: Coefficient };

/** Conditions by the name of a side (`x-min`, or a mesh's group), with `default` for the rest. */
export type Boundary = Readonly<Record<string, BoundaryCondition>>;

/** L u = -(1/w) div(g grad u) + V u + (g/w) Q u' + (1/w) (g Q u)'. */
export interface Equation {
  /** The number of channels; by default that of the first list or matrix, or else 1. */
  readonly channels?: number;
  /** w > 0; default 1. */
  readonly weight?: Coefficient;
  /** g, a number or a d-by-d matrix; default 1. */
  readonly stiffness?: Coefficient;
  /** V, a number or a matrix over channels. A number acts on each channel alike. */
  readonly potential?: Coefficient;
  /** Q, an antisymmetric matrix over channels; on a line only. */
  readonly coupling?: Coefficient;
  /** f in L u = f, a number or a list over channels. */
  readonly source?: Coefficient;
  readonly boundary?: Boundary;
}

/** A test or trial function at one point. The members are those of channel 0; `channel` lists all channels. */
export interface Jet {
  readonly value: number;
  readonly gradient: readonly number[];
  /** Second derivatives, which need an element with continuous first derivatives. */
  readonly hessian: readonly (readonly number[])[];
  readonly channel: readonly Jet[];
}

/** Where an integrand is evaluated. `normal` is the outward unit normal in a boundary term, and empty elsewhere. */
export interface Place {
  readonly point: Point;
  readonly normal: readonly number[];
}

/** An integrand that is linear in the trial function `u` and in the test function `v`. */
export type BilinearForm = (u: Jet, v: Jet, place: Place) => number;

/** An integrand that is linear in the test function `v`. */
export type LinearForm = (v: Jet, place: Place) => number;

/** ∫ form(u, v) = E ∫ w u v, or ∫ form(u, v) = ∫ load(v), for all v. Boundary terms go by the name of a side. */
export interface WeakEquation {
  readonly channels?: number;
  readonly form: BilinearForm;
  readonly load?: LinearForm;
  readonly boundaryForms?: Readonly<Record<string, BilinearForm>>;
  readonly boundaryLoads?: Readonly<Record<string, LinearForm>>;
  /** w > 0; default 1. */
  readonly weight?: Coefficient;
  /** A side with a boundary term is free unless it is named here; all others are `dirichlet` by default. */
  readonly boundary?: Boundary;
}

/** A box, as the range of each named coordinate. Ends may be infinite. */
export type Ranges = Readonly<Record<string, readonly [from: number, to: number]>>;

/** A mesh with an element on each cell. */
export interface FunctionSpace {
  readonly mesh: Mesh;
  readonly element: ElementFamily;
  /** Each cell's own degree, where it is not the element's. */
  readonly degrees?: ArrayLike<number>;
}

/** Where to solve. A function space without a tolerance is solved as it stands; all else is refined to the tolerance. */
export type Domain = Ranges | Mesh | FunctionSpace;

/** For a finite-element solve. The default tolerance is 1e-10 on a line and 1e-6 otherwise. */
export interface SolveOptions extends AccuracyOptions {
  /** The element to answer with, when the domain is not a function space. */
  readonly element?: ElementFamily;
  /** For each axis, places where a coefficient has a feature that sampling could miss. */
  readonly landmarks?: readonly (readonly number[])[];
}

/** The lowest `count` eigenvalues, all `below` a value, or the `count` nearest to `near`. */
export interface EigenOptions extends SolveOptions {
  readonly count?: number;
  readonly below?: number;
  readonly near?: number;
  /** Solves each discrete eigenproblem, in place of `lanczosSolver`. Its answers are confirmed by residuals and inertia. */
  readonly eigensolver?: Eigensolver;
}

/** Where the solution is wanted. */
export interface SourceOptions extends SolveOptions {
  /** Points at which values are reported and the tolerance holds. */
  readonly probes?: readonly Point[];
  /** Solves each linear system, in place of `directSolver`. Its residuals are checked and corrected. */
  readonly linearSolver?: LinearSolver;
}

/** What the results of the finite-element solvers have. */
export interface Result extends Verdict {
  /** Estimates meant to be upper bounds, one for each value. */
  readonly errors: number[];
  /** `"algebraic"` when a given discrete problem was solved, so that the mesh's own error is not in `errors`. */
  readonly errorsCover: "all" | "algebraic";
  /** If there was a refinement. */
  readonly steps?: readonly RefinementStep[];
}

/** Eigenvalues with their eigenfunctions. */
export interface EigenResult extends Result {
  /** Ascending, repeated by multiplicity. */
  readonly values: number[];
  /** Each value's place in the whole spectrum, from 1, as the inertia count gives it. */
  readonly indices: number[];
  /** Orthonormal in the weight. */
  readonly states: Solution[];
  /** Where the continuum begins, if there is one and its start is known. */
  readonly threshold?: number;
}

/** A solution, and its values at the probes. */
export interface SourceResult extends Result {
  /** The solution at each probe; with several channels, all channels of one probe, then those of the next. */
  readonly values: number[];
  /** The imaginary parts of `values`, for a complex problem. */
  readonly imaginaryValues?: number[];
  readonly solution: Solution;
}
