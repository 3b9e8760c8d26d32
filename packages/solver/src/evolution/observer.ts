import { largest, sum } from "@kantor/base";
import {
  addChannelNorms,
  cellPoints,
  coefficientsOn,
  directionCount,
  hermitianMean,
  highestModes,
  sampleField,
  squaredNorm,
  valuesOn,
  type CellPoints,
  type DofMap,
  type SampledField,
} from "@kantor/fem";
import type { ComplexArray } from "@kantor/linalg";
import { bounds } from "@kantor/mesh";
import type { Discrete } from "../equation/discretise.ts";
import type { Request } from "./request.ts";
import { boxSides } from "./system.ts";

/** The strip inside a side of a box, in which a packet is seen to arrive there. */
export interface Edge {
  readonly name: string;
  readonly axis: number;
  readonly end: number;
  readonly wall: number;
  /** The side is a cut-off, and not one of the domain's own. */
  readonly cut: boolean;
  readonly cells: CellPoints[];
}

/** The width of a strip, as a share of the mesh's length. */
const STRIP = 0.05;

/** Integrals of a state over the cells of one space, from its values at the quadrature points. */
export class Observer {
  readonly cells: CellPoints[];
  readonly edges: Edge[];
  /** For each observable, its largest entry anywhere. */
  readonly sizes: number[];
  /** [observable][cell][part], for those that do not depend on time. */
  private readonly sampled: SampledField[][][] = [];
  private readonly space: DofMap;

  constructor(
    private readonly request: Request,
    discrete: Discrete,
  ) {
    const { space, layout } = discrete;
    const { mesh } = space;
    const d = mesh.dimension;
    this.space = space;
    this.cells = space.elements.map((_, cell) => cellPoints(discrete, cell));
    this.sizes = request.observables.map(() => 0);
    const box = bounds(mesh);
    this.edges = boxSides(discrete.operator)
      .filter(({ name }) => mesh.boundaries.has(name))
      .map(({ name, axis, end }) => {
        const cut = layout.cut?.includes(name) ?? false;
        const layer = cut ? Infinity : (request.loss?.layers.get(name) ?? Infinity);
        const width = Math.min(STRIP * (box.to[axis] - box.from[axis]), layer / 8);
        const wall = (end ? box.to : box.from)[axis];
        const cells = this.cells.flatMap((at) => {
          const within = (q: number): boolean => Math.abs(at.points[q * d + axis] - wall) < width;
          if (!at.weights.some((_, q) => within(q))) return [];
          return [{ ...at, weights: at.weights.map((weight, q) => (within(q) ? weight : 0)) }];
        });
        return { name, axis, end, wall, cut, cells };
      });
  }

  /** [point][part][channel], valid until the next call. */
  values(at: CellPoints, u: ComplexArray): Float64Array {
    return valuesOn(at, coefficientsOn(this.space, at, u));
  }

  /** The probability in the strip of each edge. */
  strips(u: ComplexArray): number[] {
    return this.edges.map(({ cells }) => sum(cells.map((at) => squaredNorm(at, coefficientsOn(this.space, at, u)))));
  }

  /** Raises the error indicators, [cell][direction], to the norm of u's part in the two highest Lagrange degrees. */
  raiseIndicators(u: ComplexArray, indicators: Float64Array): void {
    const directions = directionCount(this.space.mesh);
    for (const at of this.cells) {
      const local = coefficientsOn(this.space, at, u);
      for (let a = 0, k = at.cell * directions; a < directions; a++, k++) {
        const highest = highestModes(this.space.elements[at.cell], local, a, 0);
        indicators[k] = Math.max(indicators[k], Math.sqrt(squaredNorm(at, highest)));
      }
    }
  }

  /** The probability of each channel; and for each observable its mean, and that mean without cancellation between points. */
  means(u: ComplexArray, time: number): { channels: number[]; observed: number[]; magnitudes: number[] } {
    const tables = this.request.observables.map(({ varies }, k) =>
      varies ? this.sample(k, time) : (this.sampled[k] ??= this.sample(k, time)),
    );
    const channels = new Array<number>(this.space.channels).fill(0);
    const [observed, magnitudes] = [tables.map(() => 0), tables.map(() => 0)];
    for (const at of this.cells) {
      const values = this.values(at, u);
      addChannelNorms(at, values, channels);
      tables.forEach((table, k) => {
        const { mean, magnitude } = hermitianMean(at, table[at.cell], values, channels.length);
        observed[k] += mean;
        magnitudes[k] += magnitude;
      });
    }
    return { channels, observed, magnitudes };
  }

  /** An observable at all quadrature points, as [cell][part]. */
  private sample(index: number, time: number): SampledField[][] {
    const fields = this.request.observables[index].at(time);
    return this.cells.map(({ points, weights }) =>
      fields.map((field) => {
        const values = sampleField(field, points, weights.length);
        this.sizes[index] = Math.max(this.sizes[index], largest(values));
        return { size: field.size, imaginary: field.imaginary, values };
      }),
    );
  }
}
