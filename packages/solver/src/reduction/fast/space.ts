import { massProduct, systemMatrices } from "@kantor/fem";
import {
  cliqueOperator,
  cliquePencil,
  findEigenpairs,
  findEigenpairsOfEach,
  type CliquePattern,
  type EigenSolveOptions,
  type LowestEigenpairs,
  type Pencil,
} from "@kantor/linalg";
import type { Discrete } from "../../equation/discretise.ts";
import { facetConditions } from "../../equation/facets.ts";
import { readTask, type Task } from "../../problem/task.ts";
import { patternWithin, solverWithin } from "../../solve/size.ts";
import { located, type Family } from "./family.ts";
import type { Guesses } from "./guesses.ts";
import { cellMatrices, writeCells } from "./products.ts";
import { estimateErrors, toStates, type FastErrors, type FastStates } from "./states.ts";

/** Memory is set aside for the states at this many values of the parameter, as a table holds them. */
const STORED_PLACES = 200;
const REAL_SYMMETRIC = { symmetry: "symmetric", complex: false } as const;

/** A family on one space that serves every value of the parameter, so that states can be compared as vectors. */
export class FastSpace {
  readonly family: Family;
  readonly task: Task;
  readonly discrete: Discrete;
  /** The number of states. */
  readonly count: number;
  private readonly guesses: Guesses;
  private readonly pattern: CliquePattern;
  private readonly solving: EigenSolveOptions;
  private readonly known = new Map<number, FastStates>();
  /** Kept only if the weight does not move. */
  private readonly mass: { cells?: Float64Array[]; apply?: Pencil["applyMass"] } = {};

  constructor(family: Family, task: Task, discrete: Discrete, count: number, guesses: Guesses) {
    [this.family, this.task, this.discrete, this.count, this.guesses] = [family, task, discrete, count, guesses];
    this.pattern = patternWithin(discrete);
    const stiffness = cliqueOperator(this.pattern, systemMatrices(discrete, 1, 0));
    const { memory } = solverWithin(stiffness, STORED_PLACES * count, { memory: task.memory });
    this.solving = { solver: task.eigensolver, memory };
  }

  get size(): number {
    return this.pattern.size;
  }

  discreteAt(z: number): Discrete {
    const { operator } = readTask("eigen", this.family.domain, this.family.at(z), {}, []);
    const { layout, space } = this.discrete;
    return { operator, layout, space, conditions: facetConditions(space.mesh, operator, layout.cut ?? []) };
  }

  /** Each element matrix is computed once, for all shifts. */
  pencil(discrete: Discrete): Pencil {
    const [stiffness, mass] = [cellMatrices(discrete, systemMatrices(discrete, 1, 0)), this.massCells(discrete)];
    return cliquePencil(this.pattern, {
      shifted: (shift) => ({
        ...REAL_SYMMETRIC,
        fill(cell, real) {
          for (let k = 0, a = stiffness[cell], b = mass[cell]; k < a.length; k++) real[k] = a[k] - shift * b[k];
        },
      }),
      mass: { ...REAL_SYMMETRIC, fill: (cell, real) => real.set(mass[cell]) },
      applyMass: this.massProduct(discrete),
    });
  }

  statesAt(z: number): FastStates {
    if (!this.known.has(z)) this.solve([z]);
    return this.known.get(z)!;
  }

  /** Finds the states at many places at once, which lets threads share the work. */
  prepare(places: readonly number[]): void {
    for (const batch of this.guesses.batches(places.filter((z) => !this.known.has(z)))) this.solve(batch);
  }

  /** The errors that the space causes in the eigenvalues. */
  estimateOf(states: FastStates): FastErrors {
    return (states.estimate ??= estimateErrors(this.discreteAt(states.z), states));
  }

  /** Drops the known states but those at `places`. */
  keepOnly(places: ReadonlySet<number>): void {
    for (const z of this.known.keys()) if (!places.has(z)) this.known.delete(z);
  }

  private massCells(discrete: Discrete): Float64Array[] {
    const kept = this.family.movingWeight ? {} : this.mass;
    return (kept.cells ??= cellMatrices(discrete, systemMatrices(discrete, 0, 1)));
  }

  private massProduct(discrete: Discrete): Pencil["applyMass"] {
    const kept = this.family.movingWeight ? {} : this.mass;
    return (kept.apply ??= massProduct(discrete));
  }

  private solve(places: readonly number[]): void {
    const { count, solving } = this;
    const estimates = places.map((z) => this.guesses.nearest(z));
    const discretes: Discrete[] = [];
    const discrete = (k: number): Discrete => (discretes[k] ??= this.discreteAt(places[k]));
    const take = (k: number, found: LowestEigenpairs): void => {
      const states = toStates(places[k], discrete(k), this.massProduct(discrete(k)), found, count);
      this.known.set(places[k], states);
      this.guesses.add(places[k], [...states.values, states.next]);
    };
    const around = (k: number, work: () => void): void => located(this.family, places[k], work);
    // With channels or in three dimensions, element matrices are too slow a way to apply the mass.
    if (this.discrete.space.channels > 1 || this.task.axes.length > 2) {
      const search = (k: number): LowestEigenpairs =>
        findEigenpairs(this.pencil(discrete(k)), { ...solving, count, guards: 1, estimates: estimates[k] });
      return places.forEach((_, k) => around(k, () => take(k, search(k))));
    }
    const write = (k: number, stiffness: Float64Array, mass: Float64Array): void => {
      writeCells(discrete(k), systemMatrices(discrete(k), 1, 0), stiffness);
      let at = 0;
      for (const cell of this.massCells(discrete(k))) {
        mass.set(cell, at);
        at += cell.length;
      }
    };
    const batch = { length: places.length, count, estimates: (k: number) => estimates[k], write, take, around };
    findEigenpairsOfEach(this.pattern, batch, solving);
  }
}
