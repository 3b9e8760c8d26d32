// Divides the line into the interaction region and the asymptotic regions, where exterior complex scaling may begin.
import { InputError, largest, range as count } from "@kantor/base";
import { evaluateField, sampleField } from "@kantor/fem";
import { distinctWithin, knownLandmarks } from "../plan/axis.ts";
import { isUsable, type LocalCoefficients } from "../plan/profile.ts";
import { discoverLandmarks, scanSlice, sliceSamples, type Slice } from "../plan/slice.ts";
import type { Task } from "../problem/task.ts";
import { diagonals, readEnd, type OpenEnd } from "./ends.ts";
import { potentialRange, significantLandmarks } from "./range.ts";

/** An open end, with the way to it from the origin. */
export interface AsymptoticRegion extends OpenEnd {
  /** In outward order, each `SAMPLE_RATIO` times as far from the origin as the last. */
  readonly samples: readonly LocalCoefficients[];
  /** The potential of each channel, with the lift: [sample][channel]. */
  readonly curves: Float64Array;
}

/** Where the interaction lies. */
interface Extent {
  /** Its middle, or the finite end. */
  readonly origin: number;
  readonly length: number;
}

/** What the coefficients look like on the real line, whatever the energy. */
export interface InteractionRegion extends Extent {
  readonly slice: Slice;
  readonly regions: readonly AsymptoticRegion[];
  /** Places at which a coefficient may not be analytic, or has a singularity close by. */
  readonly features: readonly number[];
  /** The kinetic energy that goes with the length. */
  readonly unit: number;
  /** How much the potential varies over the interaction. */
  readonly height: number;
  /** The kinetic energy that goes with the whole range of the potential. */
  readonly slowest: number;
}

export const SAMPLE_RATIO = 1.07;
/** The samples run from about a hundredth of the length, but no round number, to a million times the length. */
const [FIRST_SAMPLE, SAMPLES] = [0.0103, 280];
/** Features and heights are sought out to this many lengths; heights only from `CORE` on, which keeps clear of a pole. */
const [CORE, SURROUNDINGS] = [0.3, 10];
/** A wall that is higher than this many units is as good as infinite, and sets no scale of energy. */
const HIGHEST = 1e4;

function openEnds(slice: Slice, scan: readonly LocalCoefficients[]): OpenEnd[] {
  const ends = slice.range.flatMap((x, end) => (Number.isFinite(x) ? [] : (readEnd(slice, scan.at(-end)!.x) ?? [])));
  if (ends.length > 0) return ends;
  throw new InputError(
    "No wave can leave: the domain is finite or the potential confines, so there are levels but no resonances. Make an end infinite, or solve an eigenvalue problem.",
    ["domain"],
  );
}

function asymptoticRegion(slice: Slice, end: OpenEnd, { origin, length }: Extent): AsymptoticRegion {
  const { coefficients, potential, channels } = slice.operator;
  const places = count(SAMPLES).map((k) => origin + end.sign * (length * FIRST_SAMPLE * SAMPLE_RATIO ** k));
  const within = places.filter((x) => end.sign * (end.limit - x) > 0);
  const samples = sliceSamples(slice, within).filter(isUsable);
  const points = Float64Array.from(samples, ({ x }) => x);
  // Sampling throws if a coefficient is not valid there.
  for (const field of coefficients) sampleField(field, points, points.length);
  const [real] = potential;
  const values = real ? evaluateField(real, points, points.length) : new Float64Array(points.length);
  const curves = diagonals(values, real?.size ?? 1, channels, end.basis);
  return { ...end, samples, curves: curves.map((value) => value + end.lift) };
}

function energyScales(regions: AsymptoticRegion[], { origin, length }: Extent): { unit: number; height: number } {
  const nearby = regions
    .flatMap(({ samples }) => samples)
    .filter(({ x }) => Math.abs(x - origin) > CORE * length && Math.abs(x - origin) < SURROUNDINGS * length);
  const potentials = nearby.map(({ potential }) => potential);
  const unit = 1 / (Math.max(...nearby.map(({ ratio }) => ratio)) * length ** 2);
  return { unit, height: Math.min(HIGHEST * unit, Math.max(...potentials) - Math.min(...potentials)) };
}

export function findInteractionRegion({ operator, ranges, landmarks: [given] }: Task): InteractionRegion {
  const range = ranges![0];
  const slice: Slice = { operator, axis: 0, base: [0], range };
  const known = knownLandmarks(operator, 0, range, given);
  const scan = scanSlice(slice, distinctWithin([...known, 0], range));
  if (scan.length < 8)
    throw new InputError("The coefficients overflow in most of the domain. Rescale the equation.", ["equation"]);
  const ends = openEnds(slice, scan);

  /** The least extent that holds the ascending `features` and reaches to where the potential begins to act. */
  const extentOf = (features: readonly number[]): Extent => {
    const middle = features.length > 0 ? (features[0] + features.at(-1)!) / 2 : 0;
    const origin = range.find(Number.isFinite) ?? middle;
    const spread = largest(features.map((x) => x - origin));
    return { origin, length: Math.max(spread, ...ends.map((end) => potentialRange(scan, origin, end).inner)) || 1 };
  };
  // The landmarks that the formulas show give a first extent, around which further ones are sought.
  const first = extentOf(significantLandmarks(slice, known));
  const from = Math.max(range[0], first.origin - SURROUNDINGS * first.length);
  const to = Math.min(range[1], first.origin + SURROUNDINGS * first.length);
  const found = significantLandmarks(slice, distinctWithin([...known, ...discoverLandmarks(slice, from, to)], range));
  const features = distinctWithin([...found, ...(given ?? [])], range);
  const extent = extentOf(features);

  const regions = ends.map((end) => asymptoticRegion(slice, end, extent));
  const { unit, height } = energyScales(regions, extent);
  const reach = Math.max(extent.length, ...ends.map((end) => potentialRange(scan, extent.origin, end).outer));
  return { ...extent, slice, regions, features, unit, height, slowest: unit * (extent.length / reach) ** 2 };
}
