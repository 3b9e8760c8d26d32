/** An eigenpair that is locked. */
export interface Level {
  value: number;
  vector: Float64Array;
  /** The shift that gave it. */
  shift: number;
  /** First-order bound on the distance to an eigenvalue. */
  residual: number;
  /** How far its coupling to levels from other runs may move it. */
  coupling: number;
  /** How far rounding may have moved it. */
  noise: number;
}

/** A shift with the number of levels under it, by Sylvester's law of inertia. */
export interface Probe {
  shift: number;
  below: number;
}

/** The stretch between neighbouring probes, and how many of its levels are not found yet. */
export interface Gap {
  from: Probe;
  to: Probe;
  missing: number;
}

export interface Span {
  low: number;
  high: number;
}

/** Consecutive levels, with bounds on the iteration's errors and the place of the first in the spectrum. */
export interface Confirmed {
  levels: Level[];
  errors: number[];
  first: number;
}

export const awayOf = ({ value, shift }: Level): number => Math.abs(value - shift);

/** A confirming probe stands this fraction of `awayOf` from the last level, if no other level is in between. */
export const CLEARANCE = 1e-4;

export const ascending = (a: number, b: number): number => a - b;

/** The number of ascending values under a limit. */
export function countUnder(values: readonly number[], limit: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The levels found, set against the levels counted. */
export class Ledger {
  readonly levels: Level[] = [];
  values: number[] = [];
  readonly probes: Probe[];
  /** How many times its noise a probe must stand from a level. It is raised when the counts make no sense. */
  caution = 8;

  constructor(size: number) {
    this.probes = [
      { shift: -Infinity, below: 0 },
      { shift: Infinity, below: size },
    ];
  }

  /** An inertia count nearer than this to a level may put it on either side. Levels this near are one cluster. */
  blur({ value, residual, noise }: Level): number {
    return residual + this.caution * noise + 1e-12 * Math.abs(value);
  }

  hasProbe(shift: number): boolean {
    return this.probes.some((probe) => probe.shift === shift);
  }

  addProbe(shift: number, below: number): void {
    if (this.hasProbe(shift)) return;
    this.probes.splice(
      this.probes.findIndex((probe) => probe.shift > shift),
      0,
      { shift, below },
    );
  }

  addLevels(levels: Level[]): void {
    this.levels.push(...levels);
    this.values = this.levels.sort((a, b) => a.value - b.value).map(({ value }) => value);
  }

  /** Gaps between the probes that stand clear of every level. A negative `missing` shows that a count is wrong. */
  gaps(): Gap[] {
    const { levels, values } = this;
    const clear = this.probes.filter(
      ({ shift }) => !levels.some((level) => Math.abs(level.value - shift) <= this.blur(level)),
    );
    return clear.slice(1).map((to, i) => {
      const from = clear[i];
      return {
        from,
        to,
        missing: to.below - from.below - countUnder(values, to.shift) + countUnder(values, from.shift),
      };
    });
  }

  /** The levels in a span, given the gaps that cover it, none of which lacks a level. */
  confirmed({ low, high }: Span, gaps: Gap[]): Confirmed {
    if (gaps.length === 0) return { levels: [], errors: [], first: 0 };
    const start = gaps[0].from;
    const lacking = this.gaps().filter(({ missing }) => missing !== 0);
    const complete = {
      low: lacking.findLast(({ to }) => to.shift <= low)?.to.shift ?? -Infinity,
      high: lacking.find(({ from }) => from.shift >= high)?.from.shift ?? Infinity,
    };
    const levels = this.levels.filter(({ value }) => value >= low && value <= high);
    const first = start.below + countUnder(this.values, low) - countUnder(this.values, start.shift);
    const errors = levels.map((level) => this.errorOf(level, complete));
    // A level that moves past its neighbour takes that one's place in the order.
    const spill = (from: number, to: number): number =>
      (errors[to] = Math.max(errors[to], errors[from] - Math.abs(levels[to].value - levels[from].value)));
    for (let i = 1; i < levels.length; i++) spill(i - 1, i);
    for (let i = levels.length - 1; i > 0; i--) spill(i, i - 1);
    return { levels, errors, first };
  }

  /** Bound on the iteration's error in a level, given a span that holds no level but those found: residual² / gap. */
  private errorOf(level: Level, { low, high }: Span): number {
    const { value, coupling } = level;
    const gap = Math.min(value - low, high - value, awayOf(level));
    let squares = 0;
    for (let i = countUnder(this.values, value - gap / 8); this.values[i] <= value + gap / 8; i++)
      squares += this.levels[i].residual ** 2;
    return 4 * ((squares < gap * gap ? squares / gap : Math.sqrt(squares)) + coupling);
  }

  /** Widens a span until its ends stand clear of every level, so that it cuts no cluster. */
  clearOfLevels({ low, high }: Span): Span {
    for (let moved = true; moved;) {
      moved = false;
      for (const level of this.levels) {
        const margin = 2 * this.blur(level);
        const { value } = level;
        if (value + margin < low || value - margin > high || (value - margin >= low && value + margin <= high))
          continue;
        low = Math.min(low, value - margin);
        high = Math.max(high, value + margin);
        moved = true;
      }
    }
    return { low, high };
  }
}
