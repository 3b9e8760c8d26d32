import { countUnder, type Gap, type Probe, type Span } from "./slices.ts";

/** The `count` levels nearest to `near`, which is −∞ for the lowest ones, and their guards. */
export class Goal {
  readonly count: number;
  readonly near: number;
  readonly guards: number;
  readonly ceiling: number;
  /** The number of levels under `near`. */
  private readonly anchor: number;
  private readonly size: number;

  constructor(size: number, count: number, near: Probe, guards: number, ceiling: number) {
    this.size = size;
    this.count = Math.min(count, size);
    this.near = near.shift;
    this.anchor = near.below;
    this.guards = guards;
    this.ceiling = ceiling;
  }

  get total(): number {
    return Math.min(this.size, this.count + (this.near > -Infinity ? 2 : 1) * this.guards);
  }

  /** Places in the spectrum outside which nothing is needed. */
  places(probes: Probe[]): [least: number, most: number] {
    const most = this.anchor + this.count + this.guards;
    const bound = probes.find(({ shift }) => shift === this.ceiling)?.below ?? -1;
    return [this.anchor - this.count - this.guards, bound >= this.anchor + this.count ? Math.min(most, bound) : most];
  }

  /** Of the gaps that lack levels, the one to work on next. */
  mostUrgent(gaps: Gap[], probes: Probe[]): Gap {
    const [least, most] = this.places(probes);
    const open = gaps.filter(({ missing }) => missing > 0);
    const needed = open.filter(({ from, to }) => to.below > least && from.below < most);
    const remoteness = ({ from, to }: Gap): number =>
      this.near === -Infinity ? 0 : Math.max(from.shift - this.near, this.near - to.shift, 0);
    return (needed.length > 0 ? needed : open).reduce((a, b) => (remoteness(b) < remoteness(a) ? b : a));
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

  /** Where no level may be missing if these ascending values are to answer the request. More values only narrow it. */
  span(values: readonly number[]): Span {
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

  /** `span`, less what the probes show to be out of reach of the request. */
  likelySpan(values: readonly number[], probes: Probe[]): Span {
    let { low, high } = this.span(values);
    const [least, most] = this.places(probes);
    for (const { shift, below } of probes) {
      if (below <= least) low = Math.max(low, shift);
      if (below >= most) high = Math.min(high, shift);
    }
    return { low, high };
  }
}
