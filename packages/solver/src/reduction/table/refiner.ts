import { sum } from "@kantor/base";
import { dorflerMarking, type Refiner } from "@kantor/fem";
import { weightedError, type WeightedParameter } from "../fast/indicators.ts";
import type { FastProblem } from "../fast/problem.ts";
import type { FastSpace } from "../fast/space.ts";
import type { GoalError } from "./errors.ts";
import { finerIntervals } from "./intervals.ts";
import type { Panel } from "./panel.ts";
import { tabulateAll } from "./tabulate.ts";

/** Adjoining panels, and the fast space on which their states lie. */
export interface TableLayout {
  readonly space: FastSpace;
  readonly panels: readonly Panel[];
}

/** The error of one goal, and what it may be without its round-off. */
export interface GoalIndicators extends GoalError {
  readonly aim: number;
}

const MOST_PANELS = 500;
/** Dörfler marking leaves panels whose errors add up to this share of the aim. */
const UNMARKED = 0.45;
/** The few places at which the fast space is refined speak for the others only roughly, so they aim this much lower. */
const SAFETY = 4;

/** The places with the largest errors, weighted so that they stand for all. */
function worstPlaces(space: FastSpace, goals: readonly GoalIndicators[]): WeightedParameter[] {
  const byPlace = new Map<number, Float64Array>();
  for (const { weights, aim } of goals) {
    for (const [{ z }, own] of weights) {
      const most = own.map((weight, j) => Math.max(weight / aim, byPlace.get(z)?.[j] ?? 0));
      byPlace.set(z, most);
    }
  }
  const all = Array.from(byPlace, ([z, weights]) => ({ z, weights, error: weightedError(space, { z, weights }) }));
  // A fast problem on a line is cheap enough to be solved at many places.
  const worst = all.sort((a, b) => b.error - a.error).slice(0, space.task.axes.length > 1 ? 3 : 24);
  const [total, part] = [all, worst].map((places) => sum(places.map(({ error }) => error)));
  return worst.map(({ z, weights }) => ({ z, weights: weights.map((weight) => (SAFETY * weight * total) / part) }));
}

/** Goal-oriented refinement of a table: of the fast space if that is at fault, and otherwise of the panels. */
export class TableRefiner implements Refiner<readonly GoalIndicators[], TableLayout> {
  readonly fast: FastProblem;
  private current: TableLayout;

  constructor(fast: FastProblem, panels: readonly Panel[]) {
    this.fast = fast;
    this.current = { space: fast.space, panels };
  }

  layout(): TableLayout {
    return this.current;
  }

  /** Takes a layout, which may be an earlier one. */
  use(layout: TableLayout): void {
    this.current = layout;
    this.fast.returnTo(layout.space);
    layout.space.keepOnly(new Set(layout.panels.flatMap(({ states }) => states.map(({ z }) => z))));
  }

  refine(goals: readonly GoalIndicators[]): boolean {
    return this.fast.notingFailure(() => this.refineSpace(goals) || this.refinePanels(goals));
  }

  private refineSpace(goals: readonly GoalIndicators[]): boolean {
    const { fast } = this;
    const { space, panels } = this.current;
    if (fast.exhausted || goals.every((goal) => goal.fast <= goal.aim / 2)) return false;
    fast.refineFor(worstPlaces(space, goals));
    if (fast.space === space) return false;
    this.use({ space: fast.space, panels: tabulateAll(fast.space, panels) });
    return true;
  }

  private refinePanels(goals: readonly GoalIndicators[]): boolean {
    const { space, panels } = this.current;
    if (panels.length >= MOST_PANELS) return false;
    const worst = panels.map((_, p) =>
      goals
        .map((goal) => ({ share: goal.panels[p].error / Math.max(goal.aim, goal.fast), decay: goal.panels[p].decay }))
        .reduce((a, b) => (b.share > a.share ? b : a)),
    );
    const shares = worst.map(({ share }) => share);
    const finer = new Map(dorflerMarking(shares, UNMARKED).map((p) => [p, finerIntervals(panels[p], worst[p].decay)]));
    const intervals = panels.flatMap((_, p) => finer.get(p) ?? []);
    if (intervals.length === 0) return false;
    const added = tabulateAll(space, intervals);
    this.use({ space, panels: panels.flatMap((panel, p) => finer.get(p)?.map(() => added.shift()!) ?? panel) });
    return true;
  }
}
