import { InputError } from "@kantor/base";
import { checkMatrix, type SparseMatrix } from "./matrix.ts";

const checked = new WeakSet<SparseMatrix>();

/**
 * A x as a new vector, for a matrix of any shape. With a complex matrix both vectors are complex, and their imaginary
 * parts follow all the real ones.
 */
export function sparseProduct(matrix: SparseMatrix, x: ArrayLike<number>): Float64Array {
  if (!checked.has(matrix)) checkMatrix(matrix);
  checked.add(matrix);
  checkVector(x, matrix.columns, matrix.imaginary !== undefined, "The vector");
  return multiplyUnchecked(matrix, x);
}

export function multiplyUnchecked(matrix: SparseMatrix, x: ArrayLike<number>): Float64Array {
  const { rows, columns, starts, indices, real, imaginary } = matrix;
  const y = new Float64Array((imaginary ? 2 : 1) * rows);
  const add = (sign: number, entries: Float64Array, from: number, to: number): void => {
    for (let i = 0; i < rows; i++) {
      let sum = 0;
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) sum += entries[at] * x[from + indices[at]];
      y[to + i] += sign * sum;
    }
  };
  add(1, real, 0, 0);
  if (imaginary) {
    add(-1, imaginary, columns, 0);
    add(1, real, columns, rows);
    add(1, imaginary, 0, rows);
  }
  return y;
}

/** Refuses a vector of the wrong length. `name` begins the message. */
export function checkVector(x: ArrayLike<number>, size: number, complex: boolean, name: string, path?: string[]): void {
  const length = (complex ? 2 : 1) * size;
  const isList = Array.isArray(x) || ArrayBuffer.isView(x);
  if (isList && x.length === length) return;
  const layout = complex ? `, ${size} real parts and then ${size} imaginary parts` : "";
  const found = isList ? `has ${x.length}` : "is no array";
  throw new InputError(`${name} must have ${length} numbers${layout}, but it ${found}.`, path);
}

/** A copy of a vector from a user, which must have the right length and finite entries. */
export function readVector(...given: Parameters<typeof checkVector>): Float64Array {
  checkVector(...given);
  const [x, , , name, path] = given;
  for (let i = 0; i < x.length; i++) {
    if (!Number.isFinite(x[i]))
      throw new InputError(`${name} must be finite, but entry ${i} is ${String(x[i])}.`, path);
  }
  return Float64Array.from(x);
}
