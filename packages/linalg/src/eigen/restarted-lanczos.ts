// Block Lanczos at one shift, with thick restarts (Wu and Simon 2000) and with locking of what has converged.
import { Lanczos } from "./lanczos.ts";
import { lock } from "./lock.ts";
import { classifyRitzPairs, type RitzClasses, type RitzCriteria } from "./ritz.ts";
import type { ShiftInvert } from "./shift-invert.ts";
import { PER_SHIFT } from "./shifts.ts";
import { ascending, type SpectrumSlices } from "./slices.ts";
import type { LockedPair, Starts } from "./types.ts";
import type { SpectralWindow } from "./window.ts";

/** Locked vectors that are deflated, with all that are up to twice as far. Farther ones are too weak in T to come back. */
const DEFLATED = 3 * PER_SHIFT;
/** Ritz values are trusted within this share of the distance to which the locked vectors are deflated. */
const TRUSTED_REACH = 0.9;
/** The share of the basis that a restart keeps. */
const KEPT_SHARE = 0.6;
/** A cycle in which nothing converges must cut the best residual to this share, or another shift is tried. */
const LEAST_PROGRESS = 0.03;

export interface LanczosOptions extends Pick<RitzCriteria, "width" | "accuracy" | "keep"> {
  restarts: number;
  /** As wide as the block. */
  starts?: Starts;
  /** Eigenvalues below this size need no relative accuracy. */
  negligible: number;
}

export interface LanczosRun {
  pairs: LockedPair[];
  /** Ritz values that were not locked, ascending. */
  estimates: number[];
  /** Eigenvalues with as many copies as the block is wide: there may be more. */
  multiple: number[];
}

/** Runs Lanczos at the operator's shift for as long as it makes progress toward the window. */
export function restartedLanczos(
  operator: ShiftInvert,
  spectrum: SpectrumSlices,
  window: SpectralWindow,
  options: LanczosOptions,
): LanczosRun {
  const { shift, size } = operator;
  const distance = ({ value }: LockedPair): number => Math.abs(value - shift);
  const nearest = spectrum.pairs.toSorted((a, b) => distance(a) - distance(b));
  const reach = nearest.length > DEFLATED ? 2 * distance(nearest[DEFLATED]) : Infinity;
  const locked = nearest.filter((pair) => distance(pair) <= reach);
  const sought = Math.min(PER_SHIFT, Math.max(window.total - spectrum.pairs.length, options.width));
  const usual = options.starts ? 5 * options.width : 2 * sought + 24 + 4 * options.width;
  // A space that is hardly larger than the basis is spanned whole, one vector at a time.
  const free = size - locked.length;
  const { width, starts, capacity } =
    free <= usual + options.width ? { width: 1, starts: undefined, capacity: free } : { ...options, capacity: usual };
  const adjacent = spectrum.slices().filter(({ from, to }) => from.shift <= shift && shift <= to.shift);
  const criteria = { ...options, shift, width, adjacent, reach: TRUSTED_REACH * reach };

  const deflated = locked.map(({ vector }) => vector);
  const lanczos = new Lanczos(operator, deflated, width, capacity, starts);
  if (lanczos.exhausted) return { pairs: [], estimates: [], multiple: [] };
  let ritz: RitzClasses;
  for (let restarts = 0, work = 0, lastConverged = 0, lastResidual = 1; ;) {
    lanczos.step();
    const m = lanczos.basis.length;
    const full = lanczos.exhausted || m + width > capacity;
    // The projected problem is solved only when the steps since the last time have cost as much as it does.
    work += size * width * (m + 50);
    const tooEarly = restarts === 0 && !starts && m < 2 * sought;
    if (!full && (tooEarly || work < (operator.complex ? 30 : 1) * m * m * (m + 30))) continue;
    work = 0;
    ritz = classifyRitzPairs(lanczos.ritzPairs(), spectrum, window, criteria);
    if (ritz.finished || lanczos.exhausted) break;
    if (!full) continue;
    const { all, converged, pending } = ritz;
    const residual = Math.min(...pending.map((pair) => pair.residual / Math.abs(pair.theta)));
    const advancing = converged.length > lastConverged || residual < LEAST_PROGRESS * lastResidual;
    if (pending.length === 0 || converged.length >= PER_SHIFT || !advancing || restarts >= options.restarts) break;
    [restarts, lastConverged, lastResidual] = [restarts + 1, converged.length, residual];
    const kept = Math.floor(KEPT_SHARE * m);
    const needed = [...converged, ...pending].slice(0, kept);
    lanczos.restart([...new Set([...needed, ...all])].slice(0, Math.max(needed.length + width, kept)));
  }
  lanczos.restart(ritz.converged);
  const pairs = lock(operator, ritz.converged, lanczos.basis, locked, options.negligible);
  const estimates = ritz.estimates.filter((pair) => !pair.locked).map(({ value }) => value);
  const multiple = ritz.multiple.filter((pair) => pair.locked).map(({ value }) => value);
  return { pairs, estimates: estimates.sort(ascending), multiple };
}
