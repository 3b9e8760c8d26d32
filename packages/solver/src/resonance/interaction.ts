import { InputError } from "@kantor/base";
import { evaluateField, sampleField } from "@kantor/fem";
import { ascending, distinctWithin, knownLandmarks } from "../plan/axis.ts";
import { isUsable, type Sample } from "../plan/profile.ts";
import { discoverLandmarks, scanSlice, sliceSamples, sliceTraces, type Slice } from "../plan/slice.ts";
import type { Task } from "../problem/task.ts";
import { diagonals, readEnd, type OpenEnd } from "./ends.ts";

/** An open end, with the way to it from the origin. */
export interface AsymptoticRegion extends OpenEnd {
  /** In outward order. */
  readonly samples: readonly Sample[];
  /** The potential of each channel, with the lift: [sample][channel]. */
  readonly curves: Float64Array;
}

/** What the coefficients look like on the real line, whatever the energy. */
export interface InteractionRegion {
  readonly slice: Slice;
  readonly regions: readonly AsymptoticRegion[];
  /** Places at which a coefficient may not be analytic, or has a singularity close by. */
  readonly features: readonly number[];
  /** The middle of the interaction, or the finite end. */
  readonly origin: number;
  /** The size of the interaction, the kinetic energy that goes with it, and the range of the potential over it. */
  readonly length: number;
  readonly unit: number;
  readonly height: number;
  /** The kinetic energy that goes with the whole range of the interaction. */
  readonly slowest: number;
}

/** The landmarks at which the coefficients still vary by more than round-off. */
function significant(slice: Slice, landmarks: number[]): number[] {
  const spacing = (i: number): number =>
    Math.min(
      ...[landmarks[i - 1], landmarks[i + 1], ...slice.range, 0].map((x) => Math.abs(x - landmarks[i]) || Infinity),
    );
  const offsets = [-0.3, -1e-9, 1e-9, 0.3];
  const places = landmarks.flatMap((x, i) => offsets.map((t) => x + t * (spacing(i) < Infinity ? spacing(i) : 1)));
  const traces = sliceTraces(slice, places).map((trace) => {
    const typical = trace.reduce(
      (most, value, k) => (k % 4 === 0 || k % 4 === 3 ? Math.max(most, Math.abs(value) || 0) : most),
      0,
    );
    return { trace, noise: 1e-15 * typical };
  });
  return landmarks.filter((_, i) =>
    traces.some(({ trace, noise }) => [1, 2, 3].some((k) => !(Math.abs(trace[4 * i + k] - trace[4 * i]) <= noise))),
  );
}

/**
 * The least and the greatest distance from the origin at which the potential acts on slow waves: where its strength,
 * the squared phase that it adds, changes by about 1. They are 0 if there is no such place.
 */
function reachOf(samples: readonly Sample[], origin: number, end: OpenEnd): [least: number, greatest: number] {
  const side = samples.filter(({ x }) => end.sign * (x - origin) > 0);
  if (end.sign < 0) side.reverse();
  const lowest = Math.min(...end.thresholds);
  const far = Number.isFinite(lowest) ? lowest - end.lift : 0;
  const strengths = side.map(({ x, potential, ratio }) => {
    const excess = Math.max(0, Math.abs(potential - far) - 1e-13 * Math.abs(far));
    return excess * ratio * (x - origin) ** 2;
  });
  // Beside a pole the strength starts from a plateau, which says nothing about the size.
  const changes = strengths.map((strength) => Math.abs(strength - strengths[0]));
  const enough = 0.5 * Math.min(1, Math.max(...changes));
  if (!(enough > 1e-9 * strengths[0])) return [0, 0];
  const first = changes.findIndex((change) => change >= enough);
  // Next to a threshold other than 0, a long tail ends in round-off.
  const seen = (i: number): boolean => Math.abs(side[i].potential - far) > 1e-9 * Math.abs(far);
  const last = strengths.findLastIndex((strength, i) => {
    const step = strength - strengths[i + 1];
    return seen(i) && (step > 0.1 || (step < -0.1 && step > -1));
  });
  return [Math.abs(side[first].x - origin), Math.abs(side[Math.max(first, last)].x - origin)];
}

export function findInteractionRegion({ operator, ranges, landmarks: given }: Task): InteractionRegion {
  const range = ranges![0];
  const slice: Slice = { operator, axis: 0, base: [0], range };
  const known = knownLandmarks(operator, 0, range, given[0]);
  const scan = scanSlice(slice, distinctWithin([...known, 0], range));
  if (scan.length < 8)
    throw new InputError("The coefficients overflow in most of the domain. Rescale the equation.", ["equation"]);
  const ends = range.flatMap((x, end) => (Number.isFinite(x) ? [] : (readEnd(slice, scan.at(-end)!.x) ?? [])));
  if (ends.length === 0) {
    throw new InputError(
      "No wave can leave: the domain is finite or the potential confines, so there are levels but no resonances. Make an end infinite, or solve an eigenvalue problem.",
      ["domain"],
    );
  }

  const frame = (marks: readonly number[]): [origin: number, length: number] => {
    const origin = range.find(Number.isFinite) ?? (marks.length > 0 ? (marks[0] + marks.at(-1)!) / 2 : 0);
    const spread = marks.reduce((most, x) => Math.max(most, Math.abs(x - origin)), 0);
    return [origin, Math.max(spread, ...ends.map((end) => reachOf(scan, origin, end)[0])) || 1];
  };
  const [centre, size] = frame(significant(slice, known));
  const [from, to] = [Math.max(range[0], centre - 10 * size), Math.min(range[1], centre + 10 * size)];
  const found = significant(slice, distinctWithin([...known, ...discoverLandmarks(slice, from, to)], range));
  const features = distinctWithin([...found, ...(given[0] ?? [])], range);
  const [origin, length] = frame(features);

  const regions = ends.map((end): AsymptoticRegion => {
    const distances = ascending(Array.from({ length: 280 }, (_, k) => length * 0.0103 * 1.07 ** k));
    const places = distances.map((d) => origin + end.sign * d).filter((x) => end.sign * (end.limit - x) > 0);
    const samples = sliceSamples(slice, places).filter(isUsable);
    const points = Float64Array.from(samples, ({ x }) => x);
    for (const field of operator.coefficients) sampleField(field, points, points.length);
    const [potential] = operator.potential;
    const values = potential ? evaluateField(potential, points, points.length) : new Float64Array(points.length);
    const curves = diagonals(values, potential?.size ?? 1, operator.channels, end.basis);
    return { ...end, samples, curves: curves.map((value) => value + end.lift) };
  });
  const inner = regions.flatMap(({ samples }) =>
    samples.filter(({ x }) => Math.abs(x - origin) > 0.3 * length && Math.abs(x - origin) < 10 * length),
  );
  const potentials = inner.map(({ potential }) => potential);
  const unit = 1 / (Math.max(...inner.map(({ ratio }) => ratio)) * length ** 2);
  const height = Math.min(1e4 * unit, Math.max(...potentials) - Math.min(...potentials));
  const reach = Math.max(length, ...ends.map((end) => reachOf(scan, origin, end)[1]));
  return { slice, regions, features, origin, length, unit, height, slowest: unit * (length / reach) ** 2 };
}
