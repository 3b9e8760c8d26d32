import { ConvergenceError, limits } from "@kantor/base";
import type { AnalysedPencil, LevelOptions, Starts } from "./pencil.ts";
import { BATCH, harvest } from "./restarted-lanczos.ts";
import { ShiftInvert } from "./shift-invert.ts";
import { aimedShift, blindShift, extrapolate } from "./shifts.ts";
import { ascending, awayOf, CLEARANCE, countUnder, Ledger, type Confirmed, type Gap, type Span } from "./slices.ts";
import type { Goal } from "./window.ts";

/** Rounds in a row that may bring no level before the search gives up. */
const PATIENCE = 60;

/** Spectrum slicing: Lanczos finds levels, inertia counts them, until the two agree. */
export class Search {
  private readonly operator: ShiftInvert;
  private readonly ledger: Ledger;
  private readonly options: LevelOptions;
  /** Whether a factorisation costs more than a few Lanczos steps. */
  private readonly costly: boolean;
  private estimates: number[];
  /** They serve the first run alone. */
  private starts: Starts | undefined;
  private crowded: number[] = [];
  private width: number;
  private negligible = 0;
  private fruitless = 0;
  private skipped = 0;
  private unused = false;

  constructor(pencil: AnalysedPencil, options: LevelOptions) {
    const { size, factorEntries } = pencil.analysis;
    const count = Math.min(size, options.count ?? BATCH);
    this.operator = new ShiftInvert(pencil, count + 2 * Math.min(count, BATCH) + 64 + 4 * (options.starts?.width ?? 0));
    this.ledger = new Ledger(size);
    this.options = options;
    this.starts = pencil.complex ? undefined : options.starts;
    this.costly = factorEntries > 200_000;
    this.width = this.costly ? 4 : 2;
    this.estimates = Array.from(options.estimates ?? [])
      .filter(Number.isFinite)
      .sort(ascending);
  }

  /** Factorises at a shift, or beside it if it is a level. Returns the number of levels under the shift itself. */
  moveTo(shift: number): number {
    const { operator, ledger } = this;
    const { negative, singular } = operator.moveTo(shift);
    if (singular) {
      let step = this.sidestep();
      if (shift === 0) this.negligible = 1e4 * step;
      for (let tries = 0; operator.moveTo(shift - step).singular && tries < 3; tries++) step *= 7;
      ledger.addProbe(operator.shift, operator.factor.negative);
    }
    ledger.addProbe(shift, negative);
    this.unused = true;
    return negative;
  }

  /** How far to move from a shift that has hit a level. */
  private sidestep(): number {
    const { operator } = this;
    const typical = operator.typicalLevel() / Math.max(10, operator.size);
    const spacing = Math.min(30 * typical, Math.max(this.options.scale ?? typical, typical / 1000));
    return Math.max(0.1 * spacing, 1e-9 * Math.abs(operator.shift));
  }

  run(goal: Goal): Confirmed {
    const { ledger } = this;
    if (goal.total > BATCH) this.width = 4;
    if (goal.near === -Infinity) this.estimates = extrapolate(this.estimates, goal.total);
    for (; this.fruitless < PATIENCE && ledger.levels.length < 2 * goal.total + limits.levels; this.fruitless++) {
      const span = ledger.clearOfLevels(goal.span(ledger.values));
      const gaps = ledger.gaps().filter(({ from, to }) => to.shift > span.low && from.shift < span.high);
      if (gaps.every(({ missing }) => missing === 0)) {
        const confirmed = ledger.confirmed(span, gaps);
        for (const level of confirmed.levels) level.vector = this.operator.release(level.vector);
        return confirmed;
      }
      const doubtful = gaps.some(({ missing }) => missing < 0) || this.fruitless % 20 === 19;
      if (!doubtful) this.advance(goal, goal.mostUrgent(gaps, ledger.probes), span);
      else if ((ledger.caution *= 8) > 1e6) break;
    }
    throw new ConvergenceError(
      `The search for ${goal.count} levels found ${ledger.levels.length} but could not confirm them by inertia. Round-off may swamp the matrix: use less extreme cell sizes or a lower degree.`,
    );
  }

  /** One round of work on a gap that lacks levels. */
  private advance(goal: Goal, { from, to, missing }: Gap, span: Span): void {
    const { ledger, operator } = this;
    const gap = { low: from.shift, high: to.shift };
    const inside = (value: number): boolean => value > gap.low && value < gap.high;
    if (this.unused) return this.iterate(goal, gap, span);
    const likely = goal.likelySpan(ledger.values.concat(this.estimates).sort(ascending), ledger.probes);
    const targets = this.estimates.filter((value) => inside(value) && value >= likely.low && value <= likely.high);
    const crowded = this.crowded.some(inside) && gap.high < Infinity;
    const edge = [span.high, span.low].find(inside);
    if (edge !== undefined && (targets.length === 0 || this.fruitless > 3)) {
      const level = ledger.levels[countUnder(ledger.values, edge) - Number(edge === span.high)];
      const clear = edge + (edge === span.high ? 1 : -1) * CLEARANCE * (level ? awayOf(level) : 0);
      const shift = inside(clear) && edge !== goal.ceiling && !ledger.hasProbe(clear) ? clear : edge;
      if (shift !== edge || !crowded) return ledger.addProbe(shift, operator.countBelow(shift));
    }
    if (crowded) {
      this.width = Math.max(this.width, Math.min(16, 2 * Math.ceil((missing + 1) / 2)));
      return this.iterate(goal, gap, span);
    }
    const [least, most] = goal.places(ledger.probes);
    const below = this.moveTo(this.nextShift(goal, gap, targets));
    // Far past the wanted levels Lanczos would find only others.
    const overshot = Math.max(below - most, least - below) > Math.max(12, Math.min(goal.total, BATCH));
    if (overshot && this.skipped++ < 3) this.unused = false;
    else this.iterate(goal, gap, span);
  }

  /** The first that lies in the gap of: beside a level that was hit, at the estimates, the floor, a blind guess. */
  private nextShift(goal: Goal, gap: Span, targets: number[]): number {
    const { ledger, operator, fruitless } = this;
    const { floor, scale } = this.options;
    const choices: number[] = [];
    const hit = ledger.levels.some((level) => Math.abs(level.value - operator.shift) < 1e3 * ledger.blur(level));
    if (hit && fruitless === 0 && targets.length === 0)
      choices.push(operator.shift - this.sidestep(), operator.shift + this.sidestep());
    // Estimates that bring nothing take turns with bisection, which cannot be misled.
    const bounded = gap.low > -Infinity && gap.high < Infinity;
    const trusted = this.skipped === 0 && (bounded ? fruitless % 2 === 1 || fruitless === 0 : fruitless % 4 !== 3);
    if (targets.length > 0 && trusted) {
      const others = ledger.values.concat(this.estimates.filter((value) => !targets.includes(value))).sort(ascending);
      const high = goal.ceiling > targets[targets.length - 1] ? Math.min(gap.high, goal.ceiling) : gap.high;
      choices.push(aimedShift(targets, others, { low: gap.low, high }, gap.high === Infinity, scale));
    }
    if (gap.low === -Infinity && floor !== undefined) choices.push(floor);
    const stride = (): number => {
      const known = [...ledger.values, ...ledger.probes.slice(1, -1).map((probe) => probe.shift)].sort(ascending);
      const end = gap.low > -Infinity ? gap.low : gap.high;
      return Math.max(
        known[known.length - 1] - known[0],
        1e-9 * Math.abs(end),
        scale ?? (Math.abs(end) || operator.typicalLevel()),
      );
    };
    const shift =
      choices.find((value) => value > gap.low && value < gap.high) ?? blindShift(gap, stride, fruitless >> 1);
    return shift > goal.ceiling && goal.ceiling > gap.low ? goal.ceiling : shift;
  }

  private iterate(goal: Goal, gap: Span, span: Span): void {
    const { ledger, starts, negligible } = this;
    this.starts = undefined;
    // Eigenvalues converge with the square of the residual. Distant vectors are orthogonal only as far as they are accurate.
    const accuracy =
      goal.total > BATCH ? 1e-10 : Math.min(1e-6, Math.max(1e-10, 0.01 * Math.sqrt(this.options.tolerance ?? 0)));
    const keep =
      span.high < Infinity
        ? { low: Math.max(gap.low, span.low), high: Math.min(gap.high, span.high) }
        : { low: Infinity, high: -Infinity };
    const found = harvest(this.operator, ledger, goal, {
      width: starts?.width ?? this.width,
      starts,
      accuracy,
      negligible,
      keep,
      restarts: this.costly ? 8 : 2,
    });
    ledger.addLevels(found.levels);
    this.estimates = found.estimates;
    this.crowded = found.crowded;
    this.unused = false;
    this.skipped = 0;
    if (found.levels.length > 0) this.fruitless = -1;
  }
}
