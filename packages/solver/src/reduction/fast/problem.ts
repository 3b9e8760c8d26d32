import { ConvergenceError, InputError, LimitError, sum, wholeNumber } from "@kantor/base";
import { adapt, directionCount, noProgress, type Indicators, type Layout, type Refiner } from "@kantor/fem";
import type { AxisPlan } from "../../plan/axis.ts";
import { startFor } from "../../problem/start.ts";
import { discretiseWithin, readTask, type Task } from "../../problem/task.ts";
import { GridRefiner } from "../../refine/grid.ts";
import type { ParametricOptions, ReduceOptions } from "../types.ts";
import { located, type Family } from "./family.ts";
import { Guesses } from "./guesses.ts";
import { indicatorsOf, weightedError, type WeightedParameter } from "./indicators.ts";
import { FastSpace } from "./space.ts";

/** Indicators that have every cell refined, and with so fast a decay that its degree is raised. */
const EVERYWHERE = { error: 1e6, decay: 0.03 };
/** A cut-off whose error is said to be this many times too large is sure to move. */
const MOVING_SHARE = 10;
/** Every later solve pays for the space, so it may grow by this factor at most without lowering the error. */
const MOST_IDLE_GROWTH = 4;

/** The hp refinement of the one space on which a family is solved. */
export class FastProblem {
  /** No continuum begins below this where the first grid was planned. */
  readonly farPotential: number;
  /** Refinement has failed, and the space may be an earlier one than the refiner holds. */
  exhausted = false;
  /** What went wrong in a refinement, such as a limit on memory. */
  failure?: string;
  private readonly family: Family;
  private readonly task: Task;
  private readonly refiner: Refiner;
  private count: number;
  private guesses = new Guesses();
  private current?: FastSpace;

  /** The first grid is planned for the lowest `served` of the `count` states at `z`. */
  constructor(family: Family, count: number, z: number, options: Partial<ParametricOptions>, served = count) {
    [this.family, this.count] = [family, count];
    const { tolerance, memory, eigensolver, linearSolver, fastGrid } = options;
    const given = { tolerance, memory, eigensolver, linearSolver };
    const task = (this.task = readTask("eigen", family.domain, family.at(z), given, Object.keys(given)));
    if (task.operator.weak || task.operator.complex || task.element)
      throw new InputError("A parametric problem needs real coefficients on ranges or a mesh, and no weak form.");
    const start = fastGrid
      ? { refiner: new GridRefiner(task.axes, givenGrid(task, fastGrid), fastGrid.degree, task.tolerance) }
      : located(family, z, () => startFor(task, { window: { count: served } }, task.tolerance));
    this.refiner = start.refiner;
    this.farPotential = "farPotential" in start ? start.farPotential : Infinity;
  }

  get space(): FastSpace {
    return (this.current ??= this.spaceOn(this.refiner.layout()));
  }

  /** Changes the number of states. */
  keep(count: number): void {
    [this.count, this.guesses, this.current] = [count, new Guesses(), undefined];
  }

  /** Goes back to an earlier space, after which refinement cannot go on. */
  returnTo(space: FastSpace): void {
    if (space !== this.current) [this.current, this.exhausted] = [space, true];
  }

  /** Refines until the weighted errors are 1 at most in all, or else takes the best space. */
  refineFor(parameters: readonly WeightedParameter[]): void {
    const refiner = {
      layout: () => this.notingFailure(() => this.space),
      refine: (indicators: Indicators) => this.refine(indicators),
    };
    const [soon, late] = [noProgress(2), noProgress(4)];
    const { space, converged } = adapt(
      refiner,
      (space) => {
        const indicators = this.notingFailure(() => indicatorsOf(space, parameters));
        const excess = sum(parameters.map((parameter) => weightedError(space, parameter)));
        const result = { space, converged: true, errors: [excess], unknowns: space.size, notes: [] };
        return { result, excess, indicators };
      },
      {
        stalled: (steps) =>
          late(steps) || (soon(steps) && steps.at(-1)!.unknowns > MOST_IDLE_GROWTH * steps.at(-3)!.unknowns),
      },
    );
    if (!converged) [this.current, this.exhausted] = [space, true];
  }

  /** A space with two more degrees, whose results show the error of the present one. The cut-offs move out for good. */
  enriched(parameters: readonly WeightedParameter[]): FastSpace {
    const { errors, decays, cuts } = indicatorsOf(this.space, parameters);
    for (const cut of cuts.values()) cut.share = MOVING_SHARE;
    if (!this.exhausted) this.refine({ errors: errors.fill(0), decays, cuts });
    const layout = this.refiner.layout();
    return this.spaceOn({ ...layout, degrees: Array.from(layout.degrees!, (degree) => degree + 2) });
  }

  /** Keeps the message of a failure, which the outer loops give as their reason. */
  notingFailure<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof LimitError || error instanceof ConvergenceError) this.failure = error.message;
      throw error;
    }
  }

  private refine(indicators: Indicators): boolean {
    const changed = this.refiner.refine(indicators);
    if (changed) this.current = undefined;
    return changed;
  }

  /** The space of a layout, or a finer one if that has too few degrees of freedom for the states. */
  private spaceOn(layout: Layout): FastSpace {
    const discrete = discretiseWithin(this.task, layout);
    const { size, channels, mesh } = discrete.space;
    if (size * channels >= 1.3 * this.count + 6)
      return new FastSpace(this.family, this.task, discrete, this.count, this.guesses);
    const filled = (value: number): Float64Array => new Float64Array(mesh.cellCount * directionCount(mesh)).fill(value);
    if (this.refine({ errors: filled(EVERYWHERE.error), decays: filled(EVERYWHERE.decay), cuts: new Map() }))
      return this.spaceOn(this.refiner.layout());
    throw new LimitError(`No grid could be made that holds ${this.count} states. Ask for fewer.`);
  }
}

/** The user's first grid of the fast coordinates, checked. */
function givenGrid({ ranges, axes }: Task, grid: NonNullable<ReduceOptions["fastGrid"]>): AxisPlan[] {
  if (!ranges) throw new InputError("The domain is a mesh already. Leave the grid out.", ["fastGrid"]);
  wholeNumber(grid.degree, "The degree of the grid", 4, 20, ["fastGrid", "degree"]);
  return ranges.map((range, a) => {
    const nodes = [...(grid.nodes?.[a] ?? [])];
    const ends = [nodes[0], nodes.at(-1)!];
    if (!ends.every((x, end) => (Number.isFinite(range[end]) ? x === range[end] : Number.isFinite(x))))
      throw new InputError(`The nodes of ${axes[a]} must run from ${range[0]} to ${range[1]}.`, ["fastGrid"]);
    const cut: [boolean, boolean] = [ends[0] !== range[0], ends[1] !== range[1]];
    const centre = (ends[0] + ends[1]) / 2;
    return { nodes, range, cut, limits: range, centre, anchors: new Set(range), powers: new Map() };
  });
}
