import { brief, InputError, LimitError } from "@kantor/base";
import {
  directionCount,
  massProduct,
  rayleighQuotients,
  systemMatrices,
  type Indicators,
  type Layout,
  type Refiner,
} from "@kantor/fem";
import {
  findLevels,
  findLevelsOfEach,
  type AnalysedPencil,
  type Analysis,
  type CliqueValues,
  type LowestLevels,
} from "@kantor/linalg";
import type { Mesh } from "@kantor/mesh";
import type { Discrete } from "../../equation/discretise.ts";
import { facetConditions } from "../../equation/facets.ts";
import { startFor } from "../../problem/start.ts";
import { discretiseWithin, readTask, type Task } from "../../problem/task.ts";
import { GridRefiner } from "../../refine/grid.ts";
import { analyseWithin } from "../../solve/size.ts";
import type { Equation, Ranges } from "../../types.ts";
import { overlaps, symmetrise, toBlock } from "../matrices.ts";
import type { ReduceOptions } from "../types.ts";
import { estimateErrors, weightedIndicators, type FastErrors } from "./errors.ts";
import { givenGrid } from "./given-grid.ts";
import { Guesses } from "./guesses.ts";
import { cellMatrices, formProduct, writeCells } from "./products.ts";

/** An eigenproblem for each value of a parameter. */
export interface Family {
  readonly domain: Ranges | Mesh;
  at(z: number): Equation;
  /** What messages call the parameter. */
  readonly along: string;
  /** The weight depends on the parameter. */
  readonly movingWeight?: boolean;
}

/** The lowest states at one value of the parameter. Blocks are [unknown][state]. */
export interface FastStates {
  readonly z: number;
  readonly values: number[];
  /** The lowest level that is left out. */
  readonly next: number;
  readonly kinetic: number[];
  /** Errors of the values that no refinement removes. */
  readonly noise: number[];
  readonly block: Float64Array;
  /** The mass matrix times `block`. */
  readonly weighted: Float64Array;
  /** Bᵀ A B. Off the diagonal it holds the mixing of the states that the round-off of the matrices has caused. */
  readonly energy: Float64Array;
  estimate?: FastErrors;
}

/** A value of the parameter, and what an error of 1 in each of its levels costs, as a share of what is allowed. */
export interface WeightedParameter {
  readonly z: number;
  readonly costs: ArrayLike<number>;
}

/** A family on one space that serves every value of the parameter, so that states can be compared as vectors. */
export class FastProblem {
  readonly family: Family;
  readonly task: Task;
  /** No continuum begins below this where the first grid was planned. */
  readonly farPotential: number;
  count: number;
  private readonly refiner: Refiner;
  private readonly known = new Map<number, FastStates>();
  private guesses = new Guesses();
  /** Refinement has failed, and the space may be an earlier one than the refiner holds. */
  exhausted = false;
  private first!: Discrete;
  private analysis!: Analysis;
  /** Kept only if the weight does not move. */
  private mass: { cells?: Float64Array[]; apply?: AnalysedPencil["applyMass"] } = {};

  /** The first grid is planned for the lowest `served` states at `z`. */
  constructor(family: Family, count: number, z: number, options: Omit<ReduceOptions, "along">, served = count) {
    [this.family, this.count] = [family, count];
    const { tolerance, memory, fastGrid } = options;
    const task = (this.task = readTask("eigen", family.domain, family.at(z), { tolerance, memory }, []));
    if (task.operator.weak || task.operator.complex || task.element)
      throw new InputError("A parametric problem needs real coefficients on ranges or a mesh, and no weak form.");
    const start = fastGrid
      ? { refiner: new GridRefiner(task.axes, givenGrid(task, fastGrid), fastGrid.degree, task.tolerance) }
      : this.located(z, () => startFor(task, { window: { count: served } }, task.tolerance));
    this.refiner = start.refiner;
    this.farPotential = "farPotential" in start ? start.farPotential : Infinity;
    this.lay(this.refiner.layout());
  }

  get discrete(): Discrete {
    return this.first;
  }

  get size(): number {
    return this.first.space.size * this.first.space.channels;
  }

  /** Moves to another space, or a finer one if that has too few unknowns. All known states are dropped. */
  private lay(layout: Layout): void {
    const discrete = discretiseWithin(this.task, layout);
    const { size, channels, mesh } = discrete.space;
    if (size * channels < 1.3 * this.count + 6) {
      const places = mesh.cellCount * directionCount(mesh);
      const [shares, decays] = [1e6, 0.03].map((value) => new Float64Array(places).fill(value));
      if (!this.refiner.refine({ errors: shares, decays, cuts: new Map() }))
        throw new LimitError(`No grid could be made that holds ${this.count} states. Ask for fewer.`);
      return this.lay(this.refiner.layout());
    }
    this.analysis = analyseWithin(discrete, 200 * this.count, this.task.memory);
    [this.first, this.mass] = [discrete, {}];
    this.known.clear();
  }

  /** Changes the number of states. */
  keep(count: number): void {
    [this.count, this.guesses] = [count, new Guesses()];
    this.lay(this.first.layout);
  }

  /** Moves the cut-offs out and adds two degrees, for a result by which the last one can be judged. */
  enrich(probes: readonly WeightedParameter[]): void {
    this.prepare(probes.map(({ z }) => z));
    for (const probe of probes) this.cost(probe);
    const { errors: shares, decays, cuts } = this.indicators(probes);
    for (const cut of cuts.values()) cut.share = 10;
    if (!this.exhausted) this.refiner.refine({ errors: shares.fill(0), decays, cuts });
    const layout = this.refiner.layout();
    this.lay({ ...layout, degrees: Array.from(layout.degrees!, (degree) => degree + 2) });
  }

  /** Goes back to the space that refinement has reached. */
  restore(): void {
    this.lay(this.refiner.layout());
  }

  discreteAt(z: number): Discrete {
    const { operator } = readTask("eigen", this.family.domain, this.family.at(z), {}, []);
    const { layout, space } = this.first;
    return { operator, layout, space, conditions: facetConditions(space.mesh, operator, layout.cut ?? []) };
  }

  /** Each cell's matrices are computed once, for all shifts. */
  pencil(discrete: Discrete): AnalysedPencil {
    const [form, cells] = [cellMatrices(discrete, systemMatrices(discrete, 1, 0)), this.massCells(discrete)];
    const shifted = (shift: number): CliqueValues => ({
      symmetry: "symmetric",
      complex: false,
      fill(cell, real) {
        for (let k = 0, a = form[cell], b = cells[cell]; k < a.length; k++) real[k] = a[k] - shift * b[k];
      },
    });
    return { analysis: this.analysis, complex: false, shifted, applyMass: this.massProduct(discrete) };
  }

  statesAt(z: number): FastStates {
    if (!this.known.has(z)) this.solve([z]);
    return this.known.get(z)!;
  }

  /** Finds the states at many places at once, which lets threads share the work. */
  prepare(places: readonly number[]): void {
    for (const wave of this.guesses.batches(places.filter((z) => !this.known.has(z)))) this.solve(wave);
  }

  /** The errors that the space causes in the levels. */
  errorsOf(states: FastStates): number[] {
    return (states.estimate ??= estimateErrors(this.discreteAt(states.z), states)).errors;
  }

  cost({ z, costs }: WeightedParameter): number {
    return this.errorsOf(this.statesAt(z)).reduce((sum, error, j) => sum + error * costs[j], 0);
  }

  /** Refines until the probes cost 1 at most in all. False if that cannot be reached. */
  adapt(probes: readonly WeightedParameter[]): boolean {
    let best = { cost: Infinity, discrete: this.first, step: 0 };
    for (let step = 0; step < 40; step++) {
      this.prepare(probes.map(({ z }) => z));
      const cost = probes.reduce((sum, probe) => sum + this.cost(probe), 0);
      if (cost <= 1) return true;
      if (cost < 0.7 * best.cost) best = { cost, discrete: this.first, step };
      const stalled = step > best.step + 3 || (step > best.step + 1 && this.size > 4 * best.discrete.space.size);
      if (stalled || !this.refiner.refine(this.indicators(probes))) break;
      this.lay(this.refiner.layout());
    }
    if (best.discrete !== this.first) this.lay(best.discrete.layout);
    this.exhausted = true;
    return false;
  }

  /** Drops the known states but those at `places`. */
  keepOnly(places: ReadonlySet<number>): void {
    for (const z of this.known.keys()) if (!places.has(z)) this.known.delete(z);
  }

  private indicators(probes: readonly WeightedParameter[]): Indicators {
    const priced = probes.map(({ z, costs }) => ({ costs, ...this.statesAt(z).estimate! }));
    return weightedIndicators(this.first.space.mesh, priced);
  }

  private massCells(discrete: Discrete): Float64Array[] {
    const kept = this.family.movingWeight ? {} : this.mass;
    return (kept.cells ??= cellMatrices(discrete, systemMatrices(discrete, 0, 1)));
  }

  private massProduct(discrete: Discrete): AnalysedPencil["applyMass"] {
    const kept = this.family.movingWeight ? {} : this.mass;
    return (kept.apply ??= massProduct(discrete));
  }

  private solve(places: readonly number[]): void {
    const { count, analysis } = this;
    const estimates = places.map((z) => this.guesses.nearest(z));
    const discretes: Discrete[] = [];
    const discrete = (k: number): Discrete => (discretes[k] ??= this.discreteAt(places[k]));
    const take = (k: number, found: LowestLevels): void => {
      const states = this.toStates(places[k], discrete(k), found);
      this.known.set(places[k], states);
      this.guesses.add(places[k], [...states.values, states.next]);
    };
    const around = (k: number, step: () => void): void => this.located(places[k], step);
    // With channels or in three dimensions, whole cliques are too slow a way to apply the mass.
    if (this.first.space.channels > 1 || this.task.axes.length > 2) {
      const search = (k: number): LowestLevels =>
        findLevels(this.pencil(discrete(k)), { count, guards: 1, estimates: estimates[k] });
      return places.forEach((_, k) => around(k, () => take(k, search(k))));
    }
    const write = (k: number, stiffness: Float64Array, mass: Float64Array): void => {
      writeCells(discrete(k), systemMatrices(discrete(k), 1, 0), stiffness);
      let at = 0;
      for (const cell of this.massCells(discrete(k))) mass.set(cell, (at += cell.length) - cell.length);
    };
    findLevelsOfEach(analysis, { length: places.length, count, estimates: (k) => estimates[k], write, take, around });
  }

  private toStates(z: number, discrete: Discrete, found: LowestLevels): FastStates {
    const { count } = this;
    const levels = {
      values: found.values.slice(0, count),
      residuals: found.iterationErrors.slice(0, count),
      vectors: found.vectors.slice(0, count).map((vector) => ({ parts: [vector] })),
      first: 0,
    };
    const { values, kinetic, noise, vectors } = rayleighQuotients(discrete, levels, false);
    const block = toBlock(vectors);
    const weighted = new Float64Array(block.length);
    this.massProduct(discrete)(block, weighted, count);
    const energy = symmetrise(count, overlaps(count, block, formProduct(discrete, block, count)), 1);
    values.forEach((value, j) => (energy[j * (count + 1)] = value));
    return { z, values, next: found.values[count], kinetic, noise, block, weighted, energy };
  }

  /** Adds the value of the parameter to the message of a wrong input. */
  private located<T>(z: number, step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (error instanceof InputError) error.message = `At ${this.family.along} = ${brief(z)}: ${error.message}`;
      throw error;
    }
  }
}
