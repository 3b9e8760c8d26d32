import { range } from "@kantor/base/public";
import { multiply } from "@kantor/linalg/public";
import { barycentricFactors, barycentricGrid, type BarycentricGrid } from "@kantor/numerics/public";
import type { FusionModel } from "../model/model.ts";
import type { CellSolver } from "./cell.ts";
import type { Span, Workload } from "./mesh.ts";

/** Of an error of interpolation, by the growth within a sector and by the number of sectors. */
const MAGNIFICATION = 10;

/**
 * Chebyshev points between two values. Scaled by `reach`, the variable acts like the z of cosh(sqrt(z)), whose n-th
 * Taylor coefficient is 1 / (2n)!.
 */
function chebyshevNodes(low: number, high: number, reach: number, accuracy: number): number[] {
  const quarter = (reach * (high - low)) / 4;
  let count = 1;
  for (let error = quarter; MAGNIFICATION * error > accuracy; error *= quarter / (2 * count * (2 * count - 1))) count++;
  return range(count).map((k) => (low + high + (high - low) * Math.cos((Math.PI * (k + 0.5)) / count)) / 2);
}

/** The points (energy - slope spin, spin) at which a sector is solved. */
export interface InterpolationNodes {
  readonly slope: number;
  readonly energies: readonly number[];
  readonly spins: readonly number[];
}

/** The smaller of two grids: a plain one, and one that moves the mean centrifugal term into the energy. */
export function chooseGrid(span: Span, { energies, spins }: Workload, accuracy: number): InterpolationNodes {
  const [{ from }, { to }] = [span[0], span.at(-1)!];
  const area = (to - from) ** 2;
  const nodes = (values: readonly number[], reach: number): readonly number[] => {
    const points = chebyshevNodes(values[0], values.at(-1)!, reach, accuracy);
    return points.length < values.length ? points : values;
  };
  const plain = { slope: 0, energies: nodes(energies, area), spins: nodes(spins, area / from ** 2) };
  const slope = 1 / (from * to);
  const sheared = {
    slope,
    energies: chebyshevNodes(energies[0] - slope * spins.at(-1)!, energies.at(-1)! - slope * spins[0], area, accuracy),
    spins: nodes(spins, area * (1 / from ** 2 - slope)),
  };
  return gridSize(sheared) < gridSize(plain) ? sheared : plain;
}

export const gridSize = ({ energies, spins }: InterpolationNodes): number => energies.length * spins.length;

/**
 * A run of cells. Its transfer matrix, which takes values and slopes from one end to the other, is an entire function
 * of the energy and of l (l + 1). So it is computed on a small grid and interpolated.
 */
export class Sector {
  readonly span: Span;
  private readonly slope: number;
  private readonly energies: BarycentricGrid;
  private readonly spins: BarycentricGrid;
  private readonly entries: number;
  /** Transposed transfer matrices: [spin][energy]. */
  private readonly table: Float64Array;
  /** Those for the chosen spin. */
  private readonly row: Float64Array;
  private shift = 0;

  constructor(model: FusionModel, solver: CellSolver, span: Span, grid: InterpolationNodes) {
    const size = 2 * model.channels;
    this.span = span;
    this.slope = grid.slope;
    this.energies = barycentricGrid(grid.energies);
    this.spins = barycentricGrid(grid.spins);
    this.entries = size * size;
    this.table = new Float64Array(gridSize(grid) * this.entries);
    this.row = new Float64Array(grid.energies.length * this.entries);
    const cells = span.map(({ from, to }) => solver.prepare(model, from, to));
    const state = new Float64Array(this.entries);
    let at = 0;
    for (const spin of grid.spins) {
      for (const energy of grid.energies) {
        state.fill(0);
        for (let i = 0; i < size; i++) state[i * size + i] = 1;
        for (const cell of cells) solver.propagate(cell, state, energy + grid.slope * spin, spin);
        for (let j = 0; j < size; j++) for (let i = 0; i < size; i++) this.table[at++] = state[i * size + j];
      }
    }
  }

  chooseSpin(spin: number): void {
    const weights = barycentricFactors(this.spins, spin);
    multiply(1, this.row.length, weights.length, weights, this.table, this.row);
    this.shift = this.slope * spin;
  }

  /** Writes the transposed transfer matrix for each energy, one after another. */
  transfers(energies: readonly number[], into: Float64Array): void {
    const nodes = this.energies.points;
    const weights = new Float64Array(energies.length * nodes.length);
    energies.forEach((energy, k) =>
      weights.set(barycentricFactors(this.energies, energy - this.shift), k * nodes.length),
    );
    multiply(energies.length, this.entries, nodes.length, weights, this.row, into);
  }
}
