import { range } from "@kantor/base";
import { distinctWithin } from "./axis.ts";
import type { LocalCoefficients } from "./profile.ts";
import { firstAbove, type ResolveOptions } from "./resolve.ts";

/** Samples of a line as the semiclassical (WKB) approximation sees them. */
export interface WkbProfile {
  readonly samples: readonly LocalCoefficients[];
  /** The length that each sample stands for. */
  readonly widths: Float64Array;
  /** The distance from the nearer finite end, or from 0 if there is none. */
  readonly distances: Float64Array;
  /** V + (g/w) (g'/g - 1/t)² / 4 at the distance t. By Hardy's inequality, solutions oscillate only above it. */
  readonly floors: Float64Array;
  /** As `floors`, without the part that comes from 1/t alone: solutions decay below it. */
  readonly walls: Float64Array;
}

export function wkbProfile(samples: readonly LocalCoefficients[], [from, to]: readonly [number, number]): WkbProfile {
  const n = samples.length;
  const [widths, distances, floors, walls] = [0, 1, 2, 3].map(() => new Float64Array(n));
  samples.forEach(({ x, stiffness, ratio, potential }, i) => {
    const [before, after] = [samples[Math.max(i - 1, 0)], samples[Math.min(i + 1, n - 1)]];
    const origin = x - from < to - x ? from : to < Infinity ? to : 0;
    const t = x - origin;
    // The power of t in g, from the side on which it is smaller, so that a jump does not count.
    const power = (other: LocalCoefficients): number =>
      other.stiffness === stiffness && other.x !== x
        ? 0
        : Math.log(other.stiffness / stiffness) / Math.log1p((other.x - x) / t);
    const [left, right] = [power(before), power(after)];
    const a = (Math.abs(left) < Math.abs(right) || Number.isNaN(right) ? left : right) || 0;
    widths[i] = (after.x - before.x) / 2;
    distances[i] = Math.abs(t);
    floors[i] = potential + ((a - 1) / (2 * t)) ** 2 / ratio;
    walls[i] = a === 0 ? potential : Math.min(floors[i], potential + (a / (2 * t)) ** 2 / ratio);
  });
  return { samples, widths, distances, floors, walls };
}

/** ∫ k dx where solutions oscillate; each level adds about π. */
export function phaseAt({ samples, widths, floors }: WkbProfile, energy: number): number {
  let phase = 0;
  for (let i = 0; i < floors.length; i++)
    if (energy > floors[i]) phase += Math.sqrt((energy - floors[i]) * samples[i].ratio) * widths[i];
  return phase;
}

/** The energy at which the phase has a given positive value, or `ceiling` if that is lower. */
export function energyAt(wkb: WkbProfile, phase: number, ceiling: number): number {
  if (ceiling < Infinity && phaseAt(wkb, ceiling) <= phase) return ceiling;
  const floors = Array.from(wkb.floors.filter((floor) => floor < ceiling).sort());
  const above = firstAbove(floors, phase, (floor) => phaseAt(wkb, floor));
  let low = floors[above - 1];
  const extent = wkb.samples.reduce((sum, { ratio }, i) => sum + Math.sqrt(ratio) * wkb.widths[i], 0);
  let high = Math.min(floors[above] ?? low + (phase / extent) ** 2, ceiling);
  for (let step = 0; step < 300; step++) {
    const middle = (low + high) / 2;
    const reached = phaseAt(wkb, middle);
    if (reached < phase) low = middle;
    else high = middle;
    if (reached >= phase && reached < phase + 0.1) break;
    if (middle === (low + high) / 2) break;
  }
  return high;
}

/** The rate κ of decay and the whole wave number |k| at sample i. */
export function ratesAt({ samples, walls }: WkbProfile, i: number, energy: number): { decay: number; size: number } {
  const { ratio, loss } = samples[i];
  const real = (walls[i] - energy) * ratio;
  const squared = loss === 0 ? Math.abs(real) : Math.hypot(real, loss * ratio);
  return { decay: Math.sqrt((squared + real) / 2), size: Math.sqrt(squared) };
}

/** How many e-folds solutions have decayed at each sample, given their `depths` at the places where they arise. */
export function decayExponents(wkb: WkbProfile, energy: number, depths: Float64Array): Float64Array {
  const { samples } = wkb;
  const rates = depths.map((_, i) => ratesAt(wkb, i, energy).decay);
  // Near the smaller rate, so that a coarse scan does not see a wall that is not there.
  const step = (i: number): number =>
    Math.min((rates[i] + rates[i + 1]) / 2, 1.5 * Math.min(rates[i], rates[i + 1])) * (samples[i + 1].x - samples[i].x);
  for (let i = 0; i < depths.length - 1; i++) depths[i + 1] = Math.min(depths[i + 1], depths[i] + step(i));
  for (let i = depths.length - 2; i >= 0; i--) depths[i] = Math.min(depths[i], depths[i + 1] + step(i));
  return depths;
}

/** The phase that one cell can hold. The Legendre coefficient n of exp(iθt) is near θ^n / (2n - 1)!!, for the phase 2θ. */
export function phaseBudget(degree: number, tolerance: number): number {
  const n = degree - 2;
  let factorial = 1;
  for (let k = 1; k < 2 * n; k += 2) factorial *= k;
  return 1.5 * (Math.sqrt(tolerance / 10) * factorial) ** (1 / n);
}

/** The phase that the mesh must resolve up to each sample. Where the solution is small, less resolution will do. */
export function cumulativePhase(
  wkb: WkbProfile,
  energy: number,
  depths: Float64Array,
  degree: number,
  hasEnd: boolean,
): number[] {
  const { samples, walls, floors, distances } = wkb;
  const densities = samples.map(({ ratio }, i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, samples.length - 1)];
    const airy = Math.cbrt((Math.abs(walls[after] - walls[before]) * ratio) / (samples[after].x - samples[before].x));
    const size = Math.max(ratesAt(wkb, i, energy).size, airy);
    // Close to an end a power of the distance is no wave.
    const density = hasEnd && size * distances[i] < 4 ? Math.sqrt(Math.max(0, energy - floors[i]) * ratio) : size;
    return density * Math.exp(-depths[i] / (degree - 2));
  });
  let total = 0;
  return samples.map(({ x }, i) =>
    i === 0
      ? 0
      : (total +=
          Math.min(
            (densities[i - 1] + densities[i]) / 2,
            2 * Math.min(densities[i - 1], densities[i]) + 0.1 / (x - samples[i - 1].x),
          ) *
          (x - samples[i - 1].x)),
  );
}

/** Linear interpolation in ascending `xs`, constant beyond them. */
export function interpolate(xs: readonly number[], ys: ArrayLike<number>, x: number): number {
  const above = firstAbove(xs, x, (place) => place);
  if (above === 0 || above === xs.length) return ys[Math.max(0, above - 1)];
  const share = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return ys[above - 1] + share * (ys[above] - ys[above - 1]);
}

/** Cuts an interval into cells of equal phase: as many as the `budget` of one cell calls for, but `most` at most. */
export function cutByPhase(places: number[], phases: number[], budget: number, most = 1e6): ResolveOptions["waves"] {
  return (left, right) => {
    const start = interpolate(places, phases, left);
    const phase = interpolate(places, phases, right) - start;
    const count = Math.min(most, Math.ceil(phase / budget - 0.05));
    const cuts = range(count - 1).map((k) => interpolate(phases, places, start + (phase * (k + 1)) / count));
    return { nodes: distinctWithin(cuts, [left, right]), length: (right - left) / Math.max(1, phase / 2) };
  };
}
