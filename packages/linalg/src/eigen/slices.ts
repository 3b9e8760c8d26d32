// The bookkeeping of spectrum slicing. By Sylvester's law of inertia, the negative pivots of A − σB are as many as the
// eigenvalues under σ. So two shifts bound a slice of the spectrum in which the number of eigenvalues is known.
import type { ConfirmedPairs, LockedPair } from "./types.ts";

/** A shift with the number of eigenvalues under it. */
export interface InertiaCount {
  shift: number;
  below: number;
}

/** The interval between neighbouring counts, and how many of its eigenvalues are not found yet. */
export interface Slice {
  from: InertiaCount;
  to: InertiaCount;
  missing: number;
}

export interface Interval {
  low: number;
  high: number;
}

export const distanceToShift = ({ value, shift }: LockedPair): number => Math.abs(value - shift);

/** Eigenvalues that agree to this relative accuracy are never told apart by a count. */
export const RESOLUTION = 1e-12;
/** Neighbours within this share of the gap round an eigenvalue add their residuals to its error bound. */
const NEIGHBOURHOOD = 1 / 8;
/** The residuals and the gap are themselves estimates, so the error bounds are widened by this factor. */
const SAFETY = 4;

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

/** The eigenpairs that are found, set against the eigenvalues that are counted. Both lists ascend. */
export class SpectrumSlices {
  readonly pairs: LockedPair[] = [];
  values: number[] = [];
  readonly counts: InertiaCount[];
  /** How many times its noise a count must stand from an eigenvalue. It is raised when the counts contradict each other. */
  noiseFactor = 8;

  constructor(size: number) {
    this.counts = [
      { shift: -Infinity, below: 0 },
      { shift: Infinity, below: size },
    ];
  }

  /** A count nearer than this to an eigenvalue may put it on either side. Eigenvalues this near are one cluster. */
  uncertainty({ value, residual, noise }: LockedPair): number {
    return residual + this.noiseFactor * noise + RESOLUTION * Math.abs(value);
  }

  hasCount(shift: number): boolean {
    return this.counts.some((count) => count.shift === shift);
  }

  addCount(shift: number, below: number): void {
    const place = this.counts.findIndex((count) => count.shift > shift);
    if (!this.hasCount(shift)) this.counts.splice(place, 0, { shift, below });
  }

  addPairs(pairs: LockedPair[]): void {
    this.pairs.push(...pairs);
    this.values = this.pairs.sort((a, b) => a.value - b.value).map(({ value }) => value);
  }

  /** The slices between the counts that stand clear of every eigenvalue. A negative `missing` shows a wrong count. */
  slices(): Slice[] {
    const { pairs, values } = this;
    const clear = this.counts.filter(
      ({ shift }) => !pairs.some((pair) => Math.abs(pair.value - shift) <= this.uncertainty(pair)),
    );
    return clear.slice(1).map((to, i) => {
      const from = clear[i];
      const found = countUnder(values, to.shift) - countUnder(values, from.shift);
      return { from, to, missing: to.below - from.below - found };
    });
  }

  /** The pairs in an interval, given the slices that cover it, none of which lacks an eigenvalue. */
  confirmed({ low, high }: Interval, slices: Slice[]): ConfirmedPairs {
    if (slices.length === 0) return { pairs: [], errors: [], first: 0 };
    const start = slices[0].from;
    const lacking = this.slices().filter(({ missing }) => missing !== 0);
    const complete = {
      low: lacking.findLast(({ to }) => to.shift <= low)?.to.shift ?? -Infinity,
      high: lacking.find(({ from }) => from.shift >= high)?.from.shift ?? Infinity,
    };
    const pairs = this.pairs.filter(({ value }) => value >= low && value <= high);
    const first = start.below + countUnder(this.values, low) - countUnder(this.values, start.shift);
    const errors = pairs.map((pair) => this.errorBound(pair, complete));
    // An eigenvalue whose error reaches past its neighbour may take that one's place in the order.
    const passOn = (from: number, to: number): void => {
      errors[to] = Math.max(errors[to], errors[from] - Math.abs(pairs[to].value - pairs[from].value));
    };
    for (let i = 1; i < pairs.length; i++) passOn(i - 1, i);
    for (let i = pairs.length - 1; i > 0; i--) passOn(i, i - 1);
    return { pairs, errors, first };
  }

  /** The iteration's error as residual² / gap (Kato 1949), given an interval in which every eigenvalue is found. */
  private errorBound(pair: LockedPair, { low, high }: Interval): number {
    const { value, coupling } = pair;
    const gap = Math.min(value - low, high - value, distanceToShift(pair));
    const radius = NEIGHBOURHOOD * gap;
    let squares = 0;
    for (let i = countUnder(this.values, value - radius); this.values[i] <= value + radius; i++)
      squares += this.pairs[i].residual ** 2;
    return SAFETY * ((squares < gap * gap ? squares / gap : Math.sqrt(squares)) + coupling);
  }

  /** Widens an interval until its ends stand clear of every eigenvalue, so that it cuts no cluster. */
  clearOfEigenvalues({ low, high }: Interval): Interval {
    for (let moved = true; moved;) {
      moved = false;
      for (const pair of this.pairs) {
        const margin = 2 * this.uncertainty(pair);
        const [from, to] = [pair.value - margin, pair.value + margin];
        if (to < low || from > high || (from >= low && to <= high)) continue;
        [low, high] = [Math.min(low, from), Math.max(high, to)];
        moved = true;
      }
    }
    return { low, high };
  }
}
