import { countUnder, type InertiaCount, type Interval, type Slice } from "./slices.ts";

/** The `count` eigenvalues nearest to `near`, which is −∞ for the lowest ones, and their guards. */
export class SpectralWindow {
  readonly count: number;
  readonly near: number;
  readonly guards: number;
  readonly ceiling: number;
  /** The number of eigenvalues under `near`. */
  private readonly belowNear: number;
  private readonly size: number;

  constructor(size: number, count: number, near: InertiaCount, guards: number, ceiling: number) {
    this.size = size;
    this.count = Math.min(count, size);
    this.near = near.shift;
    this.belowNear = near.below;
    this.guards = guards;
    this.ceiling = ceiling;
  }

  get total(): number {
    return Math.min(this.size, this.count + (this.near > -Infinity ? 2 : 1) * this.guards);
  }

  /** Indices in the spectrum outside which nothing is needed. */
  indices(counts: InertiaCount[]): [least: number, most: number] {
    const { belowNear, count, guards } = this;
    const most = belowNear + count + guards;
    const bound = counts.find(({ shift }) => shift === this.ceiling)?.below ?? -1;
    return [belowNear - count - guards, bound >= belowNear + count ? Math.min(most, bound) : most];
  }

  /** Of the slices that lack eigenvalues, the one to work on next. */
  nextSlice(slices: Slice[], counts: InertiaCount[]): Slice {
    const [least, most] = this.indices(counts);
    const open = slices.filter(({ missing }) => missing > 0);
    const needed = open.filter(({ from, to }) => to.below > least && from.below < most);
    const distance = ({ from, to }: Slice): number =>
      this.near === -Infinity ? 0 : Math.max(from.shift - this.near, this.near - to.shift, 0);
    return (needed.length > 0 ? needed : open).reduce((a, b) => (distance(b) < distance(a) ? b : a));
  }

  /** The wanted ones among ascending values. */
  wanted(values: readonly number[]): [from: number, to: number] {
    let from = countUnder(values, this.near);
    let to = from;
    while (to - from < Math.min(this.count, values.length)) {
      if (to === values.length || (from > 0 && this.near - values[from - 1] <= values[to] - this.near)) from--;
      else to++;
    }
    return [from, to];
  }

  /** Where no eigenvalue may be missing if these ascending values are to answer the request. More values only narrow it. */
  interval(values: readonly number[]): Interval {
    const { near, guards, ceiling } = this;
    const [from, to] = this.wanted(values);
    if (to - from < this.count) return { low: -Infinity, high: Infinity };
    const top = values[to - 1] ?? -Infinity;
    const guard = guards > 0 ? (values[to + guards - 1] ?? Infinity) : top;
    const high = top < ceiling ? Math.min(guard, ceiling) : guard;
    if (near === -Infinity) return { low: near, high };
    const radius = Math.max(near - values[from], top - near);
    return { low: Math.min(near - radius, values[from - guards] ?? -Infinity), high: Math.max(near + radius, high) };
  }

  /** `interval`, less what the counts show to be out of reach of the request. */
  likelyInterval(values: readonly number[], counts: InertiaCount[]): Interval {
    let { low, high } = this.interval(values);
    const [least, most] = this.indices(counts);
    for (const { shift, below } of counts) {
      if (below <= least) low = Math.max(low, shift);
      if (below >= most) high = Math.min(high, shift);
    }
    return { low, high };
  }
}
