import {
  cliqueOperator,
  invert,
  type CliqueValues,
  type LinearOperator,
  type LinearSolveOptions,
} from "@kantor/linalg/public";
import { product } from "../../../dense.ts";
import type { Atom } from "../outer/atom.ts";
import type { StripDiscretisation } from "../plan.ts";
import { fillCell, type CellForms } from "./forms.ts";
import { cellForms } from "./matrices.ts";
import type { InnerSpace } from "./space.ts";
import { surfaceOf, type Surface } from "./surface.ts";

function gather(block: Float64Array, rows: Int32Array, width: number): Float64Array {
  const part = new Float64Array(rows.length * width);
  for (let k = 0; k < rows.length; k++)
    for (let c = 0; c < width; c++) part[k * width + c] = block[rows[k] * width + c];
  return part;
}

function scatter(part: Float64Array, rows: Int32Array, width: number, sum: Float64Array): Float64Array {
  for (let k = 0; k < rows.length; k++) for (let c = 0; c < width; c++) sum[rows[k] * width + c] += part[k * width + c];
  return sum;
}

/** A real symmetric matrix on the space, from those of its cells. */
export const realOperator = ({ pattern }: InnerSpace, fill: CliqueValues["fill"]): LinearOperator =>
  cliqueOperator(pattern, { symmetry: "symmetric", complex: false, fill });

/** The inner region, with all that does not depend on the energy. */
export class Region {
  readonly size: number;
  private readonly space: InnerSpace;
  private readonly solving: LinearSolveOptions;
  private readonly forms: CellForms[];
  private readonly surface: Surface;
  private readonly channels: number;

  constructor(plan: StripDiscretisation, space: InnerSpace, atom: Atom, solving: LinearSolveOptions) {
    this.size = space.pattern.size;
    this.space = space;
    this.solving = solving;
    this.forms = cellForms(plan, space.cells);
    this.surface = surfaceOf(plan, space, atom);
    this.channels = atom.size;
  }

  /** The right-hand sides for fluxes u′ - u/b, which are given as [channel][column]. Like all blocks, [unknown][column]. */
  loads(fluxes: Float64Array): Float64Array {
    const { unknowns, overlaps } = this.surface;
    const width = fluxes.length / this.channels;
    const traces = product(unknowns.length, width, this.channels, overlaps, fluxes);
    return scatter(traces, unknowns, width, new Float64Array(this.size * width));
  }

  /** The channel functions u at the matching radius, as [channel][column]. */
  project(waves: Float64Array): Float64Array {
    const { unknowns, overlaps } = this.surface;
    const width = waves.length / this.size;
    const traces = gather(waves, unknowns, width);
    return product(this.channels, width, unknowns.length, overlaps, traces, { transposeA: true });
  }

  /** (H - energy M)⁻¹ loads */
  solve(energy: number, loads: Float64Array): Float64Array {
    const waves = loads.slice();
    const fill = (c: number, matrix: Float64Array): void =>
      fillCell(this.space.cells[c], this.forms[c], 1, -energy, matrix);
    invert(realOperator(this.space, fill), this.solving).solve(waves, waves.length / this.size);
    return waves;
  }

  /** (h H + m M) waves */
  apply(h: number, m: number, waves: Float64Array): Float64Array {
    const width = waves.length / this.size;
    const images = new Float64Array(waves.length);
    this.eachCell(h, m, (unknowns, matrix) => {
      const image = product(unknowns.length, width, unknowns.length, matrix, gather(waves, unknowns, width));
      scatter(image, unknowns, width, images);
    });
    return images;
  }

  /** The size of each basis function in the norm of H + 2M, which is positive. */
  norms(): Float64Array {
    const diagonal = new Float64Array(this.size);
    this.eachCell(1, 2, (unknowns, matrix) =>
      unknowns.forEach((unknown, k) => (diagonal[unknown] += matrix[k * (unknowns.length + 1)])),
    );
    return diagonal.map(Math.sqrt);
  }

  private eachCell(h: number, m: number, visit: (unknowns: Int32Array, matrix: Float64Array) => void): void {
    const { starts, indices } = this.space.pattern;
    const matrix = new Float64Array(Math.max(...this.space.cells.map((_, c) => starts[c + 1] - starts[c])) ** 2);
    this.space.cells.forEach((cell, c) => {
      fillCell(cell, this.forms[c], h, m, matrix);
      visit(indices.subarray(starts[c], starts[c + 1]), matrix);
    });
  }
}
