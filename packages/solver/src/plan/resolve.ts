import { LimitError } from "@kantor/base";
import { smallestCell } from "./axis.ts";
import { locateEdge } from "./features.ts";
import { varyingFields, type LocalCoefficients } from "./profile.ts";
import { sliceSamples, sliceTraces, type Slice } from "./slice.ts";

/** The Chebyshev points at which a coefficient is fitted on each interval. */
const POINTS = 32;
const MOST_CELLS = 200_000;
const CHEBYSHEV = Array.from({ length: POINTS }, (_, k) =>
  new Float64Array(POINTS).map((_, j) => Math.cos((Math.PI * k * (j + 0.5)) / POINTS)),
);

export interface ResolveOptions {
  /** Samples in ascending order. A fit that misses one of them has missed a feature. */
  readonly testPoints: readonly LocalCoefficients[];
  /** Sorted places at which to cut first. */
  readonly landmarks: readonly number[];
  /** The relative change of a level that a misfit may cause. */
  readonly tolerance: number;
  /** The largest that |u|² may be in an interval, relative to its peak. */
  readonly amplitude: (from: number, to: number) => number;
  /** Nodes that give each cell of an interval its share of the solution's phase, and the length on which the solution varies. */
  readonly waves: (from: number, to: number) => { nodes: number[]; length: number };
  /** Ends at which the solution or its measure vanishes, so that a pole of the potential there does no harm. */
  readonly quiet: readonly number[];
  /** ∫ |w f| */
  readonly drive: number;
}

export interface Resolved {
  readonly nodes: number[];
  /** Nodes at which a coefficient is, or may be, not smooth. */
  readonly breaks: Set<number>;
  readonly powers: Map<number, number>;
}

/** The index of the first item at which `place` exceeds x. */
export function firstAbove<T>(items: readonly T[], x: number, place: (item: T) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (place(items[middle]) > x) high = middle;
    else low = middle + 1;
  }
  return low;
}

function clenshaw(coefficients: Float64Array, t: number): number {
  let [b1, b2] = [0, 0];
  for (let k = POINTS - 1; k > 0; k--) {
    const next = coefficients[k] + 2 * t * b1 - b2;
    b2 = b1;
    b1 = next;
  }
  return coefficients[0] / 2 + t * b1 - b2;
}

/** The first trace that a Chebyshev series does not follow closely enough on an interval; -1 if there is none. */
function unresolvedTrace(slice: Slice, options: ResolveOptions, from: number, to: number, length: number): number {
  const fields = varyingFields(slice.operator);
  if (fields.length === 0) return -1;
  const { testPoints, quiet } = options;
  const [middle, width] = [(from + to) / 2, to - from];
  const places = CHEBYSHEV[1].map((t) => middle + (t * width) / 2);
  const [first, last] = [firstAbove(testPoints, from, ({ x }) => x), firstAbove(testPoints, to, ({ x }) => x)];
  let stiffness = sliceSamples(slice, [places[13]])[0].stiffness;
  for (let i = first; i < last; i++) stiffness = Math.min(stiffness, 1e3 * testPoints[i].stiffness + 1e-3 * stiffness);
  const slack = options.tolerance / options.amplitude(from, to);
  return sliceTraces(slice, places).findIndex((raw, k) => {
    const { name } = fields[k];
    const ends = name === "potential" ? [from, to].filter((end) => quiet.includes(end)) : [];
    const damping = (x: number): number =>
      ends.reduce((product, end) => product * ((x - end) / Math.min(length, width)) ** 2, 1);
    const values = ends.length > 0 ? raw.map((value, j) => value * damping(places[j])) : raw;
    const [least, most] = [Math.min(...values), Math.max(...values)];
    // Where a coefficient is not finite, assembly will say so and name the place.
    if (!Number.isFinite(most - least)) return false;
    const size = Math.max(-least, most);
    // The integral of a misfit, in the units of the trace, that would change a level by its own size.
    const unit =
      name === "potential"
        ? stiffness / length
        : name === "coupling"
          ? stiffness
          : name === "source"
            ? options.drive
            : size * length;
    const noise = Number.EPSILON * (200 * size + (50 * (most - least) * Math.abs(middle)) / width);
    const fits = (misfit: number, over: number): boolean => misfit <= noise || misfit * over <= slack * unit;
    const coefficients = new Float64Array(POINTS);
    for (let m = POINTS - 1; m >= 0; m--) {
      for (let j = 0, row = CHEBYSHEV[m]; j < POINTS; j++) coefficients[m] += (2 / POINTS) * row[j] * values[j];
      if (m >= POINTS - 4 && !fits(Math.abs(coefficients[m]), width / POINTS)) return true;
    }
    for (let i = first; i < last && testPoints[i].x < to; i++) {
      const { x, traces } = testPoints[i];
      const spacing = Math.min(
        width / POINTS,
        Math.min(to, testPoints[i + 1]?.x ?? to) - Math.max(from, testPoints[i - 1]?.x ?? from),
      );
      const misfit = Math.abs(traces[k] * damping(x) - clenshaw(coefficients, (2 * (x - middle)) / width)) / 8;
      // However close to a quiet end, a well with ∫ t |V| dt near g can hold a level of its own.
      const binds =
        ends.length > 0 &&
        misfit > noise &&
        (misfit / damping(x)) * Math.min(...ends.map((end) => Math.abs(x - end))) * spacing > 1e-3 * stiffness;
      if (!fits(misfit, spacing) || (binds && slack < 1e-3)) return true;
    }
    return false;
  });
}

/** s if a trace grows as distance^-s toward `end`, all the way from `other` to the smallest distances; otherwise 0. */
function polePower(slice: Slice, k: number, end: number, other: number, nearest = 1e-30): number {
  const step =
    Math.sign(other - end) * 2 ** Math.ceil(Math.log2(Math.max(nearest * Math.abs(other - end), smallestCell(end))));
  const places = [step, 4 * step, 16 * step, (other - end) / 16, other - end].map((distance) => end + distance);
  const [near, middle, far, inner, outer] = sliceTraces(slice, places)[k];
  // A formula such as 1 / (1 - exp(-x)) loses its digits that close.
  if (!Number.isFinite(near) && nearest < 1e-6) return polePower(slice, k, end, other, 1e-6);
  if (!(Math.abs(near) > 1.01 * Math.abs(middle))) return 0;
  const local = Math.log(inner / outer) / Math.log(16);
  const power = Math.max(1e-3, Math.log((near - middle) / (middle - far)) / Math.log(4));
  if (!(Math.abs(local - power) < 0.15)) return 0;
  const simple = Math.round(power * 600) / 600;
  return Math.abs(power - simple) < 1e-4 ? simple : power;
}

/** Cuts the intervals between `start` until each holds few enough waves and every coefficient is smooth on it. */
export function resolveSlice(slice: Slice, start: readonly number[], options: ResolveOptions): Resolved {
  const resolved: Resolved = { nodes: [start[0]], breaks: new Set(), powers: new Map() };
  const { nodes, breaks, powers } = resolved;
  const { landmarks } = options;

  const cutAt = (from: number, to: number, k: number, length: number): number | undefined => {
    const [middle, width] = [(from + to) / 2, to - from];
    const above = firstAbove(landmarks, middle, (x) => x);
    const inside = [landmarks[above - 1], landmarks[above]].filter((x) => Math.min(x - from, to - x) > smallestCell(x));
    const found = inside.length > 0 ? undefined : locateEdge((places) => sliceTraces(slice, places)[k], from, to);
    const end = [from, to].find((x) => found && Math.abs(found.place - x) < Math.max(1e-9 * width, smallestCell(x)));
    if (!found || (found.sharp && end === undefined)) {
      const place = found?.place ?? inside.reduce((a, b) => (Math.abs(a - middle) < Math.abs(b - middle) ? a : b));
      breaks.add(place);
      return place;
    }
    const toward = end ?? [from, to].find((x) => Math.abs(found.place - x) < width / 8);
    if (toward === undefined) return middle;
    // No cell is small enough for a pole, so one that is merely small gets a quadrature rule made for it.
    const power = width < length / 4 ? polePower(slice, k, toward, middle) : 0;
    if (power === 0) return toward + (middle - toward) / 3;
    powers.set(toward, Math.max(power, powers.get(toward) ?? 0));
    breaks.add(toward);
  };

  const visit = (from: number, to: number, outer: number): void => {
    if (nodes.length > MOST_CELLS) {
      throw new LimitError(
        `The coefficients or the solution vary too fast: over ${MOST_CELLS} cells would be needed. Check the scale of the domain.`,
        ["equation"],
      );
    }
    const waves = options.waves(from, to);
    const length =
      waves.nodes.length > 0
        ? waves.length
        : Math.min(outer, Math.max(waves.length, outer * Number(waves.length >= to - from)));
    const k = to - from > 8 * smallestCell(from) ? unresolvedTrace(slice, options, from, to, length) : -1;
    const marked =
      firstAbove(landmarks, from + smallestCell(from), (x) => x) <
      firstAbove(landmarks, to - smallestCell(to), (x) => x);
    const cuts =
      k >= 0 && (marked || waves.nodes.length === 0) ? [cutAt(from, to, k, length) ?? []].flat() : waves.nodes;
    if (cuts.length === 0 || k < 0) {
      for (const x of [...cuts, to]) nodes.push(x);
    } else [from, ...cuts].forEach((x, i) => visit(x, cuts[i] ?? to, length));
  };
  start.slice(1).forEach((to, i) => visit(start[i], to, to - start[i]));
  return resolved;
}
