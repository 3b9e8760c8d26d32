import { dorflerMarking, singularRule, type Indicators, type Layout, type Refiner } from "@kantor/fem";
import { sideNames, tensorGrid, type CellShape } from "@kantor/mesh";
import { smallestCell, type AxisPlan } from "../plan/axis.ts";
import { degreesNeeded, LAYER_RATIO, layersNeeded, SLOW_DECAY } from "./hp.ts";

/** By dimension: the degree from which a slow decay is believed, and the highest degree. */
const TRUSTED_DEGREE = [8, 10, 8, 7];
const HIGHEST_DEGREE = [20, 20, 14, 11, 7, 5];
const byDimension = (table: number[], dimension: number): number => table[Math.min(dimension, table.length) - 1];

/** The cells between two neighbouring nodes of one axis. */
interface Slab {
  readonly axis: number;
  readonly index: number;
  share: number;
  /** That of the worst cell. */
  decay: number;
  worst: number;
}

/** Refines a product of one grid for each axis. On a line each cell has its own degree; otherwise all have one. */
export class GridRefiner implements Refiner {
  private readonly names: readonly string[];
  private readonly axes: AxisPlan[];
  private readonly tolerance: number;
  private degree: number;
  /** On a line, the degrees that differ from the first one, by the left end of the cell. */
  private readonly raised = new Map<number, number>();
  private readonly layers = new Map<string, number>();

  constructor(names: readonly string[], axes: AxisPlan[], degree: number, tolerance: number) {
    this.tolerance = tolerance;
    this.names = names;
    this.axes = axes;
    this.degree = degree;
  }

  layout(shape: CellShape = "cube"): Layout {
    const { axes, names } = this;
    const mesh = tensorGrid(
      axes.map(({ nodes }) => nodes),
      { axes: names, cell: shape },
    );
    const cut = axes.flatMap((axis, a) => sideNames(names[a]).filter((_, end) => axis.cut[end]));
    const degrees = new Int32Array(mesh.cellCount).fill(this.degree);
    if (axes.length > 1) return { mesh, cut, degrees };
    const [{ nodes, powers }] = axes;
    const rule: Layout["rule"] = (cell, degree) => {
      const ends = [powers.get(nodes[cell]) ?? 0, powers.get(nodes[cell + 1]) ?? 0] as const;
      return ends[0] > 0 || ends[1] > 0 ? singularRule(degree, ends) : undefined;
    };
    return { mesh, cut, degrees: degrees.map((degree, cell) => this.raised.get(nodes[cell]) ?? degree), rule };
  }

  refine({ errors: shares, decays, cuts }: Indicators): boolean {
    const { axes } = this;
    const d = axes.length;
    const slabs = axes.map(({ nodes }, axis) =>
      nodes.slice(1).map((_, index): Slab => ({ axis, index, share: 0, decay: 0, worst: 0 })),
    );
    for (let cell = 0; cell < shares.length / d; cell++) {
      for (let a = 0, rest = cell; a < d; rest = Math.floor(rest / slabs[a++].length)) {
        const [slab, share] = [slabs[a][rest % slabs[a].length], shares[cell * d + a]];
        slab.share += share;
        if (share > slab.worst) [slab.worst, slab.decay] = [share, decays[cell * d + a]];
      }
    }
    // A flux at a cut that is no larger than the error beside it says nothing about the cut.
    const moves = axes.flatMap((_, a) =>
      ([0, 1] as const).flatMap((end) => {
        const cut = cuts.get(sideNames(this.names[a])[end]);
        const outer = slabs[a].at(-end)!;
        if (!cut || cut.share < 0.1 / d) return [];
        if (cut.share > outer.share) return [{ axis: axes[a], end, ...cut }];
        outer.share += cut.share;
        return [];
      }),
    );
    const all = slabs.flat();
    const marked = dorflerMarking(all.map(({ share }) => share)).map((i) => all[i]);
    const before = axes.map(({ nodes }) => nodes);
    const cells = (): number => axes.reduce((total, { nodes }) => total * (nodes.length - 1), 1);
    const cellsBefore = cells();

    const added = axes.map((): number[] => []);
    // In many dimensions a degree more along every axis costs more than a cut across a few.
    const few = d > 3 && new Set(marked.map(({ axis }) => axis)).size <= d / 2;
    const highest = byDimension(HIGHEST_DEGREE, d) - (few ? 2 : 0);
    let [rise, changed] = [0, false];
    for (const slab of marked) {
      const [from, to] = before[slab.axis].slice(slab.index, slab.index + 2);
      const degree = d === 1 ? (this.raised.get(from) ?? this.degree) : this.degree;
      const slow = slab.decay > SLOW_DECAY && degree >= Math.min(highest, byDimension(TRUSTED_DEGREE, d));
      // A large error that does fall with the degree is that of too many waves, not of a singularity.
      const coarse = d > 1 && slab.worst * this.tolerance > 0.01 && slab.decay < 0.6;
      const needed = degreesNeeded(slab.share, slab.decay);
      if (!slow && d > 1 && degree < highest) rise = Math.max(rise, Math.min(needed, d > 2 ? 2 : 4, highest - degree));
      else if (!slow && d === 1 && degree + needed <= highest) {
        this.raised.set(from, Math.min(highest, degree + needed + 1));
        changed = true;
      } else added[slab.axis].push(...this.split(slab, from, to, slow && !coarse));
    }
    axes.forEach((axis, a) => (axis.nodes = [...axis.nodes, ...added[a]].sort((x, y) => x - y)));
    for (const move of moves) changed = extend(move.axis, move.end, move.share, move.decayLength, d) || changed;
    // Many more cells of the same degree would overshoot, and in three dimensions that is dear.
    if (d > 2 && cells() > 4 * cellsBefore)
      this.degree = Math.max(Math.min(this.degree, 6), Math.ceil(0.7 * this.degree));
    else this.degree += rise;
    return changed || rise > 0 || added.some((list) => list.length > 0);
  }

  /** New nodes in an interval: layers toward an end where the solution may be singular, or else the middle. */
  private split({ axis, share }: Slab, from: number, to: number, slow: boolean): number[] {
    const ends = slow ? [from, to].filter((end) => this.axes[axis].anchors.has(end)) : [];
    const nodes = ends.flatMap((end) => {
      const key = `${axis} ${end} ${end === from}`;
      const had = this.layers.get(key) ?? 0;
      const count = layersNeeded(share, had, this.axes.length > 1 ? 3 : 12);
      this.layers.set(key, had + count);
      const first = had === 0 && this.axes.length > 1 ? 0.3 : LAYER_RATIO;
      return Array.from({ length: count }, (_, k) => end + (from + to - 2 * end) * first * LAYER_RATIO ** k);
    });
    // Beside a singular point the scale of the solution is the distance from it.
    const anchor = [...this.axes[axis].anchors].reduce(
      (best, x) => (Math.abs(x - from) < Math.abs(best - from) ? x : best),
      Infinity,
    );
    const [near, far] = [from - anchor, to - anchor];
    const middle =
      near * far > 0 && Number.isFinite(anchor) ? anchor + Math.sign(near) * Math.sqrt(near * far) : (from + to) / 2;
    const inner = Math.min(Math.max(middle, 0.7 * from + 0.3 * to), 0.3 * from + 0.7 * to);
    return (nodes.length > 0 ? nodes : [inner]).filter((x) => Math.min(x - from, to - x) > smallestCell(x));
  }
}

/** Moves a cut outward: by the decay lengths that its share calls for, or by a factor where there is no such length. */
function extend(axis: AxisPlan, end: 0 | 1, share: number, decayLength: number, dimension: number): boolean {
  const sign = end ? 1 : -1;
  const nodes = end ? axis.nodes.slice() : axis.nodes.toReversed();
  const last = nodes.at(-1)!;
  const reach = Math.abs(last - axis.centre);
  const step = (decayLength * Math.log(100 * share)) / 2;
  const factors =
    dimension === 1 ? [3, 9] : dimension === 2 && decayLength > 20 * reach && nodes.length > 6 ? [5, 25] : [4];
  const wanted =
    step < reach
      ? [last + sign * Math.max(step, reach / 10)]
      : factors.map((factor) => axis.centre + sign * reach * factor);
  if (axis.stride)
    wanted.splice(
      0,
      2,
      ...Array.from({ length: Math.ceil(reach / axis.stride) }, (_, k) => last + sign * (k + 1) * axis.stride!),
    );
  const limit = axis.limits[end];
  if (last === limit) return false;
  if (dimension > 1 && step < Math.abs(last - nodes.at(-2)!) / 2) nodes.pop();
  const within = wanted.filter((x) => sign * (limit - x) > Math.abs(x - last) / 10);
  nodes.push(...within, ...(within.length < wanted.length ? [limit] : []));
  axis.nodes = end ? nodes : nodes.reverse();
  if (nodes.includes(axis.range[end])) axis.cut[end] = false;
  return true;
}
