import { Argument, InputError, largest, limits, remember, wholeNumber } from "@kantor/base";
import { adapt, noProgress, type AdaptiveStep, type Causes, type Estimated, type Solution } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { Range } from "../../problem/domain.ts";
import type { Equation, Ranges } from "../../types.ts";
import { splitEquation, type Split } from "../split.ts";
import type { AdiabaticChannels, LineFunction, Reduction, ReductionOptions } from "../types.ts";
import { chooseChannels, type ReductionVariant, type TableOptions } from "./channels.ts";
import { goalError, omittedEnergy } from "./errors.ts";
import { expand } from "./expand.ts";
import { goalOf, uniformGoal, type TableGoal } from "./goal.ts";
import { firstIntervals } from "./intervals.ts";
import type { Panel } from "./panel.ts";
import { TableRefiner, type GoalIndicators, type TableLayout } from "./refiner.ts";
import { CouplingTable } from "./table.ts";
import { tabulateAll } from "./tabulate.ts";

export const REDUCE_KEYS = ["along", "channels", "tolerance", "memory", "fastGrid", "eigensolver"];

/** Refinements for given solutions. They are few, as a solution gives way to a spike of H and must be found anew. */
const IMPROVING_STEPS = 3;

export function checkRange(range: Range, { along, slice: { range: whole } }: Split): Range {
  const valid = Array.isArray(range) && range.length === 2 && range.every(Number.isFinite);
  if (valid && whole[0] <= range[0] && range[0] < range[1] && range[1] <= whole[1]) return range;
  const rule = `it must be finite and lie within that of ${along}, [${whole}]`;
  throw new InputError(`The range to tabulate is [${String(range)}], but ${rule}.`, ["range"]);
}

/** Panels on one fast space, refined for the functions that are to be found. */
export class AdaptiveReduction implements Reduction {
  readonly along: string;
  readonly channels: number;
  reason?: string;
  readonly refiner: TableRefiner;
  private readonly split: Split;
  private readonly tolerance: number;
  private readonly active: number;
  private readonly coupled: boolean;
  private readonly tables = new WeakMap<TableLayout, CouplingTable>();

  constructor(split: Split, options: TableOptions, variant: ReductionVariant = {}) {
    const range = checkRange(options.range ?? split.slice.range, split);
    [this.split, this.along, this.coupled] = [split, split.along, !variant.uncoupled];
    this.tolerance = options.tolerance ?? 1e-8;
    const active = options.active ?? limits.channels;
    wholeNumber(active, "The number of active channels", 1, Infinity, ["active"]);
    const { planned = this.tolerance, orMore } = variant;
    const fast = chooseChannels(split, { ...options, tolerance: planned }, range, orMore);
    this.channels = fast.space.count;
    this.active = Math.min(this.channels, active);
    this.refiner = new TableRefiner(fast, tabulateAll(fast.space, firstIntervals(split, fast.space, range)));
    this.meetTolerance();
  }

  get range(): Range {
    return [this.panels[0].from, this.panels.at(-1)!.to];
  }

  get joins(): number[] {
    return this.table.joins;
  }

  get fastUnknowns(): number {
    return this.refiner.layout().space.size;
  }

  /** The lowest curve, wherever the fast problem was solved. */
  get lowestCurve(): { z: number; lowest: number }[] {
    return this.panels.flatMap(({ states }) => states.map(({ z, values }) => ({ z, lowest: values[0] })));
  }

  /** The least value of the first curve that is left out. */
  get floorOfOmitted(): number {
    return Math.min(...this.panels.flatMap(({ states }) => states.map(({ next }) => next)));
  }

  /** What to tell a user whose tolerance the table cannot meet. */
  get causes(): Causes {
    const cause = `the couplings could not be made more accurate. ${this.advice}`;
    return { stalled: cause, exhausted: cause };
  }

  get equation(): Equation {
    const { split, table, channels, coupled, range } = this;
    const conditions = sideNames(split.along).flatMap((name, end) => {
      const condition = range[end] === split.slice.range[end] ? split.ends[end] : "dirichlet";
      return condition ? [[name, condition] as const] : [];
    });
    return {
      channels,
      weight: split.weight,
      stiffness: split.stiffness,
      potential: table.potential(coupled),
      coupling: coupled && channels > 1 ? table.coupling() : undefined,
      boundary: Object.fromEntries(conditions),
    };
  }

  extend(range: Range): void {
    const [[from, to], [start, stop]] = [checkRange(range, this.split), this.range];
    if (from >= start && to <= stop) return;
    const { space, panels } = this.refiner.layout();
    const cover = (part: Range): Panel[] =>
      part[0] < part[1] ? tabulateAll(space, firstIntervals(this.split, space, part)) : [];
    this.refiner.use({ space, panels: [...cover([from, start]), ...panels, ...cover([stop, to])] });
    this.meetTolerance();
  }

  adiabaticAt(z: number): AdiabaticChannels {
    return this.table.adiabaticAt(z);
  }

  errors(functions: readonly LineFunction[]): number[] {
    const { space, panels } = this.refiner.layout();
    return functions.map((given) => goalError(space, panels, goalOf(this.split, this.table, given)).total);
  }

  improve(functions: readonly LineFunction[], allowed: readonly number[], steps = IMPROVING_STEPS): boolean {
    const before = this.refiner.layout();
    const goals = functions.map((given) => goalOf(this.split, this.table, given));
    this.refineFor(goals, allowed, 1 + steps);
    return this.refiner.layout() !== before;
  }

  /** Runs an outer adaptive loop, which refines the table for its own solutions. */
  adaptTo<T extends Estimated, I>(solve: () => AdaptiveStep<T, I>, refine: (indicators: I) => boolean): T {
    const causes = (): Causes => this.causes;
    const refiner = {
      layout: () => this.refiner.layout(),
      refine,
      get causes() {
        return causes();
      },
    };
    return adapt(refiner, solve, { stalled: noProgress(4) });
  }

  /** An estimate of what further channels would lower the level of a state by. */
  omitted(state: LineFunction, energy: number): number {
    return omittedEnergy(this.panels, goalOf(this.split, this.table, state), energy);
  }

  expand(solution: Solution): Solution {
    return expand(this.split, this.table, this.refiner.layout().space.discrete, solution);
  }

  private get panels(): readonly Panel[] {
    return this.refiner.layout().panels;
  }

  private get table(): CouplingTable {
    return remember(this.tables, this.refiner.layout(), () => new CouplingTable(this.split, this.panels));
  }

  private get advice(): string {
    const usual = "Loosen the tolerance, or change the number of channels if the last one crosses the next.";
    return this.refiner.fast.failure ?? usual;
  }

  private meetTolerance(): void {
    const goal = uniformGoal(this.split, this.active, this.range[1] - this.range[0]);
    const [error] = this.refineFor([goal], [this.tolerance]);
    const missed = `The couplings could be tabulated only to ${error.toPrecision(2)}. ${this.advice}`;
    this.reason = error <= this.tolerance ? undefined : missed;
  }

  /** Refines until the errors of some goals are as allowed, or near their round-off. Returns those errors. */
  private refineFor(goals: readonly TableGoal[], allowed: readonly number[], mostSteps?: number): number[] {
    const estimate = (layout: TableLayout): AdaptiveStep<Estimated & { layout: TableLayout }, GoalIndicators[]> => {
      const indicators = goals.map((goal, v) => {
        const error = goalError(layout.space, layout.panels, goal);
        return { ...error, aim: Math.max(allowed[v] - error.noise, allowed[v] / 4, error.noise / 4) };
      });
      const errors = indicators.map(({ total }) => total);
      const result = { layout, errors, converged: true, unknowns: layout.space.size, notes: [] };
      const excess = largest(indicators.map(({ total, noise, aim }) => Math.max(0, total - noise) / aim));
      // The estimate rises as a narrow crossing comes into view, so the latest table is always the best.
      return { result, excess, indicators, growing: true };
    };
    const { layout, errors } = adapt(this.refiner, estimate, { mostSteps });
    this.refiner.use(layout);
    return errors;
  }
}

/** The coupled equation along one coordinate for the lowest eigenfunctions of the others (Kantorovich's method). */
export function reduceEquation(domain: Ranges, equation: Equation, options: ReductionOptions): Reduction {
  new Argument(options).allow([...REDUCE_KEYS, "range", "active"]);
  return new AdaptiveReduction(splitEquation(domain, equation, options.along), options);
}
