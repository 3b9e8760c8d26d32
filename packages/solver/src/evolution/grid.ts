import { range as count } from "@kantor/base";
import { evaluateField, type CoefficientField, type Layout, type Refiner } from "@kantor/fem";
import type { CellShape } from "@kantor/mesh";
import { ascending, distinctWithin, gradeNodes, knownLandmarks, smallestCell, type AxisPlan } from "../plan/axis.ts";
import { mixEntries, pointsAlong } from "../plan/profile.ts";
import { resolveFeatures } from "../plan/resolve-features.ts";
import type { Resolved } from "../plan/resolve.ts";
import { GridRefiner } from "../refine/grid.ts";
import { findExtent } from "./extent.ts";
import type { Wave } from "./initial.ts";
import { degreesFor, type Marks } from "./mesh.ts";
import type { Request } from "./request.ts";
import { boxSides } from "./system.ts";
import { typicalOperators } from "./timeline.ts";
import { revealTrace } from "./trace.ts";

/** Added to each side of the initial state's box, as a share of its length. */
const MARGIN = 0.08;
/** The most cells that one becomes in a round. */
const MOST_PIECES = 4;

/** Spreads ⌈Σ pieces⌉ cells over some neighbouring ones, in proportion to the pieces that each needs. */
function spread(nodes: readonly number[], pieces: readonly number[]): number[] {
  const total = pieces.reduce((a, b) => a + b);
  const cells = Math.ceil(total);
  let [cell, before] = [0, 0];
  return count(cells - 1).map((k) => {
    const wanted = ((k + 1) * total) / cells;
    while (before + pieces[cell] < wanted) before += pieces[cell++];
    return nodes[cell] + ((nodes[cell + 1] - nodes[cell]) * (wanted - before)) / pieces[cell];
  });
}

/** A product grid on that part of a box which the packet reaches. */
export class PacketGrid implements Refiner<Marks> {
  private degree: number;
  private readonly axes: AxisPlan[];
  private readonly centres: number[][];
  private readonly widenings = new Map<string, number>();

  constructor(
    private readonly request: Request,
    waves: readonly Wave[],
  ) {
    const { task } = request;
    const ranges = task.ranges!;
    this.degree = degreesFor(task).first;
    const extents = waves.map((wave) => findExtent(wave, task, ranges, Math.max(1e-24, (task.tolerance / 30) ** 2)));
    this.centres = extents.flatMap(({ centres }) => centres).slice(0, ranges.length > 1 ? 4 : 1);
    this.axes = ranges.map((range, a): AxisPlan => {
      const low = Math.min(...extents.map(({ box }) => box[a][0]));
      const high = Math.max(...extents.map(({ box }) => box[a][1]));
      const periodic = !boxSides(task.operator).some(({ axis }) => axis === a);
      const [from, to] = [low, high].map((x, end) =>
        periodic || Math.abs(range[end] - x) < 3 * MARGIN * (high - low)
          ? range[end]
          : x + (end ? 1 : -1) * MARGIN * (high - low),
      );
      // A computed state bends a little at the nodes of its own mesh.
      const own = "nodes" in request.initial ? (request.initial.nodes?.[a] ?? []) : [];
      const kept = own.length <= (ranges.length > 1 ? 24 : 400) ? own : [own[0], own.at(-1)!];
      const inner = distinctWithin(kept, [from, to]);
      const shares = ranges.length > 1 ? [0.5] : [0.25, 0.5, 0.75];
      const even = inner.length > 2 ? [] : shares.map((share) => from + share * (to - from));
      return {
        nodes: [from, ...distinctWithin([...inner, ...even], [from, to]), to],
        range,
        cut: [from !== range[0], to !== range[1]],
        limits: range,
        centre: this.centres[0][a],
        anchors: new Set([...range, ...inner]),
        powers: new Map(),
      };
    });
    const formulas = waves.flatMap(({ fields, nodes }) => (nodes ? [] : fields));
    this.axes.forEach((_, a) => this.reveal(a, formulas));
  }

  layout(shape?: CellShape): Layout {
    const { axes, tolerance } = this.request.task;
    return new GridRefiner(axes, this.axes, this.degree, tolerance).layout(shape);
  }

  refine({ indicators, target, degree, cuts = [] }: Marks): boolean {
    this.degree = degree ?? this.degree;
    const split = this.split(indicators, target);
    for (const { axis, end, share } of cuts) this.widen(axis, end, share);
    return split || degree !== undefined || cuts.length > 0;
  }

  /** Puts nodes at the jumps, kinks and narrow peaks of the coefficients, of the observables and of further fields. */
  private reveal(a: number, further: readonly CoefficientField[] = []): void {
    const { task, observables, loss, time } = this.request;
    const axis = this.axes[a];
    const span = [axis.nodes[0], axis.nodes.at(-1)!] as const;
    const take = (resolve: (nodes: readonly number[]) => Resolved): void => {
      // A break that lies on a node already would not be seen, and that node would be free to move.
      const hidden = [...resolve([span[0], ...distinctWithin(axis.anchors, span), span[1]]).breaks];
      const others = axis.nodes.slice(1, -1).filter((x) => hidden.every((at) => Math.abs(x - at) > smallestCell(x)));
      const { nodes, breaks, powers } = resolve([span[0], ...distinctWithin([...others, ...hidden], span), span[1]]);
      axis.nodes = nodes;
      for (const x of [...breaks, ...hidden]) axis.anchors.add(x);
      for (const [x, power] of powers) axis.powers.set(x, Math.max(power, axis.powers.get(x) ?? 0));
    };
    const given = task.landmarks[a] ?? [];
    const fields = [...observables.flatMap(({ at }) => at(time[1])), ...(loss ? [loss.field] : []), ...further];
    const operators = typicalOperators(this.request, this.centres[0]);
    for (const base of this.centres) {
      for (const operator of operators) {
        const marks = knownLandmarks(operator, a, span, given);
        take((nodes) => resolveFeatures({ operator, axis: a, base, range: axis.range }, nodes, marks, task.tolerance));
      }
      for (const field of fields.filter(({ source }) => !source.constant)) {
        const trace = (places: Float64Array): Float64Array =>
          mixEntries(evaluateField(field, pointsAlong(base, a, places), places.length), field.size);
        const own = field.source.landmarks?.(a, ...span);
        take((nodes) => revealTrace(trace, nodes, { landmarks: [...given, ...(own ?? [])], search: !own }));
      }
    }
    // A node that is free to go must not leave a sliver beside one that is not.
    axis.nodes = axis.nodes.filter((x, k, nodes) => {
      const [before, after] = [x - nodes[k - 1], nodes[k + 1] - x];
      const beside = nodes[before < after ? k - 1 : k + 1];
      const sliver = Math.min(before, after) < Math.max(before, after) / 20;
      return axis.anchors.has(x) || !axis.anchors.has(beside) || !sliver;
    });
    if (this.axes.length === 1) axis.nodes = gradeNodes(axis.nodes, 8);
  }

  private split(indicators: Float64Array, target: number): boolean {
    const d = this.axes.length;
    const slabs = this.axes.map(({ nodes }) => new Float64Array(nodes.length - 1));
    for (let cell = 0; cell < indicators.length / d; cell++) {
      for (let a = 0, rest = cell; a < d; rest = Math.floor(rest / slabs[a++].length))
        slabs[a][rest % slabs[a].length] = Math.max(slabs[a][rest % slabs[a].length], indicators[cell * d + a]);
    }
    const grown = this.axes.map((axis, a) => {
      const { nodes, anchors } = axis;
      const own = slabs[a];
      const next = [nodes[0]];
      for (let first = 0, last = 1; first < own.length; first = last++) {
        // An indicator that stands out beside a wall or a break is that of a singularity there.
        const toward = [0, 1].filter(
          (end) => anchors.has(nodes[first + end]) && own[first] > 10 * (own[first + 1 - 2 * end] ?? Infinity),
        );
        if (own[first] > target && toward.length > 0) {
          const [near, far] = [nodes[first + toward[0]], nodes[first + 1 - toward[0]]];
          next.push(...(d > 1 ? [0.35] : [0.15, 0.45]).map((share) => near + share * (far - near)));
        } else if (own[first] > target) {
          while (own[last] > target / 10 && !anchors.has(nodes[last])) last++;
          const pieces = Array.from(own.subarray(first, last), (indicator) =>
            Math.min(MOST_PIECES, Math.max(1, 1.1 * (indicator / target) ** (1 / (this.degree - 2)))),
          );
          next.push(...spread(nodes.slice(first, last + 1), pieces));
        }
        next.push(nodes[last]);
      }
      const kept = new Set(nodes);
      axis.nodes = ascending(next).filter(
        (x, k, all) => kept.has(x) || Math.min(x - all[k - 1], all[k + 1] - x) > smallestCell(x),
      );
      return axis.nodes.length > nodes.length;
    });
    return grown.includes(true);
  }

  private widen(a: number, end: number, share: number): void {
    const axis = this.axes[a];
    const { nodes, range } = axis;
    // The first moves are short, as a steep wall of the potential may lie just beyond.
    const moves = this.widenings.get(`${a} ${end}`) ?? 0;
    this.widenings.set(`${a} ${end}`, moves + 1);
    const [last, length] = [nodes.at(-end)!, nodes.at(-1)! - nodes[0]];
    const wanted = length * Math.min(share, 0.25 * 2 ** moves);
    const edge = Math.abs(range[end] - last) < 1.3 * wanted ? range[end] : last + (end ? wanted : -wanted);
    const width = Math.max(length / (nodes.length - 1), Math.abs(last - nodes.at(end ? -2 : 1)!) / 3);
    const cells = Math.ceil(Math.abs(edge - last) / width - 0.2) || 1;
    axis.nodes = ascending([...nodes, ...count(cells - 1).map((k) => last + ((edge - last) * (k + 1)) / cells), edge]);
    axis.cut[end] = edge !== range[end];
    this.reveal(a);
  }
}
