// Boundary terms at an end of a line, with a matrix over the channels that is known only after assembly.
import { complexMatrix, type BlockMatrix, type ComplexMatrix } from "@kantor/linalg";
import type { DofMap } from "../dofs/dof-map.ts";
import { scatterRows, type Vector } from "../dofs/vectors.ts";

/** The value at an end of a line, as a combination of the degrees of freedom of the cell there. */
export interface EndTrace {
  readonly cell: number;
  /** Each degree of freedom has a place in the cell's clique. */
  readonly weights: readonly { place: number; dof: number; weight: number }[];
}

/** A basis function that is this close to a whole number at the end is taken to be so, which keeps a nodal trace sparse. */
const WHOLE = 1e-11;

/** `side` is 0 for the lower end. The cells must be in ascending order. */
export function endTrace(space: DofMap, side: 0 | 1): EndTrace {
  const cell = side * (space.mesh.cellCount - 1);
  const all = new Float64Array(space.size);
  const basis = space.elements[cell]
    .tabulate(Float64Array.of(side))
    .map((value) => (Math.abs(value - Math.round(value)) < WHOLE ? Math.round(value) : value));
  scatterRows(space, cell, all, 1, basis, 0, 1);
  const clique = space.cliques.subarray(space.cliqueStarts[cell], space.cliqueStarts[cell + 1]);
  const weights = Array.from(clique, (dof, place) => ({ place, dof, weight: all[dof] }));
  return { cell, weights: weights.filter(({ weight }) => weight !== 0) };
}

/** The values of complex functions at the end, with a row for each channel and a column for each function. */
export function endValues({ channels }: DofMap, { weights }: EndTrace, vectors: readonly Vector[]): ComplexMatrix {
  return complexMatrix(channels, vectors.length, (c, v) => {
    const sum = (part: Float64Array): number =>
      weights.reduce((total, { dof, weight }) => total + weight * part[dof * channels + c], 0);
    return [sum(vectors[v].parts[0]), sum(vectors[v].parts[1])];
  });
}

/** The matrix of the form vᵀ M u at the end. */
export function endMatrix({ cell, weights }: EndTrace, { rows: n, re, im }: ComplexMatrix): BlockMatrix {
  const blocks = weights.flatMap((test) =>
    weights.map((trial) => {
      const scale = (value: number): number => test.weight * trial.weight * value;
      const [row, column] = [test.place * n, trial.place * n];
      return { order: n, row, column, stride: 1, re: re.map(scale), im: im.map(scale) };
    }),
  );
  return { blocks: (other) => (other === cell ? blocks : []) };
}

/** Adds the loads vᵀ f at the end, for each column f of `fluxes`, to the same column of `loads`. */
export function addEndLoads({ weights }: EndTrace, fluxes: ComplexMatrix, loads: ComplexMatrix): void {
  for (const { dof, weight } of weights) {
    for (const part of ["re", "im"] as const)
      fluxes[part].forEach((value, k) => (loads[part][dof * fluxes.re.length + k] += weight * value));
  }
}
