import { InputError, limits, wholeNumber } from "@kantor/base";
import type { Symmetry } from "./cliques.ts";
import { invertLists, range } from "./lists.ts";

/** Compressed rows: row i has its entries at starts[i]..starts[i + 1], in ascending order of their columns, `indices`. */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly real: Float64Array;
  /** Absent from a real matrix. */
  readonly imaginary?: Float64Array;
}

/** Rows and columns count from 0. */
export type SparseEntry = readonly [row: number, column: number, real: number, imaginary?: number];

/** A matrix from its entries in any order. Entries at one place are added. */
export function sparseMatrix(rows: number, columns: number, entries: Iterable<SparseEntry>): SparseMatrix {
  wholeNumber(rows, "The number of rows", 0, limits.unknowns);
  wholeNumber(columns, "The number of columns", 0, limits.unknowns);
  const rowOf: number[] = [];
  const columnOf: number[] = [];
  const real: number[] = [];
  const imaginary: number[] = [];
  for (const [i, j, re, im = 0] of entries) {
    rowOf.push(wholeNumber(i, "The row of an entry", 0, rows - 1, ["entries", real.length]));
    columnOf.push(wholeNumber(j, "The column of an entry", 0, columns - 1, ["entries", real.length]));
    checkEntry(i, j, re, im);
    real.push(re);
    imaginary.push(im);
  }
  const imaginaryPart = imaginary.some((value) => value !== 0) ? imaginary : undefined;
  return compress(rows, columns, Int32Array.from(rowOf), Int32Array.from(columnOf), real, imaginaryPart);
}

/** Sorts entries by two counting passes and adds those at one place. */
export function compress(
  rows: number,
  columns: number,
  rowOf: Int32Array,
  columnOf: Int32Array,
  real?: ArrayLike<number>,
  imaginary?: ArrayLike<number>,
): SparseMatrix {
  const singles = range(rowOf.length + 1);
  const byColumn = invertLists({ starts: singles, items: columnOf }, columns).items;
  const byRow = invertLists({ starts: singles, items: byColumn.map((entry) => rowOf[entry]) }, rows);
  const starts = new Int32Array(rows + 1);
  const indices = new Int32Array(rowOf.length);
  const placeOf = singles;
  let count = 0;
  for (let i = 0; i < rows; starts[++i] = count) {
    for (let at = byRow.starts[i]; at < byRow.starts[i + 1]; at++) {
      const entry = byColumn[byRow.items[at]];
      if (count === starts[i] || indices[count - 1] !== columnOf[entry]) indices[count++] = columnOf[entry];
      placeOf[entry] = count - 1;
    }
  }
  const sum = (part: ArrayLike<number> = []): Float64Array => {
    const sums = new Float64Array(count);
    for (let entry = 0; entry < part.length; entry++) sums[placeOf[entry]] += part[entry];
    return sums;
  };
  const matrix = { rows, columns, starts, indices: indices.slice(0, count), real: sum(real) };
  return imaginary ? { ...matrix, imaginary: sum(imaginary) } : matrix;
}

export function forEachEntry(
  { rows, starts, indices, real, imaginary }: SparseMatrix,
  visit: (row: number, column: number, real: number, imaginary: number) => void,
): void {
  for (let i = 0; i < rows; i++)
    for (let at = starts[i]; at < starts[i + 1]; at++) visit(i, indices[at], real[at], imaginary?.[at] ?? 0);
}

/** Where entry (i, j) is stored, or −1. */
export function findEntry({ starts, indices }: SparseMatrix, i: number, j: number): number {
  for (let low = starts[i], high = starts[i + 1]; low < high;) {
    const middle = (low + high) >> 1;
    if (indices[middle] === j) return middle;
    if (indices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return -1;
}

function checkEntry(i: number, j: number, real: number, imaginary: number): void {
  if (Number.isFinite(real) && Number.isFinite(imaginary)) return;
  const found = Number.isFinite(real) ? imaginary : real;
  throw new InputError(`Entry (${i}, ${j}) must be a finite number, but it is ${found}.`);
}

/** The arrays of a matrix may have been written by hand. */
export function checkMatrix(matrix: SparseMatrix): void {
  const { rows, columns, starts, indices, real, imaginary } = matrix;
  const mend = "Build the matrix with sparseMatrix.";
  const lengths = [indices?.length, real?.length, (imaginary ?? real)?.length];
  const hasRows = starts?.length === rows + 1 && starts[0] === 0 && !starts.some((start, i) => start < starts[i - 1]);
  if (!hasRows || lengths.some((length) => length !== starts[rows]))
    throw new InputError(`The arrays of the matrix are not compressed rows. ${mend}`);
  let lastRow = -1;
  let lastColumn = -1;
  forEachEntry(matrix, (i, j, re, im) => {
    if (j <= (i === lastRow ? lastColumn : -1) || j >= columns)
      throw new InputError(`The columns of row ${i} must ascend from 0 to at most ${columns - 1}. ${mend}`);
    checkEntry(i, j, re, im);
    lastRow = i;
    lastColumn = j;
  });
}

export function checkSquare(matrix: SparseMatrix): void {
  checkMatrix(matrix);
  if (matrix.rows !== matrix.columns)
    throw new InputError(`The matrix must be square, but it is ${matrix.rows}×${matrix.columns}.`);
}

/** A place where the matrix differs by more than round-off from its transpose, whose imaginary part is taken times `sign`. */
export function asymmetry(matrix: SparseMatrix, sign: number): [number, number] | undefined {
  const diagonal = new Float64Array(matrix.rows);
  forEachEntry(matrix, (i, j, re, im) => i === j && (diagonal[i] = Math.sqrt(Math.abs(re) + Math.abs(im))));
  let place: [number, number] | undefined;
  forEachEntry(matrix, (i, j, re, im) => {
    const at = findEntry(matrix, j, i);
    const [otherRe, otherIm] = at < 0 ? [0, 0] : [matrix.real[at], sign * (matrix.imaginary?.[at] ?? 0)];
    const allowed = 8 * Number.EPSILON * (Math.abs(re) + Math.abs(im) + diagonal[i] * diagonal[j]);
    if (Math.abs(re - otherRe) + Math.abs(im - otherIm) > allowed) place ??= [i, j];
  });
  return place;
}

export function symmetryOf(matrix: SparseMatrix): Symmetry {
  if (matrix.imaginary && !asymmetry(matrix, -1)) return "hermitian";
  return asymmetry(matrix, 1) ? "general" : "symmetric";
}
