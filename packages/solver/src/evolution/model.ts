import { describeBytes, dot, InputError, largest, LimitError } from "@kantor/base";
import {
  massProduct,
  sampleField,
  scatterRows,
  systemMatrices,
  toSolution,
  type Layout,
  type Solution,
} from "@kantor/fem";
import { factorize, type Analysis } from "@kantor/linalg";
import { discretise, type Discrete } from "../equation/discretise.ts";
import { discreteEigenpairs } from "../solve/levels.ts";
import { analyseWithin, checkLayout } from "../solve/size.ts";
import { zeroState, type Wave } from "./initial.ts";
import type { Spectrum } from "./levels.ts";
import { cellOffsets, type State } from "./matrices.ts";
import { Observer, patchOn } from "./observer.ts";
import type { Request } from "./request.ts";

/** All of a problem that depends on the space but not on the steps. */
export class SpatialModel {
  readonly discrete: Discrete;
  readonly analysis: Analysis;
  readonly offsets: Float64Array;
  readonly bytes: number;
  readonly applyMass: ReturnType<typeof massProduct>;
  readonly observer: Observer;
  readonly levels: State[];
  /** Of norm 1. */
  readonly start: State;
  /** The norm of the initial state as it was given. */
  readonly givenNorm: number = 1;
  /** The share of its probability that the space does not hold. */
  readonly missed: number = 0;
  private readonly request: Request;

  constructor(request: Request, spectrum: Spectrum, layout: Layout) {
    const { task, initial, system } = request;
    this.request = request;
    checkLayout(layout, task.operator.channels, task.memory);
    // The rule must suit the coefficients of all times, and the observables.
    const discrete = (this.discrete = discretise({ ...task.operator, constant: false }, layout));
    if (discrete.space.size === 0)
      throw new InputError("The mesh leaves no unknowns. Use more cells or a higher degree.", ["domain"]);
    this.analysis = analyseWithin(discrete, 8, task.memory);
    this.offsets = cellOffsets(discrete.space);
    const kept =
      request.snapshots.length + (request.keepStates ? request.samples.length : 0) + 2 * spectrum.values.length;
    const matrices = 2 + system.drives.length + (system.varying.length > 0 ? 4 : task.axes.length);
    const complex = task.operator.complex;
    this.bytes =
      request.order * this.analysis.bytes({ complex: true, symmetry: complex ? "general" : "symmetric" }) +
      8 * matrices * this.offsets.at(-1)! * (complex ? 2 : 1) +
      32 * (kept + 8) * this.analysis.size;
    if (this.bytes > task.memory) {
      const [needed, limit] = [this.bytes, task.memory].map(describeBytes);
      throw new LimitError(
        `The evolution has ${this.analysis.size} unknowns and needs about ${needed} of memory; the limit is ${limit}. ` +
          "Use a looser tolerance, a lower order or fewer snapshots, or allow more memory.",
      );
    }
    this.applyMass = massProduct(discrete);
    this.observer = new Observer(request, discrete);
    const count = spectrum.values.length;
    const found =
      count > 0 ? discreteEigenpairs(discrete, { count }, { estimates: spectrum.values }, task).vectors : [];
    if (found.length < count)
      throw new InputError(`The mesh has fewer than ${count} levels. Use more cells or a higher degree.`, ["domain"]);
    this.levels = found
      .slice(0, count)
      .map(({ parts }) => this.normalised([parts[0], parts[1] ?? new Float64Array(parts[0].length)]));
    if ("level" in initial) this.start = this.levels[initial.level - 1];
    else [this.start, this.givenNorm, this.missed] = this.project(initial);
  }

  get size(): number {
    return this.analysis.size;
  }

  /** A measure of the work of one step. */
  get stepCost(): number {
    return this.analysis.factorEntries;
  }

  /** B u */
  weighted(u: State): State {
    const product: State = [new Float64Array(u[0].length), new Float64Array(u[0].length)];
    for (const part of [0, 1]) this.applyMass(u[part], product[part], 1);
    return product;
  }

  norm(u: State): number {
    const product = this.weighted(u);
    return Math.sqrt(dot(u[0], product[0]) + dot(u[1], product[1]));
  }

  distance(u: State, v: State): number {
    return this.norm([u[0].map((x, i) => x - v[0][i]), u[1].map((x, i) => x - v[1][i])]);
  }

  solution(u: State): Solution {
    const { space, layout } = this.discrete;
    return toSolution({ ...space, parts: 2 }, { parts: u }, this.request.task.frame, layout.rule);
  }

  private normalised(u: State): State {
    const norm = this.norm(u);
    if (!(norm > 0)) throw zeroState();
    return [u[0].map((x) => x / norm), u[1].map((x) => x / norm)];
  }

  /** The nearest function of the space, normalised; the norm of the given one; and the share that is missed. */
  private project({ fields }: Wave): [State, number, number] {
    const { discrete, analysis } = this;
    const { space } = discrete;
    const n = space.channels;
    const patches = space.elements.map((_, cell) => patchOn(discrete, cell, true));
    const given = patches.map(({ points, weights }) =>
      fields.map((field) => sampleField(field, points, weights.length)),
    );
    const peak = largest(given.flat().map(largest));
    if (peak === 0) throw zeroState();
    const u: State = [new Float64Array(analysis.size), new Float64Array(analysis.size)];
    let squared = 0;
    for (const { cell, basis, weights } of patches) {
      fields.forEach(({ size, imaginary }, part) => {
        const values = given[cell][part];
        const [weighted, load] = [new Float64Array(basis.count * n), new Float64Array(basis.size * n)];
        for (let q = 0; q < basis.count; q++) {
          for (let c = 0; c < n; c++) {
            const value = values[(values.length > size ? q * size : 0) + (c % size)] / peak;
            weighted[q * n + c] = weights[q] * value;
            squared += weights[q] * value * value;
          }
        }
        basis.integrate(0, weighted, n, load, false);
        scatterRows(space, cell, u[Number(imaginary)], n, load, 0, n);
      });
    }
    const real = { ...discrete, operator: { ...discrete.operator, complex: false, symmetry: "symmetric" as const } };
    factorize(analysis, systemMatrices(real, 0, 1, true)).solve(u[0], 1, u[1]);
    return [this.normalised(u), peak * Math.sqrt(squared), Math.abs(1 - this.norm(u) ** 2 / squared)];
  }
}
