/** Values of one function at places along a line. */
export type Trace = (places: Float64Array) => Float64Array;

/** The fourth difference about sample i, less what round-off in the values and the places explains. */
function roughness(places: Float64Array, values: Float64Array, i: number, stride: number): number {
  const [a, b, c, d, e] = [
    values[i - 2 * stride],
    values[i - stride],
    values[i],
    values[i + stride],
    values[i + 2 * stride],
  ];
  const slope = Math.min(Math.abs(b - a), Math.abs(e - d)) / Math.abs(places[i + stride] - places[i]);
  const noise = 64 * Number.EPSILON * (Math.abs(a) + Math.abs(c) + Math.abs(e) + slope * Math.abs(places[i]));
  const size = Math.abs(a - 4 * b + 6 * c - 4 * d + e) - noise;
  return size > 1e-290 ? size : 0;
}

/** The number with the fewest digits in an interval: a jump is most likely there. */
function simplestIn(from: number, to: number): number {
  if (from <= 0 && to >= 0) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(((from + to) / 2).toPrecision(digits));
    if (rounded >= from && rounded <= to) return rounded;
  }
  return (from + to) / 2;
}

/**
 * Closes in on the roughest place of an interval for as long as it stands out (after Pachón, Platte and Trefethen 2010).
 * `sharp` is true for a jump, kink or pole, and false for what turned out to be smooth.
 */
export function locateEdge(trace: Trace, from: number, to: number): { place: number; sharp: boolean } {
  const start = to - from;
  while (to - from > Math.max(1e-18 * start, 64 * Number.EPSILON * Math.abs(from))) {
    const step = (to - from) / 32;
    const places = new Float64Array(32).map((_, i) => from + (i + 0.5) * step);
    const values = trace(places);
    const pole = values.findIndex((value) => !Number.isFinite(value));
    if (pole >= 0) return { place: places[pole], sharp: true };
    const sizes = places.subarray(2, 30).map((_, i) => roughness(places, values, i + 2, 1));
    const peak = sizes.indexOf(Math.max(...sizes));
    if (!(sizes[peak] > 20 * sizes.toSorted()[10])) break;
    [from, to] = [from + peak * step, from + (peak + 5) * step];
  }
  const sharp = to - from < 1e-4 * start;
  if (to - from <= 64 * Number.EPSILON * Math.abs(from)) {
    // A jump is followed down to two neighbouring numbers.
    for (let middle = (from + to) / 2; middle > from && middle < to; middle = (from + to) / 2) {
      const [left, centre, right] = trace(Float64Array.of(from, middle, to));
      if (Math.min(Math.abs(centre - left), Math.abs(centre - right)) > 0.01 * Math.abs(right - left)) break;
      if (Math.abs(centre - left) < Math.abs(centre - right)) from = middle;
      else to = middle;
    }
  }
  return { place: simplestIn(from, to), sharp };
}

const MOST_FEATURES = 400;

/** Extrema, jumps, kinks and narrow peaks of a function, from its values on a smooth ascending grid. */
export function findFeatures(trace: Trace, places: Float64Array): number[] {
  const values = trace(places);
  const n = places.length;
  const found: number[] = [];
  const taken = new Uint8Array(n);
  for (let stride = 1; stride <= 16; stride *= 4) {
    const sizes = new Float64Array(Math.ceil(n / stride));
    for (let k = 2; (k + 2) * stride < n; k++) sizes[k] = roughness(places, values, k * stride, stride);
    for (let k = 2; (k + 2) * stride < n && found.length < MOST_FEATURES; k++) {
      const size = sizes[k];
      if (!(size > sizes[k - 1] && size >= sizes[k + 1] && size > 8 * Math.max(sizes[k - 5] ?? 0, sizes[k + 5] ?? 0)))
        continue;
      const [from, to] = [(k - 2) * stride, (k + 2) * stride];
      if (taken.subarray(from, to + 1).includes(1)) continue;
      const { place, sharp } = locateEdge(trace, places[from], places[to]);
      // What rises toward an end of the grid is no feature of its own.
      const atEnd = (k === 2 && place < places[stride]) || ((k + 3) * stride >= n && place > places[to - stride]);
      if (atEnd || (!sharp && (k < 7 || (k + 7) * stride >= n))) continue;
      found.push(place);
      taken[k * stride] = 1;
    }
  }
  for (let i = 1; i < n - 1 && found.length < MOST_FEATURES; i++) {
    const [before, after] = [values[i] - values[i - 1], values[i + 1] - values[i]];
    const clear = Math.abs(before - after) > 1e-12 * Math.abs(values[i]) + 1e-290;
    if (
      before !== 0 &&
      Math.sign(before) !== Math.sign(after) &&
      clear &&
      !taken.subarray(Math.max(0, i - 4), i + 5).includes(1)
    ) {
      found.push(simplestIn(places[i - 1], places[i + 1]));
      taken[i] = 1;
    }
  }
  return found;
}
