// The entry points through which every sparse linear solve goes.
import { Argument, DEFAULT_MEMORY, InputError } from "@kantor/base";
import { copyBlock } from "../dense/multiply.ts";
import { analyseWithin, checkMemory } from "../factor/analyse.ts";
import { checkBlock, factorize, singularError, type Factorization } from "../factor/factorize.ts";
import { asOperator, assemblyBytes, cliquesOf, type LinearMap, type LinearOperator } from "../operator/operator.ts";
import { isSelfAdjoint } from "../sparse/cliques.ts";
import type { SparseMatrix } from "../sparse/matrix.ts";
import { checkVector, readVector } from "../sparse/product.ts";
import { withDefectCorrection } from "./defect-correction.ts";
import { checkSolver, directSolver, statedBytes, type LinearSolver } from "./linear.ts";

/** A limit on the size of a solve. */
export interface MemoryOptions {
  /** Bytes that the solver may take; 4 GiB by default. */
  memory?: number;
}

/** How a linear system is solved. */
export interface LinearSolveOptions extends MemoryOptions {
  /** `directSolver` by default. */
  solver?: LinearSolver;
}

/** The inverse of an operator, ready for any number of right-hand sides. */
export interface Inverse {
  /** Whether the solver has found the matrix singular. An iterative one cannot tell, and throws when it fails to solve. */
  readonly singular: boolean;
  /**
   * Overwrites `width` right-hand sides, stored as [row · width + vector], with the solutions. A complex operator needs
   * `imaginary`, and a real one may have it.
   */
  solve(real: Float64Array, width: number, imaginary?: Float64Array): void;
  /** A⁻¹ b as a new vector, laid out as for `LinearOperator.apply`. */
  apply(right: Float64Array): Float64Array;
}

/** The bytes that `invert` holds against its limit. With any solver but the direct one, the operator is applied too. */
export function inverseBytes(operator: LinearOperator, solver: LinearSolver = directSolver): number {
  return statedBytes(solver.cost?.(operator)) + (solver === directSolver ? 0 : assemblyBytes(operator));
}

/** Prepares to solve A x = b. Every solution has a backward error near round-off, whichever solver finds it. */
export function invert(matrix: LinearOperator | SparseMatrix, options: LinearSolveOptions = {}): Inverse {
  const given = new Argument(options).allow(["solver", "memory"]);
  checkSolver(given.at("solver"), "prepare");
  const memory = given.optional("memory")?.number(0, Infinity) ?? DEFAULT_MEMORY;
  const { solver = directSolver } = options;
  const operator = asOperator(matrix);
  if (solver === directSolver) {
    const factors = directSolver.prepare(operator, { memory });
    return { singular: factors.singular, solve: factors.solve.bind(factors), apply: vectorForm(operator, factors) };
  }
  checkMemory(`Solving for ${operator.size} unknowns`, inverseBytes(operator, solver), memory);
  const prepared = solver.prepare(operator, { memory: memory - assemblyBytes(operator) });
  const isMap = typeof prepared === "function";
  if (!isMap && typeof prepared?.solve !== "function")
    throw new InputError("The linear solver's prepare must return a function from b to x, or a factorisation.");
  const corrected = withDefectCorrection(operator, isMap ? prepared : vectorForm(operator, prepared));
  const apply: LinearMap = (right) =>
    corrected(readVector(right, operator.size, operator.complex, "The right-hand side"));
  return { singular: !isMap && prepared.singular === true, solve: blockForm(operator, apply), apply };
}

function vectorForm({ size, complex }: LinearOperator, factors: Factorization): LinearMap {
  return (right) => {
    checkVector(right, size, complex, "The right-hand side");
    const x = Float64Array.from(right);
    factors.solve(x.subarray(0, size), 1, complex ? x.subarray(size) : undefined);
    return x;
  };
}

function blockForm({ size, complex }: LinearOperator, apply: LinearMap): Inverse["solve"] {
  const solveColumn = (parts: Float64Array[], width: number, column: number): void => {
    const right = new Float64Array(parts.length * size);
    parts.forEach((part, p) => copyBlock(size, 1, part, column, width, right, p * size, 1));
    const x = apply(right);
    parts.forEach((part, p) => copyBlock(size, 1, x, p * size, 1, part, column, width));
  };
  return (real, width, imaginary) => {
    checkBlock(size, complex, real, width, imaginary);
    const parts = imaginary ? [real, imaginary] : [real];
    for (let column = 0; column < width; column++) {
      if (complex) solveColumn(parts, width, column);
      else for (const part of parts) solveColumn([part], width, column);
    }
  };
}

/** The solution x of A x = b. If A is complex, so are b and x: their imaginary parts follow all the real ones. */
export function solveLinear(
  matrix: LinearOperator | SparseMatrix,
  right: ArrayLike<number>,
  options: LinearSolveOptions = {},
): Float64Array {
  const operator = asOperator(matrix);
  const b = readVector(right, operator.size, operator.complex, "The right-hand side", ["right"]);
  const inverse = invert(operator, options);
  if (inverse.singular) throw singularError();
  return inverse.apply(b);
}

/**
 * The number of negative eigenvalues of a real symmetric or Hermitian matrix, by Sylvester's law of inertia, and
 * whether one is lost in round-off. It takes a direct factorisation, of which nothing is stored.
 */
export function inertia(
  matrix: LinearOperator | SparseMatrix,
  options: MemoryOptions = {},
): Pick<Factorization, "negative" | "singular"> {
  const memory = new Argument(options).allow(["memory"]).optional("memory")?.number(0, Infinity);
  const { pattern, values } = cliquesOf(asOperator(matrix), "The inertia");
  if (!isSelfAdjoint(values)) throw new InputError("Only a real symmetric or a Hermitian matrix has an inertia.");
  const { negative, singular } = factorize(analyseWithin(pattern, values, memory), values, { keep: false });
  return { negative, singular };
}
