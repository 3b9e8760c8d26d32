import { allocateAnew, type Allocate } from "../quadrature/scratch.ts";
import type { DofMap } from "./dof-map.ts";

/** A function in a space: its free degrees of freedom, for the real part and then any imaginary part. */
export interface Vector {
  readonly parts: readonly Float64Array[];
  /** The function takes the boundary values, u = C x + d, rather than u = C x. */
  readonly lifted?: boolean;
}

/**
 * Adds C x on one cell to `target`, whose rows are `stride` apart and begin at `first`.
 * Each degree of freedom and each row has `lanes` consecutive numbers.
 */
export function gatherRows(
  space: DofMap,
  cell: number,
  x: Float64Array,
  lanes: number,
  target: Float64Array,
  first: number,
  stride: number,
): void {
  const { starts, columns, values, cliques } = space;
  const clique = space.cliqueStarts[cell];
  for (let row = space.firstRows[cell], at = first; row < space.firstRows[cell + 1]; row++, at += stride) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const from = cliques[clique + columns[k]] * lanes;
      for (let lane = 0, value = values[k]; lane < lanes; lane++) target[at + lane] += value * x[from + lane];
    }
  }
}

/** The transpose of `gatherRows`: adds Cᵀ `source` to x. */
export function scatterRows(
  space: DofMap,
  cell: number,
  x: Float64Array,
  lanes: number,
  source: Float64Array,
  first: number,
  stride: number,
): void {
  const { starts, columns, values, cliques } = space;
  const clique = space.cliqueStarts[cell];
  for (let row = space.firstRows[cell], at = first; row < space.firstRows[cell + 1]; row++, at += stride) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const to = cliques[clique + columns[k]] * lanes;
      for (let lane = 0, value = values[k]; lane < lanes; lane++) x[to + lane] += value * source[at + lane];
    }
  }
}

/**
 * Whether each basis function of a cell is one degree of freedom or none, as for nodal elements away from constraints.
 * If so, `places` gets the place of each in the cell's clique, or −1.
 */
export function plainPlaces({ starts, columns, values, firstRows }: DofMap, cell: number, places: Int32Array): boolean {
  for (let row = firstRows[cell], i = 0; row < firstRows[cell + 1]; row++, i++) {
    const k = starts[row];
    const entries = starts[row + 1] - k;
    if (entries > 1 || (entries === 1 && values[k] !== 1)) return false;
    places[i] = entries === 1 ? columns[k] : -1;
  }
  return true;
}

/** The degrees of freedom on which some basis functions of a cell depend, perhaps more than once each. */
export function dofsOfRows(space: DofMap, cell: number, functions: readonly number[]): number[] {
  const { starts, columns, firstRows, cliques, cliqueStarts } = space;
  return functions.flatMap((i) => {
    const places = columns.subarray(starts[firstRows[cell] + i], starts[firstRows[cell] + i + 1]);
    return Array.from(places, (place) => cliques[cliqueStarts[cell] + place]);
  });
}

/** The coefficients of some functions on one cell: [basis function][vector][part][channel]. */
export function cellCoefficients(
  space: DofMap,
  cell: number,
  vectors: readonly Vector[],
  allocate: Allocate = allocateAnew,
): Float64Array {
  const { channels, offsets } = space;
  const width = space.parts * channels;
  const lanes = vectors.length * width;
  const rows = space.elements[cell].basisSize;
  const coefficients = allocate(rows * lanes);
  vectors.forEach(({ parts, lifted }, v) => {
    parts.forEach((x, part) => gatherRows(space, cell, x, channels, coefficients, v * width + part * channels, lanes));
    for (let i = 0; lifted && offsets && i < rows; i++) {
      for (let k = 0; k < width; k++)
        coefficients[i * lanes + v * width + k] += offsets[(space.firstRows[cell] + i) * width + k];
    }
  });
  return coefficients;
}

export const zeroVector = ({ size, channels, parts }: DofMap, lifted = false): Vector => ({
  parts: Array.from({ length: parts }, () => new Float64Array(size * channels)),
  lifted,
});
