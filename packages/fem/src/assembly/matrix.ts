import type { CliquePattern, CliqueValues } from "@kantor/linalg";
import type { DofMap } from "../dofs/dof-map.ts";
import { plainPlaces } from "../dofs/vectors.ts";
import { recycler } from "../quadrature/scratch.ts";
import type { MatrixPart } from "./basis.ts";
import { cellIntegrals, type DiscreteProblem } from "./discrete.ts";
import { pullBack } from "./pullback.ts";

/** One clique for each cell, with all channels of each of its unknowns. */
export function cliquePattern({ mesh, size, channels, cliqueStarts, cliques }: DofMap): CliquePattern {
  const { dimension: d, cells, coordinates } = mesh;
  const corners = mesh.cell.vertices.length;
  const centres = new Float64Array(mesh.cellCount * d);
  for (let k = 0; k < cells.length; k++) {
    for (let a = 0; a < d; a++) centres[Math.floor(k / corners) * d + a] += coordinates[cells[k] * d + a] / corners;
  }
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

/** `addPart` for one channel, where C only picks the given places. */
function placePart(places: Int32Array, width: number, part: MatrixPart, target: Float64Array): void {
  const { rows, columns, values, firstRow, firstColumn } = part;
  for (let i = 0; i < rows.length; i++) {
    const row = places[firstRow + i] * width;
    if (row < 0) continue;
    for (let j = 0, line = rows[i]; j < columns.length; j++) {
      const column = places[firstColumn + j];
      if (column >= 0) target[row + column] += values[line + columns[j]];
    }
  }
}

/** Adds Cᵀ part C to a cell's clique matrix. With `size` 1 the part acts on each channel alike. */
function addPart(
  space: DofMap,
  cell: number,
  part: MatrixPart,
  size: number,
  target: Float64Array,
  upper: boolean,
): void {
  const { starts, columns, values, channels } = space;
  const width = (space.cliqueStarts[cell + 1] - space.cliqueStarts[cell]) * channels;
  const [firstRow, firstColumn] = [space.firstRows[cell] + part.firstRow, space.firstRows[cell] + part.firstColumn];
  const { rows, columns: offsets, values: entries } = part;
  for (let i = 0; i < rows.length; i++) {
    for (let k = starts[firstRow + i]; k < starts[firstRow + i + 1]; k++) {
      const [row, left, line] = [columns[k] * channels * width, values[k], rows[i]];
      for (let j = 0, m = starts[firstColumn]; j < offsets.length; j++) {
        const from = (line + offsets[j]) * size;
        for (const end = starts[firstColumn + j + 1]; m < end; m++) {
          if (upper && columns[m] < columns[k]) continue;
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

/**
 * The matrix `stiff` · A + `mass` · B. It is never stored: each cell's part is computed when it is needed. With `upper`
 * only the upper triangle of a clique is right, which is all that a symmetric or Hermitian factorisation reads.
 */
export function systemMatrices(discrete: DiscreteProblem, stiff: 0 | 1, mass: number, upper = false): CliqueValues {
  const { operator, space } = discrete;
  const recycle = recycler();
  const places = new Int32Array(space.elements.reduce((most, { basisSize }) => Math.max(most, basisSize), 0));
  return {
    symmetry: operator.symmetry,
    complex: operator.complex,
    fill(cell, real, imaginary) {
      const width = (space.cliqueStarts[cell + 1] - space.cliqueStarts[cell]) * space.channels;
      if (width === 0) return;
      real.fill(0, 0, width * width);
      imaginary?.fill(0, 0, width * width);
      const plain = space.channels === 1 && plainPlaces(space, cell, places);
      const integrals = cellIntegrals(discrete, cell, "form", false, recycle()).map((integral) =>
        stiff ? integral : { ...integral, terms: [] },
      );
      const [{ mapped, terms }] = integrals;
      if (mass !== 0) pullBack(mapped, operator.mass(mapped), mass, terms);
      const first = space.firstRows[cell];
      const used = (row: number, count: number): boolean =>
        space.starts[first + row + count] > space.starts[first + row];
      for (const { basis, terms } of integrals) {
        for (let rest = terms; rest.length > 0;) {
          const { size, imaginary: turned } = rest[0];
          const like = rest.filter((term) => term.size === size && term.imaginary === turned);
          const target = turned ? imaginary! : real;
          basis.matrix(like, used, (part) =>
            plain ? placePart(places, width, part, target) : addPart(space, cell, part, size, target, upper),
          );
          rest = rest.filter((term) => term.size !== size || term.imaginary !== turned);
        }
      }
    },
  };
}
