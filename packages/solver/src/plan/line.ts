import { stiffnessVanishes } from "../equation/facets.ts";
import type { Operator } from "../equation/operator.ts";
import { distinctWithin, gradeNodes, knownLandmarks, smallestCell, type AxisPlan } from "./axis.ts";
import { firstAbove, resolveSlice } from "./resolve.ts";
import { robinRate, scanLine, sideAt, type LineScan, type MeshGoal } from "./scan.ts";
import { discoverLandmarks, sliceSamples, type Slice } from "./slice.ts";
import { checkWindow } from "./window.ts";
import { cumulativePhase, cutByPhase, phaseBudget, ratesAt } from "./wkb.ts";

export interface LinePlan {
  readonly axis: AxisPlan;
  readonly degree: number;
  readonly scan: LineScan;
}

/** Where the mesh can end on one side: at the end of the range, or once the solutions have decayed to `deepest`. */
function cutOff(slice: Slice, scan: LineScan, end: 0 | 1, deepest: number, source: boolean): number {
  const { wkb, depths, energy } = scan;
  const { samples } = wkb;
  const outward = end ? 1 : -1;
  const last = end ? depths.findLastIndex((depth) => depth < deepest) : depths.findIndex((depth) => depth < deepest);
  const next = last + outward;
  const [limit, { x }] = [slice.range[end], samples[last]];
  const crossing = samples[next]
    ? x + (samples[next].x - x) * Math.max(0.05, (deepest - depths[last]) / (depths[next] - depths[last]) || 1)
    : x;
  if (Number.isFinite(limit)) {
    // Only a steep wall is worth a cut; a power of the distance is better served by polynomials.
    const steep = samples[next] && ratesAt(wkb, last, energy).decay * Math.abs(limit - crossing) > 20;
    return steep ? crossing : limit;
  }
  if (!source) return crossing;
  // Without an exponential decay, the solver finds out how far it must go.
  const active = samples.filter((_, i) => depths[i] === 0 && Math.abs(samples[i].x) < 1e25);
  const [inner, outer] = [active.at(end - 1)?.x ?? 0, active.at(-end)?.x ?? 0];
  const far = outer + 30 * (Math.abs(outer - inner) > 1e-12 * Math.abs(outer) + 1e-30 ? outer - inner : outward);
  const slow = ratesAt(wkb, last, energy).decay * Math.abs(x - outer) < 3;
  return slow && outward * (crossing - far) > 0 ? far : crossing;
}

/** Of very many landmarks, as a periodic term has, those that a first look does not show to lie deep inside a wall. */
function relevantLandmarks(slice: Slice, landmarks: number[], goal: MeshGoal, deepest: number): number[] {
  if (landmarks.length < 60 || "probes" in goal) return landmarks;
  const { wkb, depths, energy } = scanLine(slice, [], goal, 3 * deepest);
  const places = wkb.samples.map(({ x }) => x);
  const between = landmarks.flatMap((x, i) => [x, (x + (landmarks[i + 1] ?? x)) / 2]);
  const walled = sliceSamples(slice, between).map(({ x, potential }) => {
    const above = firstAbove(places, x, Number);
    const [left, right] = [Math.max(0, above - 1), Math.min(above, places.length - 1)];
    const wall = Math.min(wkb.walls[left], wkb.walls[right]);
    return Math.min(depths[left], depths[right]) > 2 * deepest && potential > (wall + energy) / 2;
  });
  return landmarks.filter((_, i) => !(walled[2 * i] && walled[2 * i + 1] && (walled[2 * i - 1] ?? true)));
}

/**
 * A mesh that should meet the tolerance at the first solve. The semiclassical phase sets the size of the cells and the
 * cut-offs, and the coefficients are resolved wherever the solutions are not negligible.
 */
export function planLine(
  operator: Operator,
  range: readonly [number, number],
  goal: MeshGoal,
  tolerance: number,
  given: readonly number[],
): LinePlan {
  const slice: Slice = { operator, axis: 0, base: [0], range };
  const source = "probes" in goal;
  const deepest = Math.log(1 / tolerance) / (source ? 1 : 2) + 4;
  let landmarks = relevantLandmarks(slice, knownLandmarks(operator, 0, range, given), goal, deepest);
  let scan = scanLine(slice, landmarks, goal, deepest);
  const extent = (): [number, number] => [
    cutOff(slice, scan, 0, deepest, source),
    cutOff(slice, scan, 1, deepest, source),
  ];
  const discovered = distinctWithin(
    discoverLandmarks(slice, ...searchWindow(scan, extent())),
    // An endless lattice has features everywhere.
    Number.isNaN(scan.threshold) ? extent() : range,
  );
  if (discovered.some((x) => x !== 0 && !landmarks.includes(x))) {
    scan = scanLine(slice, distinctWithin([...landmarks, ...discovered], range), goal, deepest);
  }
  landmarks = distinctWithin([...landmarks, ...discovered], range);

  if (!source) checkWindow(goal.window, scan, range);

  const { wkb, depths, energy } = scan;
  const { samples } = wkb;
  const [from, to] = extent();
  // At the threshold a small error decides whether a level is bound at all.
  const marginal = energy === scan.ceiling;
  const aim = marginal ? Math.min(tolerance, 1e-12) : source ? Math.max(1e-20, tolerance ** 1.5) : tolerance;
  const degree = Math.min(operator.channels > 8 ? 12 : 16, aim > 1e-6 ? 10 : aim > 1e-9 ? 13 : 16);
  const budget = phaseBudget(degree, aim);
  const places = samples.map(({ x }) => x);
  const phases = cumulativePhase(wkb, energy, scan.layers, degree, range.some(Number.isFinite));
  const quiet = range.filter((x, end) => {
    const held = sideAt(slice, end)?.fixedOrders ?? 1;
    return Number.isFinite(x) && (held > 0 || stiffnessVanishes(operator.stiffness[0], [x], [end ? 1 : -1], to - from));
  });
  const knots = operator.coefficients.flatMap((field) => field.source.knots?.(0) ?? []);
  const { nodes, breaks, powers } = resolveSlice(slice, [from, to], {
    testPoints: samples,
    landmarks: distinctWithin([...landmarks, ...knots], range),
    tolerance: Math.max(1e-15, Math.min(1e-9, 1e-3 * (marginal ? aim : tolerance))),
    quiet,
    drive: samples.reduce((sum, { x, drive }, i) => (x > from && x < to ? sum + drive * wkb.widths[i] : sum), 0),
    amplitude(left, right) {
      const within = depths.subarray(
        Math.max(0, firstAbove(places, left, Number) - 1),
        firstAbove(places, right, Number) + 1,
      );
      return Math.exp(
        (source ? -1 : -2) *
          Math.min(
            300,
            within.reduce((a, b) => Math.min(a, b)),
          ),
      );
    },
    waves: cutByPhase(places, phases, budget),
  });

  const extra = "probes" in goal && goal.probes.length <= 200 ? goal.probes.flat() : [];
  range.forEach((x, end) => {
    const rate = robinRate(slice, samples, end);
    const width = (end ? nodes.at(-2)! : nodes[1]) - x;
    if (rate * Math.abs(width) > budget) extra.push(x + (Math.sign(width) * budget) / 2 / rate);
    // A singular end is graded in advance, since a level that is lost to the continuum cannot ask for it.
    const { potential, ratio, x: nearest } = samples.at(-end)!;
    const singular = quiet.includes(x) && Math.abs(potential * ratio) * (nearest - x) ** 2 > 1e-3;
    if (marginal && singular && nodes.includes(x)) for (let k = 1; k <= 12; k++) extra.push(x + width * 0.2 ** k);
  });
  const apart = extra.filter((x) => {
    const above = firstAbove(nodes, x, Number);
    const [left, right] = [nodes[above - 1], nodes[above]];
    const near = [left, right].filter((node) => !range.includes(node) || source).map((node) => Math.abs(x - node));
    return Math.min(x - left, right - x) > smallestCell(x) && Math.min(...near) > 1e-3 * (right - left);
  });
  const centre = samples[depths.indexOf(0)].x / 2 + samples[depths.lastIndexOf(0)].x / 2;
  return {
    degree,
    scan,
    axis: {
      nodes: gradeNodes([from, ...distinctWithin([...nodes, ...apart], [from, to]), to], marginal ? 3 : 5),
      range,
      cut: [from !== range[0], to !== range[1]],
      limits: scan.limits,
      centre: centre > from && centre < to ? centre : (from + to) / 2,
      anchors: new Set([...range, ...breaks]),
      powers,
      stride: Number.isNaN(scan.threshold) ? (to - from) / (nodes.length - 1) : undefined,
    },
  };
}

/** Where to search most closely for features: the whole mesh, or round the wells if the mesh reaches very far out. */
function searchWindow({ wkb, energy, ceiling, depths }: LineScan, [from, to]: number[]): [number, number] {
  if (energy !== ceiling) return [from, to];
  const { samples, widths, walls } = wkb;
  const strengths = samples.map(({ ratio }, i) =>
    depths[i] === 0 ? Math.sqrt(Math.max(0, energy - walls[i]) * ratio) * widths[i] : 0,
  );
  const least = 0.01 * strengths.reduce((a, b) => Math.max(a, b));
  const wells = samples.filter((_, i) => least > 0 && strengths[i] >= least);
  const [left, right] =
    wells.length > 1
      ? [wells[0].x, wells.at(-1)!.x]
      : [Math.max(from, Math.min(-5, to - 10)), Math.min(to, Math.max(5, from + 10))];
  return [Math.max(from, 2 * left - right), Math.min(to, 2 * right - left)];
}
