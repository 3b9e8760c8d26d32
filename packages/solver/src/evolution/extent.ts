import { InputError, largest, range as count } from "@kantor/base";
import { evaluateField, sampleField } from "@kantor/fem";
import { ascending, distinctWithin, placeInside } from "../plan/axis.ts";
import { productPoints } from "../plan/product-points.ts";
import { pointsAlong } from "../plan/profile.ts";
import type { Task } from "../problem/task.ts";
import { zeroState, type Wave } from "./initial.ts";
import type { Interval } from "./system.ts";

/** Where a wave lies: a box that holds all but a trace of it, and points at which it is large, the largest first. */
export interface Extent {
  readonly box: Interval[];
  readonly centres: number[][];
}

/** √w max |u| at points; 0 where that is not finite, as a formula may overflow far from where it matters. */
function amplitudes({ fields }: Wave, { operator }: Task, points: Float64Array): Float64Array {
  const n = points.length / operator.axes.length;
  const sizes = new Float64Array(n);
  for (const field of fields) {
    const values = evaluateField(field, points, n);
    for (let k = 0; k < values.length; k++) {
      const q = Math.floor(k / field.size);
      sizes[q] = Math.max(sizes[q], Math.abs(values[k]));
    }
  }
  const weights = evaluateField(operator.weight[0], points, n);
  return sizes.map((size, q) => size * Math.sqrt(weights[q])).map((size) => (Number.isFinite(size) ? size : 0));
}

/** Places in a range at every scale of distance from each anchor, with `density` of them in an octave. */
function scanPlaces([from, to]: Interval, anchors: readonly number[], density: number): Float64Array {
  const places: number[] = [];
  const stops = ascending([from, ...anchors, to]);
  stops.forEach((anchor, k) => {
    for (const other of Number.isFinite(anchor) ? [stops[k - 1], stops[k + 1]] : []) {
      if (other === undefined) continue;
      const far = Math.min(1e30, Math.abs(other - anchor) / 2);
      const near = Math.max(1e-30, 1e-13 * Math.abs(anchor), stops.length > 20 && far < 1e30 ? 1e-4 * far : 0);
      for (let step = 0.99 * far; step > near; step /= 2 ** (1 / density))
        places.push(anchor + Math.sign(other - anchor) * step);
    }
  });
  if (Number.isFinite(to - from))
    places.push(...count(128 * density).map((k) => from + ((to - from) * (k + 0.4142)) / (128 * density)));
  return Float64Array.from(places).sort();
}

const heaviest = (sizes: Float64Array): number => sizes.reduce((best, size, q) => (size > sizes[best] ? q : best), 0);

/** `trace` is the share of the probability that may be left outside. */
export function findExtent(wave: Wave, task: Task, ranges: readonly Interval[], trace: number): Extent {
  const d = ranges.length;
  const marks = ranges.map((range, a) => {
    const own = wave.fields.flatMap(({ source }) => source.landmarks?.(a, ...range) ?? []);
    return distinctWithin([0, ...own, ...(task.landmarks[a] ?? [])], range);
  });
  const placesOn = (a: number, centre?: number): Float64Array => {
    const nodes = wave.nodes?.[a];
    if (!nodes && centre === undefined) return scanPlaces(ranges[a], marks[a], 12);
    if (!nodes) return scanPlaces(ranges[a], [...marks[a], centre!], 6);
    const stops = ascending(nodes.map((x) => Math.min(ranges[a][1], Math.max(ranges[a][0], x))));
    const each = Math.max(1, Math.round(200 / stops.length));
    return Float64Array.from(
      stops.slice(1).flatMap((to, k) => count(each).map((j) => stops[k] + ((to - stops[k]) * (j + 0.4142)) / each)),
    );
  };
  const first = ranges.map((_, a) => placesOn(a));
  if (first.some((places) => places.length === 0)) throw zeroState();

  // Starts are the landmarks and a scatter of points; from each of the best, a climb along the axes finds a peak.
  const own = ranges.map((range, a) => (marks[a].length > 0 ? marks[a] : [placeInside(range)]));
  const lines = first.map((places) => [...places]);
  const scatter = d > 1 ? productPoints(lines, wave.nodes ? 400 : 20_000) : [];
  const scattered = amplitudes(wave, task, Float64Array.from(scatter.flat()));
  const starts = d > 1 ? [scatter[heaviest(scattered)], ...productPoints(own, 9)] : [[own[0][0]]];
  const peaks = starts.map((start) => {
    let [point, height] = [start, 0];
    for (let turn = 0; turn < (d > 1 ? 2 * d : 1); turn++) {
      const a = turn % d;
      const sizes = amplitudes(wave, task, pointsAlong(point, a, first[a]));
      const best = heaviest(sizes);
      if (sizes[best] > height) [point, height] = [point.with(a, first[a][best]), sizes[best]];
    }
    return { point, height };
  });
  peaks.sort((a, b) => b.height - a.height);
  if (peaks[0].height === 0) {
    for (const field of wave.fields) sampleField(field, Float64Array.from(task.inside), 1);
    throw zeroState();
  }
  const notable = peaks.filter(({ height }) => height ** 2 >= trace * peaks[0].height ** 2 && height > 0);
  const centres = [...new Map(notable.map(({ point }) => [String(point), point])).values()];

  const box = ranges.map((_, a): Interval => {
    const ends = centres.map((centre) => {
      const places = placesOn(a, centre[a]);
      const sizes = amplitudes(wave, task, pointsAlong(centre, a, places));
      const peak = largest(sizes);
      const masses = sizes.map(
        (size, q) => (size / peak) ** 2 * ((places[q + 1] ?? places[q]) - (places[q - 1] ?? places[q])),
      );
      const total = masses.reduce((sum, mass) => sum + mass, 0);
      let [low, high] = [0, places.length - 1];
      for (let left = trace * total; (left -= masses[low]) > 0;) low++;
      for (let left = trace * total; (left -= masses[high]) > 0;) high--;
      const most = heaviest(masses);
      const last = sizes.findLastIndex((size) => size > 0);
      const grows = [sizes.findIndex((size) => size > 0), last].includes(most) && peak > 1e250;
      const pole = places[most + 1] - places[most] < 2e-12 * Math.abs(places[most]) + 1e-28;
      if (!wave.nodes && (Math.abs(places[most]) > 1e25 || grows || pole || !Number.isFinite(total))) {
        const fault = pole
          ? `grows without bound at ${task.axes[a]} = ${Number(places[most].toFixed(9))}`
          : `does not die away along ${task.axes[a]}`;
        const mend = "Give a packet, or change the domain.";
        throw new InputError(`The initial state ${fault}, so that its norm is not finite. ${mend}`, ["initial"]);
      }
      return [places[Math.max(0, low - 1)], places[Math.min(places.length - 1, high + 1)]];
    });
    return [Math.min(...ends.map(([low]) => low)), Math.max(...ends.map(([, high]) => high))];
  });
  return { box, centres };
}
