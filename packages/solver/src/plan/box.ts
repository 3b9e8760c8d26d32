import type { Operator } from "../equation/operator.ts";
import { ascending, distinctWithin, gradeNodes, knownLandmarks, placeInside, type AxisPlan } from "./axis.ts";
import { farField, type FarField } from "./far-field.ts";
import { productPoints } from "./product-points.ts";
import { isUsable, sampleProfile, type LocalCoefficients } from "./profile.ts";
import { resolveFeatures } from "./resolve-features.ts";
import type { MeshGoal } from "./scan.ts";
import { LONGEST, scanSlice, sliceSamples, type Slice } from "./slice.ts";

type Range = readonly [number, number];

export interface BoxPlan extends FarField {
  readonly axes: AxisPlan[];
  readonly degree: number;
}

const lowest = (samples: readonly LocalCoefficients[]): LocalCoefficients =>
  samples.reduce((best, sample) => (sample.potential < best.potential ? sample : best));

/** The bottom of the deepest well that can be reached from the landmarks, by descent along each axis in turn. */
function findCentre(operator: Operator, ranges: readonly Range[], marks: readonly number[][]): number[] {
  const starts = productPoints(marks, 2000);
  const heights = sampleProfile(
    operator,
    Float64Array.from(starts.flatMap((point) => point.map((x) => x * (1 + 1e-12) + 1e-40))),
    0,
  );
  const centre = starts[heights.indexOf(lowest(heights))].slice();
  for (let sweep = 0, moved = true; sweep < 12 && moved; sweep++) {
    moved = false;
    ranges.forEach((range, axis) => {
      const samples = scanSlice({ operator, axis, base: centre, range }, [centre[axis]]);
      if (samples.length === 0) return;
      const best = lowest(samples);
      const nearest = samples.reduce((a, b) => (Math.abs(b.x - centre[axis]) < Math.abs(a.x - centre[axis]) ? b : a));
      const gain =
        (Math.min(nearest.potential, samples[0].potential, samples.at(-1)!.potential) - best.potential) * best.ratio;
      if (gain * (best.x - centre[axis]) ** 2 > 0.01) [centre[axis], moved] = [best.x, true];
    });
  }
  return centre;
}

/** The distance from `centre` at which the potential has changed by as much as the kinetic energy of that length. */
function lengthScale(slice: Slice, centre: number): number | undefined {
  const samples = scanSlice(slice, [centre]);
  const scales = [samples.filter(({ x }) => x > centre), samples.filter(({ x }) => x < centre).reverse()].flatMap(
    (side) => {
      const distance = (i: number): number => Math.abs(side[i].x - centre);
      const strengths = side
        .slice(1)
        .map(
          ({ potential, ratio, loss }, i) =>
            (Math.abs(potential - side[i].potential) + loss) * ratio * distance(i + 1) ** 2,
        );
      const strong = strengths.findIndex((strength) => strength > 1 + 2 * strengths[0]);
      if (strong >= 0) return [distance(strong + 1) * Math.max(0.25, strengths[strong] ** -0.3)];
      const strongest = strengths.indexOf(Math.max(...strengths));
      return strengths[strongest] > 1e-6 + 2 * strengths[0] && distance(strongest + 1) < 1e-6 * LONGEST
        ? [distance(strongest + 1)]
        : [];
    },
  );
  return scales.length > 0 ? Math.min(...scales) : undefined;
}

/** Walks out from `start` until a solution of this energy has decayed by `deepest` e-folds, or for some lengths if it does not. */
function reachFrom(
  slice: Slice,
  start: number,
  step: number,
  energy: number,
  deepest: number,
): { place: number; decayed: boolean } {
  const limit = slice.range[Number(step > 0)];
  let [depth, place, unhindered] = [0, start, 0];
  const places = Array.from({ length: 150 }, (_, k) => start + step * 2 * (1.05 ** (k + 1) - 1)).filter(
    (x) => (limit - x) * step > 0,
  );
  for (const sample of sliceSamples(slice, places)) {
    if (!isUsable(sample)) break;
    const squared = (sample.potential - energy + sample.loss / 2) * sample.ratio;
    depth += Math.sqrt(Math.max(0, squared)) * Math.abs(sample.x - place);
    place = sample.x;
    if (depth > deepest) return { place, decayed: true };
    if (Math.abs(place - start) > 6 * Math.abs(step) && depth < 0.5 && ++unhindered > 1) break;
  }
  return { place, decayed: false };
}

/** A first grid of few cells for a box of two or more dimensions. It has the right scale, and hides no feature. */
export function planBox(
  operator: Operator,
  ranges: readonly Range[],
  goal: MeshGoal,
  tolerance: number,
  given: readonly (readonly number[])[],
): BoxPlan {
  const d = ranges.length;
  const landmarks = ranges.map((range, a) => knownLandmarks(operator, a, range, given[a]));
  const marks = ranges.map((range, a) => {
    const places = distinctWithin([...landmarks[a], ...(Number.isFinite(range[1] - range[0]) ? [] : [0])], range);
    return places.length > 0 ? places : [placeInside(range)];
  });
  const centre = findCentre(operator, ranges, marks);
  const through = (base: readonly number[], axis: number): Slice => ({ operator, axis, base, range: ranges[axis] });
  const own = ranges.map((_, a) => lengthScale(through(centre, a), centre[a]));
  const spans = [...ranges.map(([from, to]) => to - from), ...marks.map((list) => list.at(-1)! - list[0])].filter(
    (x) => x > 0 && x < Infinity,
  );
  const fallback = own.find((scale) => scale !== undefined) ?? (spans.length > 0 ? Math.min(...spans) / 2 : 1);
  const scales = own.map((scale, a) => Math.min(scale ?? fallback, (ranges[a][1] - ranges[a][0]) / 4));
  const far = farField(operator, ranges, centre, scales, "window" in goal ? goal.window : undefined);
  const { farPotential } = far;
  const bases = [
    centre,
    ...productPoints(marks, 24),
    ...productPoints(
      ranges.map((range, a) =>
        [-0.37, 0.29].map((share) =>
          Number.isFinite(range[1] - range[0]) ? range[0] + (0.5 + share) * (range[1] - range[0]) : centre[a],
        ),
      ),
      4,
    ),
  ];

  const axes = ranges.map((range, a): AxisPlan => {
    const slice = through(centre, a);
    const nearby = [-1, 1].map((sign) => centre[a] + sign * scales[a]).filter((x) => x > range[0] && x < range[1]);
    const rim = lowest(sliceSamples(slice, nearby));
    const quantum = 1 / (rim.ratio * scales[a] ** 2);
    const { count = 1, below, near } = "window" in goal ? goal.window : { below: 0, near: undefined };
    const guess = Math.min(
      rim.potential + quantum * (2 * count ** (1 / d) - 1),
      farPotential - Math.abs(farPotential - rim.potential) / 4 || Infinity,
    );
    const energy = Math.min(below ?? near ?? guess, far.threshold ?? Infinity);
    const wells = marks[a].filter((x) =>
      bases.some((base) =>
        sliceSamples(through(base, a), [x - 1e-6 * scales[a], x + 1e-6 * scales[a]]).some(
          ({ potential, drive }) => drive > 0 || potential <= Math.min(energy, farPotential),
        ),
      ),
    );
    const covered = ascending([centre[a], ...wells, ...("probes" in goal ? goal.probes.map((probe) => probe[a]) : [])]);
    const deepest = Math.log(1 / tolerance) / 2 + 1;
    const ends = [
      reachFrom(slice, covered[0], -scales[a], energy, deepest),
      reachFrom(slice, covered.at(-1)!, scales[a], energy, deepest),
    ];
    const [from, to] = range.map((x, end) => (Number.isFinite(x) ? x : ends[end].place));
    const inner = ends.flatMap(({ place, decayed }, end) => {
      const origin = covered.at(-end)!;
      if (Number.isFinite(range[end]) && !(decayed && Math.abs(range[end] - place) > Math.abs(place - origin)))
        return [];
      const home = ascending([centre[a], ...wells]).at(-end)!;
      const distant = Math.abs(place - home) > 12 * scales[a] || !decayed;
      return [home, place, ...(distant ? [home + Math.sign(place - home) * 2 * scales[a]] : [])];
    });
    let nodes = [
      from,
      ...distinctWithin(
        inner.filter((x) => Math.min(x - from, to - x) > scales[a] / 2),
        [from, to],
      ),
      to,
    ];
    const anchors = new Set([...range]);
    for (const base of new Map(bases.map((point) => [String(point.toSpliced(a, 1)), point])).values()) {
      const resolved = resolveFeatures(through(base, a), nodes, landmarks[a], tolerance);
      nodes = resolved.nodes;
      for (const x of resolved.breaks) anchors.add(x);
    }
    for (const x of landmarks[a]) anchors.add(x);
    const limits = range.map((x, end) =>
      Number.isFinite(x) ? x : (scanSlice(slice, [centre[a]]).at(-end)?.x ?? x),
    ) as [number, number];
    return {
      nodes: gradeNodes(nodes, 6),
      range,
      cut: [from !== range[0], to !== range[1]],
      limits,
      centre: centre[a],
      anchors,
      powers: new Map(),
    };
  });
  // A grid that features have already cut finely starts at a lower degree.
  const cells = axes.reduce((total, { nodes }) => total * (nodes.length - 1), 1);
  const affordable = Math.max(4, Math.floor((4e4 / cells) ** (1 / d)));
  return { axes, degree: Math.min([8, 7, 5][d - 2] ?? 4, affordable), ...far };
}
