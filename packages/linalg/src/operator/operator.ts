import { Argument, InputError, lazy, limits } from "@kantor/base";
import { assembleCliques } from "../sparse/assemble.ts";
import {
  cliqueOffsets,
  SYMMETRIES,
  type CliquePattern,
  type CliqueValues,
  type MatrixKind,
} from "../sparse/cliques.ts";
import { coverByCliques } from "../sparse/cover.ts";
import { checkSquare, findEntry, symmetryOf, type SparseMatrix } from "../sparse/matrix.ts";
import { checkVector, multiplyUnchecked } from "../sparse/product.ts";

/** A linear map that returns a new vector. In a complex vector the imaginary parts follow all the real ones. */
export type LinearMap = (x: Float64Array) => Float64Array;

/** A square matrix, known by its action on a vector and perhaps by its entries. It must not change once it is made. */
export interface LinearOperator extends MatrixKind {
  /** The number of rows. A vector has as many numbers, or twice as many if the operator is complex. */
  readonly size: number;
  /** A x as a new vector. For a complex operator the imaginary parts follow all the real ones. */
  apply(x: Float64Array): Float64Array;
  /** The entries as a sum of dense blocks. `directSolver`, `inertia`, `diagonalOf` and `toSparseMatrix` need them. */
  readonly cliques?: { readonly pattern: CliquePattern; readonly values: CliqueValues };
}

const assembled = new WeakMap<LinearOperator, SparseMatrix>();

/**
 * The sum of dense blocks, such as element matrices. Nothing is computed here: the direct solver asks for one block at
 * a time, and the global matrix is assembled only when the operator is first applied. Operators that are made from the
 * same `pattern` object share one symbolic factorisation, which lives as long as that object.
 */
export function cliqueOperator(pattern: CliquePattern, values: CliqueValues): LinearOperator {
  if (typeof values?.fill !== "function") new Argument(values?.fill, ["values", "fill"]).expected("a function");
  const operator: LinearOperator = {
    size: pattern?.size,
    symmetry: values.symmetry,
    complex: values.complex,
    cliques: { pattern, values },
    apply: (x) => applyMatrix(operator, x),
  };
  return checkOperator(operator);
}

/** A square sparse matrix as an operator. Its symmetry is read from its entries. */
export function matrixOperator(matrix: SparseMatrix): LinearOperator {
  checkSquare(matrix);
  const kind = { symmetry: symmetryOf(matrix), complex: matrix.imaginary !== undefined };
  const cliques = lazy(() => {
    const cover = coverByCliques([matrix]);
    return { pattern: cover.pattern, values: cover.values(kind, [matrix], [1]) };
  });
  const operator: LinearOperator = {
    size: matrix.rows,
    ...kind,
    get cliques() {
      return cliques();
    },
    apply: (x) => applyMatrix(operator, x),
  };
  assembled.set(operator, matrix);
  return operator;
}

function applyMatrix(operator: LinearOperator, x: Float64Array): Float64Array {
  checkVector(x, operator.size, operator.complex, "The vector");
  return multiplyUnchecked(toSparseMatrix(operator), x);
}

/** The entries of an operator in compressed rows. They are assembled once, and kept with the operator. */
export function toSparseMatrix(operator: LinearOperator): SparseMatrix {
  if (!assembled.has(operator)) {
    const { pattern, values } = cliquesOf(checkOperator(operator), "Assembling a matrix");
    assembled.set(operator, assembleCliques(pattern, values));
  }
  return assembled.get(operator)!;
}

/** The diagonal of an operator, laid out as one of its vectors. */
export function diagonalOf(operator: LinearOperator): Float64Array {
  const matrix = toSparseMatrix(operator);
  const diagonal = new Float64Array(vectorLength(operator));
  for (let i = 0; i < matrix.rows; i++) {
    const at = findEntry(matrix, i, i);
    if (at < 0) continue;
    diagonal[i] = matrix.real[at];
    if (matrix.imaginary) diagonal[matrix.rows + i] = matrix.imaginary[at];
  }
  return diagonal;
}

export const vectorLength = ({ size, complex }: LinearOperator): number => (complex ? 2 : 1) * size;

/** An upper bound on the memory that the first application of an operator takes for its global matrix. */
export function assemblyBytes(operator: LinearOperator): number {
  if (assembled.has(operator) || !operator.cliques) return 0;
  return (operator.complex ? 20 : 12) * cliqueOffsets(operator.cliques.pattern.starts).at(-1)!;
}

export function cliquesOf({ cliques }: LinearOperator, purpose: string): NonNullable<LinearOperator["cliques"]> {
  if (cliques) return cliques;
  throw new InputError(
    `${purpose} needs the entries of the operator, but this one can only be applied. Make it with cliqueOperator or matrixOperator.`,
  );
}

/** An operator may have been written by hand. */
export function checkOperator(operator: LinearOperator): LinearOperator {
  const given = new Argument(operator, ["operator"]);
  given.at("size").whole(0, limits.unknowns);
  given.at("symmetry").keyword(SYMMETRIES);
  if (typeof operator.complex !== "boolean") given.at("complex").expected("true or false");
  if (typeof operator.apply !== "function") given.at("apply").expected("a function");
  return operator;
}

/** What takes an operator also takes a sparse matrix. */
export const asOperator = (matrix: LinearOperator | SparseMatrix): LinearOperator =>
  typeof matrix === "object" && matrix && "rows" in matrix ? matrixOperator(matrix) : checkOperator(matrix);
