// Element matrices that are computed once and enter many linear combinations.
import { range } from "@kantor/base";
import type { Block, BlockMatrix, CliqueValues } from "@kantor/linalg";
import type { DofMap } from "../dofs/dof-map.ts";
import { scratch } from "../quadrature/scratch.ts";
import type { DiscreteProblem } from "./discrete.ts";
import { systemMatrices } from "./matrix.ts";

/** A matrix whose element matrices are all in memory. */
export interface StoredMatrix extends BlockMatrix {
  readonly cells: (readonly Block[])[];
  /** Some entry has an imaginary part. */
  readonly complex: boolean;
}

const imaginaryBuffer = scratch();

function elementMatrix({ cliqueStarts, channels }: DofMap, values: CliqueValues, cell: number): Block {
  const order = (cliqueStarts[cell + 1] - cliqueStarts[cell]) * channels;
  const re = new Float64Array(order * order);
  const im = values.complex ? imaginaryBuffer(re.length).subarray(0, re.length) : undefined;
  values.fill(cell, re, im);
  return { order, row: 0, column: 0, stride: 1, re, im: im?.some((value) => value !== 0) ? im.slice() : undefined };
}

/** The matrix of the bilinear form. An element matrix is computed whenever it is asked for. */
export function stiffnessMatrix(discrete: DiscreteProblem): BlockMatrix {
  const values = systemMatrices(discrete, 1, 0);
  return { blocks: (cell) => [elementMatrix(discrete.space, values, cell)] };
}

/** Likewise the mass matrix. It acts on all channels alike, so their blocks share their entries. */
export function massMatrix(discrete: DiscreteProblem): BlockMatrix {
  const { channels } = discrete.space;
  const space = { ...discrete.space, channels: 1 };
  const values = systemMatrices({ ...discrete, space }, 0, 1);
  return {
    blocks(cell) {
      const { order, re, im } = elementMatrix(space, values, cell);
      return range(channels).map((c) => ({ order, row: c, column: c, stride: channels, re, im }));
    },
  };
}

export function storeMatrix({ mesh: { cellCount } }: DofMap, matrix: BlockMatrix): StoredMatrix {
  const cells = range(cellCount).map((cell) => matrix.blocks(cell));
  return { cells, complex: cells.some((blocks) => blocks.some(({ im }) => im)), blocks: (cell) => cells[cell] };
}

function sameEntries(a: Float64Array | undefined, b: Float64Array | undefined): boolean {
  if (!a || !b) return a === b;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** Whether two matrices, which were made in the same way on one space, have the same entries. */
export const sameMatrix = (a: StoredMatrix, b: StoredMatrix): boolean =>
  a.cells.every((blocks, cell) =>
    blocks.every(({ re, im }, k) => sameEntries(re, b.cells[cell][k].re) && sameEntries(im, b.cells[cell][k].im)),
  );
