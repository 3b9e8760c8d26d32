import { cellAction, gatherRows, scatterRows, type DofMap } from "@kantor/fem";
import type { CliqueValues } from "@kantor/linalg";
import type { Discrete } from "../../equation/discretise.ts";

const widthOf = ({ cliqueStarts, channels }: DofMap, cell: number): number =>
  (cliqueStarts[cell + 1] - cliqueStarts[cell]) * channels;

/** Writes the matrices of all cells one after another, and returns them. */
export function writeCells({ space }: Discrete, values: CliqueValues, target: Float64Array): Float64Array[] {
  let end = 0;
  return space.elements.map((_, cell) => {
    const matrix = target.subarray(end, (end += widthOf(space, cell) ** 2));
    if (matrix.length > 0) values.fill(cell, matrix, undefined);
    return matrix;
  });
}

export function cellMatrices(discrete: Discrete, values: CliqueValues): Float64Array[] {
  const length = discrete.space.elements.reduce((sum, _, cell) => sum + widthOf(discrete.space, cell) ** 2, 0);
  return writeCells(discrete, values, new Float64Array(length));
}

/** A times a block of n states. It comes from values at quadrature points, which have less round-off than a matrix. */
export function formProduct(discrete: Discrete, block: Float64Array, n: number): Float64Array {
  const { space } = discrete;
  const { channels } = space;
  // Cells hold channels innermost, and blocks hold states innermost.
  const place = (k: number): number => k - (k % (n * channels)) + (k % channels) * n + (Math.floor(k / channels) % n);
  const [x, y] = [channels > 1 ? block.map((_, k) => block[place(k)]) : block, new Float64Array(block.length)];
  const lanes = n * channels;
  space.elements.forEach(({ basisSize }, cell) => {
    const coefficients = new Float64Array(basisSize * lanes);
    gatherRows(space, cell, x, lanes, coefficients, 0, lanes);
    scatterRows(space, cell, y, lanes, cellAction(discrete, cell, coefficients), 0, lanes);
  });
  if (channels > 1) y.slice().forEach((value, k) => (y[place(k)] = value));
  return y;
}
