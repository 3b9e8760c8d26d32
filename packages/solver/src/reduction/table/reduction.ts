import { Argument, InputError, LimitError, limits, wholeNumber } from "@kantor/base";
import { dorflerMarking, type Solution } from "@kantor/fem";
import type { Range } from "../../problem/domain.ts";
import type { Equation, Ranges } from "../../types.ts";
import type { FastProblem, WeightedParameter } from "../fast/space.ts";
import { splitEquation, type Split } from "../split.ts";
import type { AdiabaticChannels, LineFunction, Reduction, ReductionOptions } from "../types.ts";
import { chooseChannels, type ReductionVariant } from "./channels.ts";
import { goalError, goalOf, omittedEnergy, uniformGoal, type Goal, type GoalError } from "./errors.ts";
import { expand } from "./expand.ts";
import { finerIntervals, firstIntervals } from "./intervals.ts";
import { tabulateAll, type Panel } from "./panel.ts";
import { Table } from "./table.ts";

export const REDUCE_KEYS = ["along", "channels", "tolerance", "memory", "fastGrid"];

const MOST_PANELS = 500;

export function checkRange(range: Range, { along, slice: { range: whole } }: Split): Range {
  const valid = Array.isArray(range) && range.length === 2 && range.every(Number.isFinite);
  if (valid && whole[0] <= range[0] && range[0] < range[1] && range[1] <= whole[1]) return range;
  throw new InputError(
    `The range to tabulate is [${String(range)}], but it must be finite and lie within that of ${along}, [${whole}].`,
    ["range"],
  );
}

/** Panels on one fast space, refined for the functions that are to be found. */
export class AdaptiveReduction implements Reduction {
  readonly along: string;
  readonly channels: number;
  reason?: string;
  /** The limit on size or memory that stopped the refinement of the fast space. */
  private limit?: string;
  private readonly split: Split;
  private readonly fast: FastProblem;
  private readonly tolerance: number;
  private readonly active: number;
  private readonly coupled: boolean;
  private panels: Panel[];
  private joined?: Table;

  constructor(split: Split, options: ReductionOptions, variant: ReductionVariant = {}) {
    const range = checkRange(options.range ?? split.slice.range, split);
    [this.split, this.along, this.coupled] = [split, split.along, !variant.uncoupled];
    this.tolerance = options.tolerance ?? 1e-8;
    const active = wholeNumber(options.active ?? limits.channels, "The number of active channels", 1, Infinity, [
      "active",
    ]);
    this.fast = chooseChannels(split, { ...options, tolerance: variant.planned ?? this.tolerance }, range, variant);
    this.channels = this.fast.count;
    this.active = Math.min(this.channels, active);
    this.panels = this.cover(range);
    this.settle();
  }

  get range(): Range {
    return [this.panels[0].from, this.panels.at(-1)!.to];
  }

  get joins(): number[] {
    return this.table.joins;
  }

  get fastUnknowns(): number {
    return this.fast.size;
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
  get mend(): string {
    return this.limit ?? "Loosen the tolerance, or change the number of channels if the last one crosses the next.";
  }

  get equation(): Equation {
    const { split, table, channels, coupled, range } = this;
    const conditions = ["min", "max"].flatMap((name, end) => {
      const condition = range[end] === split.slice.range[end] ? split.ends[end] : "dirichlet";
      return condition ? [[`${split.along}-${name}`, condition] as const] : [];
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
    const [before, after] = [from < start ? this.cover([from, start]) : [], to > stop ? this.cover([stop, to]) : []];
    this.replace([...before, ...this.panels, ...after]);
    this.settle();
  }

  adiabaticAt(z: number): AdiabaticChannels {
    return this.table.adiabaticAt(z);
  }

  errors(functions: readonly LineFunction[]): number[] {
    return functions.map((given) => goalError(this.fast, this.panels, goalOf(this.split, this.table, given)).total);
  }

  improve(functions: readonly LineFunction[], allowed: readonly number[]): boolean {
    const goals = functions.map((given) => goalOf(this.split, this.table, given));
    // A few steps only: a solution gives way to a spike of H, and must be found anew to show that.
    let steps = 0;
    while (steps < 3 && this.step(goals, allowed).changed) steps++;
    return steps > 0;
  }

  /** An estimate of what further channels would lower the level of a state by. */
  omitted(state: LineFunction, energy: number): number {
    return omittedEnergy(this.panels, goalOf(this.split, this.table, state), energy);
  }

  expand(solution: Solution): Solution {
    return expand(this.split, this.table, this.fast.discrete, solution);
  }

  private get table(): Table {
    return (this.joined ??= new Table(this.split, this.panels));
  }

  private cover(range: Range): Panel[] {
    return tabulateAll(this.fast, firstIntervals(this.split, this.fast, range));
  }

  private replace(panels: Panel[]): void {
    [this.panels, this.joined] = [panels, undefined];
    this.fast.keepOnly(new Set(panels.flatMap(({ states }) => states.map(({ z }) => z))));
  }

  /** Meets the tolerance of the options. */
  private settle(): void {
    const goal = uniformGoal(this.split, this.active, this.range[1] - this.range[0]);
    let outcome = { changed: true, excess: Infinity };
    for (let steps = 0; outcome.changed && steps < 60; steps++) outcome = this.step([goal], [this.tolerance]);
    const error = (outcome.excess * this.tolerance).toPrecision(2);
    this.reason = outcome.excess > 1 ? `The couplings could be tabulated only to ${error}. ${this.mend}` : undefined;
  }

  /** Refines the fast space if that is at fault, and otherwise the panels. */
  private step(goals: readonly Goal[], allowed: readonly number[]): { changed: boolean; excess: number } {
    const found = goals.map((goal) => goalError(this.fast, this.panels, goal));
    const excess = Math.max(...found.map(({ total }, v) => total / allowed[v]));
    const aims = found.map(({ noise }, v) => Math.max(allowed[v] - noise, allowed[v] / 4, noise / 4));
    if (found.every(({ total, noise }, v) => total - noise <= aims[v])) return { changed: false, excess };
    if (!this.fast.exhausted && found.some(({ fast }, v) => fast > aims[v] / 2)) {
      this.refineFast(found, aims);
      return { changed: true, excess };
    }
    const worst = this.panels.map((_, p) =>
      found
        .map(({ panels, fast }, v) => ({ share: panels[p].error / Math.max(aims[v], fast), decay: panels[p].decay }))
        .reduce((a, b) => (b.share > a.share ? b : a)),
    );
    const shares = worst.map(({ share }) => share);
    const marked = this.panels.length < MOST_PANELS ? dorflerMarking(shares, 0.45) : [];
    const finer = new Map(marked.map((p) => [p, finerIntervals(this.panels[p], worst[p].decay)]));
    const added = tabulateAll(
      this.fast,
      this.panels.flatMap((_, p) => finer.get(p) ?? []),
    );
    const changed = added.length > 0;
    if (changed) this.replace(this.panels.flatMap((panel, p) => finer.get(p)?.map(() => added.shift()!) ?? panel));
    return { changed, excess };
  }

  /** The places with the largest errors stand for all while the space is refined. */
  private refineFast(found: readonly GoalError[], aims: readonly number[]): void {
    const { fast } = this;
    const costs = new Map<number, Float64Array>();
    found.forEach(({ weights }, v) => {
      for (const [{ z }, sums] of weights)
        costs.set(
          z,
          sums.map((sum, j) => Math.max(sum / aims[v], costs.get(z)?.[j] ?? 0)),
        );
    });
    const all = [...costs]
      .map(([z, costs]): WeightedParameter => ({ z, costs }))
      .sort((a, b) => fast.cost(b) - fast.cost(a));
    const probes = all.slice(0, fast.task.axes.length > 1 ? 3 : 24);
    const [total, part] = [all, probes].map((list) => list.reduce((sum, probe) => sum + fast.cost(probe), 0));
    const before = fast.discrete;
    try {
      const scaled = probes.map(({ z, costs }) => ({
        z,
        costs: Array.from(costs, (cost) => (4 * cost * total) / part),
      }));
      fast.adapt(scaled);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      [fast.exhausted, this.limit] = [true, error.message];
    }
    if (fast.discrete !== before) this.replace(tabulateAll(fast, this.panels));
  }
}

/** The coupled equation along one coordinate for the lowest eigenfunctions of the others (Kantorovich's method). */
export function reduceEquation(domain: Ranges, equation: Equation, options: ReductionOptions): Reduction {
  new Argument(options).allow([...REDUCE_KEYS, "range", "active"]);
  return new AdaptiveReduction(splitEquation(domain, equation, options.along), options);
}
