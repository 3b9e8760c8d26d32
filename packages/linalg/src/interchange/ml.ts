// Only public.ts imports this file, so the command never loads these two libraries.
import { InputError, LimitError } from "@kantor/base";
import { Matrix, type AbstractMatrix } from "ml-matrix";
import { SparseMatrix as MlSparseMatrix } from "ml-sparse-matrix";
import { checkMatrix, forEachEntry, sparseMatrix, type SparseEntry, type SparseMatrix } from "../sparse/matrix.ts";

/** The libraries hold real numbers only, so a complex matrix goes over one part at a time. */
export type Part = "real" | "imaginary";

const MOST_DENSE_ENTRIES = 2 ** 28;

type Target = { set(row: number, column: number, value: number): unknown };

function copyPart<Copy extends Target>(matrix: SparseMatrix, part: Part | undefined, create: () => Copy): Copy {
  checkMatrix(matrix);
  if (part === undefined ? matrix.imaginary?.some((value) => value !== 0) : part !== "real" && part !== "imaginary") {
    throw new InputError(
      'The target holds real numbers only. Pass "real" or "imaginary" to choose a part of the matrix.',
    );
  }
  const target = create();
  forEachEntry(matrix, (i, j, real, imaginary) => target.set(i, j, part === "imaginary" ? imaginary : real));
  return target;
}

/** A copy for ml-sparse-matrix. A complex matrix needs `part`. */
export function toMlSparseMatrix(matrix: SparseMatrix, part?: Part): MlSparseMatrix {
  const create = (): MlSparseMatrix =>
    new MlSparseMatrix(matrix.rows, matrix.columns, { initialCapacity: 2 * matrix.indices.length + 1 });
  return copyPart(matrix, part, create);
}

/** A dense copy for ml-matrix. A complex matrix needs `part`. */
export function toMlMatrix(matrix: SparseMatrix, part?: Part): Matrix {
  const { rows, columns } = matrix;
  if (rows * columns > MOST_DENSE_ENTRIES)
    throw new LimitError(`A dense ${rows}×${columns} matrix would take more than 2 GiB. Use toMlSparseMatrix.`);
  return copyPart(matrix, part, () => new Matrix(rows, columns));
}

function join<Source extends { rows: number; columns: number }>(
  real: Source,
  imaginary: Source | undefined,
  visit: (source: Source, add: (i: number, j: number, value: number) => void) => void,
): SparseMatrix {
  const { rows, columns } = real;
  const entries: SparseEntry[] = [];
  if (imaginary && (imaginary.rows !== rows || imaginary.columns !== columns)) {
    throw new InputError(
      `The real part is ${rows}×${columns}, but the imaginary part is ${imaginary.rows}×${imaginary.columns}.`,
    );
  }
  visit(real, (i, j, value) => entries.push([i, j, value]));
  if (imaginary) visit(imaginary, (i, j, value) => entries.push([i, j, 0, value]));
  return sparseMatrix(rows, columns, entries);
}

/** A copy of a matrix of ml-sparse-matrix, with an imaginary part if one is given. */
export function fromMlSparseMatrix(real: MlSparseMatrix, imaginary?: MlSparseMatrix): SparseMatrix {
  return join(real, imaginary, (source, add) => source.withEachNonZero(add));
}

/** The nonzero entries of a matrix of ml-matrix, with an imaginary part if one is given. */
export function fromMlMatrix(real: AbstractMatrix, imaginary?: AbstractMatrix): SparseMatrix {
  return join(real, imaginary, (source, add) => {
    for (let i = 0; i < source.rows; i++)
      for (let j = 0; j < source.columns; j++) if (source.get(i, j) !== 0) add(i, j, source.get(i, j));
  });
}
