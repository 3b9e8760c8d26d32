import {
  basisAt,
  cellRule,
  directionCount,
  gatherRows,
  highestModes,
  mapRule,
  massWeights,
  sampleField,
  scratch,
  type Basis,
  type CoefficientField,
  type DofMap,
} from "@kantor/fem";
import { bounds, sideNames } from "@kantor/mesh";
import type { Discrete } from "../equation/discretise.ts";
import type { State } from "./matrices.ts";
import type { Request } from "./request.ts";

/** A cell's quadrature points, with the weight times the quadrature weights. */
export interface Patch {
  readonly cell: number;
  readonly basis: Basis;
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The strip inside a side of a box, in which a packet is seen to arrive there. */
export interface Edge {
  readonly name: string;
  readonly axis: number;
  readonly end: number;
  readonly wall: number;
  /** The side is a cut-off, and not one of the domain's own. */
  readonly cut: boolean;
  readonly patches: Patch[];
}

/** The width of a strip, as a share of the mesh's length. */
const STRIP = 0.05;
const [coefficientBuffer, valueBuffer] = [scratch(), scratch()];

export function patchOn(discrete: Discrete, cell: number, rich = false): Patch {
  const rule = cellRule(discrete, cell, rich);
  const mapped = mapRule(discrete.space.mesh, cell, rule);
  const basis = basisAt(discrete.space.elements[cell], rule);
  return { cell, basis, points: mapped.points, weights: massWeights(discrete.operator, mapped) };
}

/** Integrals of a state over the cells of one space, from its values at the quadrature points. */
export class Observer {
  readonly patches: Patch[];
  readonly edges: Edge[];
  /** For each observable, its largest entry anywhere. */
  readonly sizes: number[];
  private readonly space: DofMap;
  private readonly request: Request;
  /** [observable][cell][part], for those that do not depend on time. */
  private readonly sampled: Float64Array[][][] = [];

  constructor(request: Request, discrete: Discrete) {
    const { space, layout } = discrete;
    const { mesh } = space;
    const d = mesh.dimension;
    this.space = space;
    this.request = request;
    this.patches = space.elements.map((_, cell) => patchOn(discrete, cell));
    this.sizes = request.observables.map(() => 0);
    const box = bounds(mesh);
    const sides = mesh.axes.flatMap((axis, a) => [0, 1].map((end) => ({ name: sideNames(axis)[end], axis: a, end })));
    this.edges = sides
      .filter(
        ({ name }) => mesh.boundaries.has(name) && !discrete.operator.sides.some((side) => side.joins?.includes(name)),
      )
      .map(({ name, axis, end }) => {
        const cut = layout.cut?.includes(name) ?? false;
        const layer = cut ? Infinity : (request.loss?.layers.get(name) ?? Infinity);
        const width = Math.min(STRIP * (box.to[axis] - box.from[axis]), layer / 8);
        const wall = (end ? box.to : box.from)[axis];
        const patches = this.patches.flatMap((patch) => {
          const within = (q: number): boolean => Math.abs(patch.points[q * d + axis] - wall) < width;
          if (!patch.weights.some((_, q) => within(q))) return [];
          return [{ ...patch, weights: patch.weights.map((weight, q) => (within(q) ? weight : 0)) }];
        });
        return { name, axis, end, wall, cut, patches };
      });
  }

  /** [basis function][part][channel], valid until the next call. */
  private coefficients({ cell, basis }: Patch, u: State): Float64Array {
    const { channels } = this.space;
    const length = basis.size * 2 * channels;
    const local = coefficientBuffer(length).subarray(0, length).fill(0);
    for (const part of [0, 1]) gatherRows(this.space, cell, u[part], channels, local, part * channels, 2 * channels);
    return local;
  }

  /** [point][part][channel], valid until the next call. */
  values(patch: Patch, u: State | Float64Array): Float64Array {
    const lanes = 2 * this.space.channels;
    const values = valueBuffer(patch.basis.count * lanes);
    patch.basis.evaluate(0, u instanceof Float64Array ? u : this.coefficients(patch, u), lanes, values);
    return values;
  }

  private mass(patch: Patch, u: State | Float64Array): number {
    const [values, lanes] = [this.values(patch, u), 2 * this.space.channels];
    let total = 0;
    for (let q = 0, at = 0; q < patch.weights.length; q++)
      for (let lane = 0; lane < lanes; lane++, at++) total += patch.weights[q] * values[at] * values[at];
    return total;
  }

  /** The probability in the strip of each edge. */
  strips(u: State): number[] {
    return this.edges.map(({ patches }) => patches.reduce((total, patch) => total + this.mass(patch, u), 0));
  }

  /** Raises `indicators`, as [cell][direction], to the norm of u's part in the two highest degrees. For Lagrange elements. */
  raiseIndicators(u: State, indicators: Float64Array): void {
    const directions = directionCount(this.space.mesh);
    for (const patch of this.patches) {
      const local = this.coefficients(patch, u);
      for (let a = 0, at = patch.cell * directions; a < directions; a++, at++) {
        const indicator = highestModes(this.space.elements[patch.cell], local, a, 0);
        indicators[at] = Math.max(indicators[at], Math.sqrt(this.mass(patch, indicator)));
      }
    }
  }

  private sample(index: number, fields: CoefficientField[]): Float64Array[][] {
    return this.patches.map(({ points, weights }) =>
      fields.map((field) => {
        const values = sampleField(field, points, weights.length);
        for (const value of values) this.sizes[index] = Math.max(this.sizes[index], Math.abs(value));
        return values;
      }),
    );
  }

  /** The probability of each channel; and for each observable its mean, and that mean without cancellation between points. */
  means(u: State, time: number): { channels: number[]; observed: number[]; magnitudes: number[] } {
    const n = this.space.channels;
    const fields = this.request.observables.map(({ at }) => at(time));
    const tables = this.request.observables.map(({ varies }, k) =>
      varies ? this.sample(k, fields[k]) : (this.sampled[k] ??= this.sample(k, fields[k])),
    );
    const [channels, observed, magnitudes] = [n, fields.length, fields.length].map((length) =>
      new Array<number>(length).fill(0),
    );
    for (const patch of this.patches) {
      const { weights, cell } = patch;
      const v = this.values(patch, u);
      for (let q = 0, re = 0, im = n; q < weights.length; q++, re += 2 * n, im += 2 * n) {
        let density = 0;
        for (let c = 0; c < n; c++) {
          const own = v[re + c] * v[re + c] + v[im + c] * v[im + c];
          channels[c] += weights[q] * own;
          density += own;
        }
        for (let k = 0; k < fields.length; k++) {
          let mean = 0;
          for (let part = 0; part < fields[k].length; part++) {
            const { size, imaginary } = fields[k][part];
            const f = tables[k][cell][part];
            let at = f.length > size ? q * size : 0;
            if (size === 1) mean += imaginary ? 0 : f[at] * density;
            for (let a = 0; size > 1 && a < n; a++) {
              for (let b = 0; b < n; b++, at++)
                mean +=
                  f[at] *
                  (imaginary
                    ? v[im + a] * v[re + b] - v[re + a] * v[im + b]
                    : v[re + a] * v[re + b] + v[im + a] * v[im + b]);
            }
          }
          observed[k] += weights[q] * mean;
          magnitudes[k] += weights[q] * Math.abs(mean);
        }
      }
    }
    return { channels, observed, magnitudes };
  }
}
