import { InputError, wholeNumber } from "@kantor/base";

/** The places of the dense blocks (cliques) that add up to a matrix, such as element matrices. It must not change once it is used. */
export interface CliquePattern {
  size: number;
  /** Clique c has the distinct unknowns indices[starts[c]..starts[c + 1]), in any order and possibly none. */
  starts: Int32Array;
  indices: Int32Array;
  /** Positions as [clique][axis]; a hint for the dissection. */
  centres?: Float64Array;
}

/** It decides between LDLᵀ, LDLᴴ and LU. */
export type Symmetry = "symmetric" | "hermitian" | "general";

export const SYMMETRIES: readonly Symmetry[] = ["symmetric", "hermitian", "general"];

/** The symmetry of a matrix, and whether it has imaginary parts. */
export interface MatrixKind {
  readonly symmetry: Symmetry;
  readonly complex: boolean;
}

/** The dense blocks of a matrix, computed when they are asked for. */
export interface CliqueValues extends MatrixKind {
  /**
   * Writes the row-major n×n matrix of a clique into buffers that hold stale numbers. Of a symmetric or Hermitian one,
   * only the upper triangle is read. Empty cliques are skipped.
   */
  fill(clique: number, real: Float64Array, imaginary: Float64Array | undefined): void;
}

export function checkPattern({ size, starts, indices, centres }: CliquePattern): void {
  wholeNumber(size, "The size of the matrix", 0);
  const cliques = starts.length - 1;
  if (cliques < 0 || starts[0] < 0)
    throw new InputError("starts must begin with 0 and have one entry more than there are cliques.");
  if (centres && cliques > 0 && centres.length % cliques !== 0) {
    throw new InputError(`centres has ${centres.length} numbers, which is no multiple of the ${cliques} cliques.`);
  }
  const seenIn = new Int32Array(size).fill(-1);
  for (let c = 0; c < cliques; c++) {
    if (starts[c + 1] < starts[c] || starts[c + 1] > indices.length) {
      throw new InputError(`starts must ascend to at most ${indices.length}, but entry ${c + 1} is ${starts[c + 1]}.`);
    }
    for (let at = starts[c]; at < starts[c + 1]; at++) {
      const unknown = indices[at];
      if (unknown < 0 || unknown >= size)
        throw new InputError(`Clique ${c} names unknown ${unknown}, but they run from 0 to ${size - 1}.`);
      if (seenIn[unknown] === c)
        throw new InputError(`Clique ${c} names unknown ${unknown} twice. Add those rows and columns together.`);
      seenIn[unknown] = c;
    }
  }
}

/** Whether the eigenvalues are real, so that the matrix has an inertia. */
export const isSelfAdjoint = ({ symmetry, complex }: MatrixKind): boolean =>
  symmetry === "hermitian" || (symmetry === "symmetric" && !complex);

/** Where each clique's matrix begins if they lie one after another, and where they end. `starts` is that of a pattern. */
export function cliqueOffsets(starts: Int32Array): number[] {
  const offsets = [0];
  for (let c = 1; c < starts.length; c++) offsets.push(offsets[c - 1] + (starts[c] - starts[c - 1]) ** 2);
  return offsets;
}
