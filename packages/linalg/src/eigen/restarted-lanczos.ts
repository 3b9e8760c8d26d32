import { Lanczos } from "./lanczos.ts";
import { lock } from "./lock.ts";
import type { Starts } from "./pencil.ts";
import { survey, type Setting, type Survey } from "./ritz.ts";
import type { ShiftInvert } from "./shift-invert.ts";
import { ascending, type Ledger, type Level } from "./slices.ts";
import type { Goal } from "./window.ts";

/** Levels sought at one shift. */
export const BATCH = 40;
/** Locked vectors that are projected out. Farther ones are too weak in T to come back. */
const DEFLATED = 3 * BATCH;

export interface HarvestOptions extends Pick<Setting, "width" | "accuracy" | "keep"> {
  restarts: number;
  /** As wide as the block. */
  starts?: Starts;
  /** Levels below this size need no relative accuracy. */
  negligible: number;
}

export interface Harvest {
  levels: Level[];
  /** Ritz values that were not locked, ascending. */
  estimates: number[];
  /** Levels with as many copies as the block is wide: there may be more. */
  crowded: number[];
}

/** Runs Lanczos at the operator's shift for as long as that brings the goal nearer. */
export function harvest(operator: ShiftInvert, ledger: Ledger, goal: Goal, options: HarvestOptions): Harvest {
  const { shift, size } = operator;
  const { accuracy, keep } = options;
  const distance = ({ value }: { value: number }): number => Math.abs(value - shift);
  const nearest = ledger.levels.toSorted((a, b) => distance(a) - distance(b));
  const reach = nearest.length > DEFLATED ? 2 * distance(nearest[DEFLATED]) : Infinity;
  const locked = nearest.filter((level) => distance(level) <= reach);
  const free = size - locked.length;
  const sought = Math.min(BATCH, Math.max(goal.total - ledger.levels.length, options.width));
  const roomy = options.starts ? 5 * options.width : 2 * sought + 24 + 4 * options.width;
  const tiny = free <= roomy + options.width;
  const width = tiny ? 1 : options.width;
  const starts = tiny ? undefined : options.starts;
  const capacity = tiny ? free : roomy;
  const adjacent = ledger.gaps().filter(({ from, to }) => from.shift <= shift && shift <= to.shift);

  const setting = { shift, width, accuracy, keep, adjacent, reach: 0.9 * reach };

  const lanczos = new Lanczos(
    operator,
    locked.map(({ vector }) => vector),
    width,
    capacity,
    starts,
  );
  const { basis } = lanczos;
  if (lanczos.exhausted) return { levels: [], estimates: [], crowded: [] };
  let state: Survey;
  for (let restarts = 0, work = 0, lastReady = 0, lastResidual = 1; ;) {
    lanczos.step();
    const m = basis.length;
    const full = lanczos.exhausted || m + width > capacity;
    // Look at the Ritz values only as often as the steps between pay for it.
    work += size * width * (m + 50);
    if (
      !full &&
      ((restarts === 0 && !starts && m < 2 * sought) || work < (operator.complex ? 30 : 1) * m * m * (m + 30))
    )
      continue;
    work = 0;
    state = survey(lanczos.ritzPairs(), ledger, goal, setting);
    if (state.finished || lanczos.exhausted) break;
    if (!full) continue;
    const { all, ready, pending } = state;
    const residual = Math.min(...pending.map((pair) => pair.residual / Math.abs(pair.theta)));
    const advancing = ready.length > lastReady || residual < 0.03 * lastResidual;
    if (pending.length === 0 || ready.length >= BATCH || !advancing || restarts++ >= options.restarts) break;
    [lastReady, lastResidual] = [ready.length, residual];
    const first = [...ready, ...pending].slice(0, Math.floor(0.6 * m));
    lanczos.restart([...new Set([...first, ...all])].slice(0, Math.max(first.length + width, Math.floor(0.6 * m))));
  }
  lanczos.restart(state.ready);
  const levels = lock(operator, state.ready, basis, locked, options.negligible);
  const estimates = state.estimates.filter((pair) => !pair.locked);
  return {
    levels,
    estimates: estimates.map(({ value }) => value).sort(ascending),
    crowded: state.crowded.filter((pair) => pair.locked).map(({ value }) => value),
  };
}
