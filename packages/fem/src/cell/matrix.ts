import type { CliquePattern, CliqueValues } from "@kantor/linalg";
import type { Mesh } from "@kantor/mesh";
import type { Rule } from "@kantor/numerics";
import type { DofMap } from "../dofs/dof-map.ts";
import { plainPlaces } from "../dofs/vectors.ts";
import { recycler } from "../quadrature/scratch.ts";
import { basisAt, mixedMatrix, type MatrixPart } from "./basis.ts";
import { cellIntegrals, type DiscreteProblem } from "./discrete.ts";
import { pullBack, type ReferenceTerm } from "./pullback.ts";

/** The mean of each cell's vertices, as [cell][axis]. */
export function cellCentres(mesh: Mesh): Float64Array {
  const { dimension: d, cells, coordinates } = mesh;
  const corners = mesh.cell.vertices.length;
  const centres = new Float64Array(mesh.cellCount * d);
  for (let k = 0; k < cells.length; k++) {
    for (let a = 0; a < d; a++) centres[Math.floor(k / corners) * d + a] += coordinates[cells[k] * d + a] / corners;
  }
  return centres;
}

/** One clique for each cell, with all channels of each of its degrees of freedom. */
export function cliquePattern({ mesh, size, channels, cliqueStarts, cliques }: DofMap): CliquePattern {
  const centres = cellCentres(mesh);
  if (channels === 1) return { size, starts: cliqueStarts, indices: cliques, centres };
  const indices = new Int32Array(cliques.length * channels);
  for (let k = 0; k < cliques.length; k++)
    for (let a = 0; a < channels; a++) indices[k * channels + a] = cliques[k] * channels + a;
  return { size: size * channels, starts: cliqueStarts.map((start) => start * channels), indices, centres };
}

function addBlock(
  n: number,
  factor: number,
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
  stride: number,
): void {
  for (let a = 0; a < n; a++, from += n, to += stride) {
    for (let b = 0; b < n; b++) target[to + b] += factor * source[from + b];
  }
}

/** Where Cᵀ part C goes: the clique matrix of a cell, or a block of it that begins at `first`. */
export interface Destination {
  readonly test: DofMap;
  readonly trial: DofMap;
  readonly cell: number;
  readonly first: number;
  /** The length of a row. */
  readonly width: number;
  /** Only the upper triangle is needed. */
  readonly upper?: boolean;
}

/** `addPart` for one channel, where C only picks the given places. */
function placePart({ first, width }: Destination, places: Int32Array, part: MatrixPart, target: Float64Array): void {
  const { rows, columns, values, firstRow, firstColumn } = part;
  for (let i = 0; i < rows.length; i++) {
    if (places[firstRow + i] < 0) continue;
    const row = first + places[firstRow + i] * width;
    for (let j = 0, line = rows[i]; j < columns.length; j++) {
      const column = places[firstColumn + j];
      if (column >= 0) target[row + column] += values[line + columns[j]];
    }
  }
}

/** Adds Cᵀ part C. With `size` 1 the part acts on each channel alike. */
function addPart(destination: Destination, part: MatrixPart, size: number, target: Float64Array): void {
  const { test, trial, cell, first, width, upper } = destination;
  const { starts, columns, values, channels } = trial;
  const [firstRow, firstColumn] = [test.firstRows[cell] + part.firstRow, trial.firstRows[cell] + part.firstColumn];
  const { rows, columns: offsets, values: entries } = part;
  for (let i = 0; i < rows.length; i++) {
    for (let k = test.starts[firstRow + i]; k < test.starts[firstRow + i + 1]; k++) {
      const [place, left, line] = [test.columns[k], test.values[k], rows[i]];
      const row = first + place * channels * width;
      for (let j = 0, m = starts[firstColumn]; j < offsets.length; j++) {
        const from = (line + offsets[j]) * size;
        for (const end = starts[firstColumn + j + 1]; m < end; m++) {
          if (upper && columns[m] < place) continue;
          const factor = left * values[m];
          const to = row + columns[m] * channels;
          if (channels === 1) target[to] += factor * entries[from];
          else if (size === 1) for (let a = 0; a < channels; a++) target[to + a * width + a] += factor * entries[from];
          else addBlock(channels, factor, entries, from, target, to, width);
        }
      }
    }
  }
}

let places = new Int32Array(0);

/** Adds the element matrix of some terms, with the constraints applied on both sides. */
export function addElementMatrix(
  destination: Destination,
  rule: Rule,
  terms: readonly ReferenceTerm[],
  real: Float64Array,
  imaginary?: Float64Array,
): void {
  const { test, trial, cell } = destination;
  const [left, right] = [basisAt(test.elements[cell], rule), basisAt(trial.elements[cell], rule)];
  if (places.length < left.size) places = new Int32Array(left.size);
  const plain = test === trial && test.channels === 1 && plainPlaces(test, cell, places);
  const first = test.firstRows[cell];
  const used = (row: number, count: number): boolean =>
    test !== trial || test.starts[first + row + count] > test.starts[first + row];
  for (let rest = terms; rest.length > 0;) {
    const { size, imaginary: isImaginary } = rest[0];
    const like = rest.filter((term) => term.size === size && term.imaginary === isImaginary);
    const target = isImaginary ? imaginary! : real;
    const take = (part: MatrixPart): void =>
      plain ? placePart(destination, places, part, target) : addPart(destination, part, size, target);
    if (left === right) left.matrix(like, used, take);
    else take(mixedMatrix(left, right, like));
    rest = rest.filter((term) => !like.includes(term));
  }
}

/**
 * The matrix `stiff` · A + `mass` · B. It is never stored: each cell's part is computed when it is needed. With `upper`
 * only the upper triangle of a clique is right, which is all that a symmetric or Hermitian factorisation reads.
 */
export function systemMatrices(discrete: DiscreteProblem, stiff: 0 | 1, mass: number, upper = false): CliqueValues {
  const { operator, space } = discrete;
  const recycle = recycler();
  return {
    symmetry: operator.symmetry,
    complex: operator.complex,
    fill(cell, real, imaginary) {
      const width = (space.cliqueStarts[cell + 1] - space.cliqueStarts[cell]) * space.channels;
      if (width === 0) return;
      real.fill(0, 0, width * width);
      imaginary?.fill(0, 0, width * width);
      const integrals = cellIntegrals(discrete, cell, "form", false, recycle()).map((integral) =>
        stiff ? integral : { ...integral, terms: [] },
      );
      const [{ mapped, terms }] = integrals;
      if (mass !== 0) pullBack(mapped, operator.mass(mapped), mass, terms);
      const destination = { test: space, trial: space, cell, first: 0, width, upper };
      for (const { mapped, terms } of integrals) addElementMatrix(destination, mapped.rule, terms, real, imaginary);
    },
  };
}
