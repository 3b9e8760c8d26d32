import { largest, range, remember } from "@kantor/base";
import { bounds, locate, mapPoints, type Mesh } from "@kantor/mesh";
import type { Drawable } from "@kantor/solver";
import { evenly, extent, spread, type Interval } from "./paths.ts";

/** Below these fractions of its peak a function cannot be told from 0, as a curve and in contours. */
const [VISIBLE, VISIBLE_IN_COLOR] = [5e-3, 3e-2];
const [SCAN_POINTS, BATCH] = [6000, 128];

export const partsOf = (u: Drawable): Drawable[] => (u.imaginary ? [u, u.imaginary] : [u]);

/** |u|² over all channels, from a way to sample one real function. */
export function densityOf(u: Drawable, sample: (part: Drawable, channel: number) => ArrayLike<number>): number[] {
  const columns = partsOf(u).flatMap((part) => range(u.channels).map((channel) => sample(part, channel)));
  return range(columns[0].length).map((k) => columns.reduce((total, column) => total + column[k] ** 2, 0));
}

/** Points inside the reference cell, about `count` along each axis. */
function innerPoints({ dimension, cell }: Mesh, count: number): Float64Array {
  const points = range(count ** dimension).map((k) =>
    range(dimension).map((axis) => ((Math.floor(k / count ** axis) % count) + 0.5) / count),
  );
  const folded = (point: number[]): number[] => point.toSorted().map((t, k, all) => t - (all[k - 1] ?? 0));
  return Float64Array.from((cell.shape === "cube" ? points : points.map(folded)).flat());
}

/** Where a function is large enough to be seen, and where it peaks. */
export function scan(u: Drawable): { visible: Interval[]; peak: number[] } {
  const { mesh } = u;
  const d = mesh.dimension;
  const cells = spread(range(mesh.cellCount), SCAN_POINTS);
  const along = Math.max(1, Math.min(2 * u.degree + 3, Math.floor((SCAN_POINTS / cells.length) ** (1 / d))));
  const reference = innerPoints(mesh, along);
  const images = new Float64Array(reference.length);
  const samples = cells.flatMap((cell) => {
    mapPoints(mesh, cell, reference, reference.length / d, images);
    const density = densityOf(u, (part, channel) => part.inCell(cell, reference, channel));
    return density.map((size, q) => ({ size, point: Array.from(images.subarray(q * d, (q + 1) * d)) }));
  });
  const peak = samples.reduce((best, sample) => (sample.size > best.size ? sample : best));
  const seen = samples.filter(({ size }) => !(size < (d === 1 ? VISIBLE : VISIBLE_IN_COLOR) ** 2 * peak.size));
  return { visible: range(d).map((axis) => extent(seen.map(({ point }) => point[axis]))), peak: peak.point };
}

/** The box of the mesh, without the long stretches in which nothing is visible. */
export function windowOf(mesh: Mesh, visible: readonly (readonly Interval[])[]): Interval[] {
  const { from, to } = bounds(mesh);
  return range(mesh.dimension).map((axis) => {
    const [low, high] = extent(visible.flatMap((box) => box[axis]));
    const length = high - low;
    if (!(length > 0)) return [from[axis], to[axis]];
    return [
      low - from[axis] > length / 4 ? low - length / 20 : from[axis],
      to[axis] - high > length / 4 ? high + length / 20 : to[axis],
    ];
  });
}

/** Even places across a window on a line, and more where the cells are short. */
export function placesOnLine({ mesh, degree }: Drawable, [from, to]: Interval): number[] {
  const nodes = Array.from(mesh.coordinates).sort((a, b) => a - b);
  const inCells = nodes
    .slice(1)
    .flatMap((end, k) => (end > from && nodes[k] < to ? evenly([nodes[k], end], 2 * degree + 1) : []));
  const places = [...evenly([from, to], 500), ...spread(inCells, 3000).filter((x) => x > from && x < to)];
  return [...new Set(places)].sort((a, b) => a - b);
}

/** Finds the points once, and then samples any function on that mesh. Outside the mesh the value is NaN. */
export function samplerAt(mesh: Mesh, points: readonly number[][]): (part: Drawable, channel: number) => Float64Array {
  const inCells = new Map<number, { index: number; reference: number[] }[]>();
  points.forEach((point, index) => {
    const found = locate(mesh, point);
    if (found) remember(inCells, found.cell, () => []).push({ index, reference: Array.from(found.reference) });
  });
  return (part, channel) => {
    const values = new Float64Array(points.length).fill(NaN);
    for (const [cell, all] of inCells) {
      for (let first = 0; first < all.length; first += BATCH) {
        const batch = all.slice(first, first + BATCH);
        const reference = Float64Array.from(batch.flatMap((entry) => entry.reference));
        part.inCell(cell, reference, channel).forEach((value, q) => (values[batch[q].index] = value));
      }
    }
    return values;
  };
}

/** As `samplerAt` on a line, where a scattered wave has values beyond its mesh too. */
export function samplerOnLine(mesh: Mesh, places: readonly number[]): (part: Drawable, channel: number) => number[] {
  const points = places.map((x) => [x]);
  const sample = samplerAt(mesh, points);
  return (part, channel) =>
    Array.from(sample(part, channel), (value, k) => (Number.isNaN(value) ? part.at(points[k], channel) : value));
}

/** A round point near the peak of a function, found by a search along each axis in turn. */
export function roundedPeak(u: Drawable, start: readonly number[], window: readonly Interval[]): number[] {
  let point = [...start];
  for (const [axis, [from, to]] of window.entries()) {
    const step = 10 ** Math.floor(Math.log10((to - from) / 8));
    const round = range(Math.floor((to - from) / step) + 1).map((k) => (Math.ceil(from / step) + k) * step);
    const line = round.filter((place) => place <= to).map((place) => point.with(axis, place));
    const sizes = densityOf(u, samplerAt(u.mesh, line));
    point = line[sizes.indexOf(extent(sizes)[1])] ?? point;
  }
  return point;
}

/** The places from the first to the last at which the values are visible. */
export function visibleSpan(values: readonly number[], fraction: number): Interval {
  const least = fraction * largest(values.filter(Number.isFinite));
  const isSeen = (value: number): boolean => Math.abs(value) >= least;
  return [values.findIndex(isSeen), values.findLastIndex(isSeen)];
}
