import { brief, InputError } from "@kantor/base";
import { sampleField } from "@kantor/fem";
import { sideNames } from "@kantor/mesh";
import type { Side } from "../equation/sides.ts";
import type { Window } from "../solve/eigen.ts";
import { checkFallToCentre, thresholdAt, unboundedBelow } from "./asymptote.ts";
import { distinctWithin, placeInside, smallestCell } from "./axis.ts";
import { isUsable, type LocalCoefficients } from "./profile.ts";
import { firstAbove } from "./resolve.ts";
import { LONGEST, scanSlice, sliceSamples, type Slice } from "./slice.ts";
import { decayExponents, energyAt, phaseAt, ratesAt, wkbProfile, type WkbProfile } from "./wkb.ts";

/** What is to be computed: levels, of which the highest is known not to lie above `atMost`, or the response at probes. */
export type MeshGoal =
  { readonly window: Window; readonly atMost?: number } | { readonly probes: readonly (readonly number[])[] };

/** Where on a line the solutions live, and how fast they vary. */
export interface LineScan {
  readonly wkb: WkbProfile;
  /** The highest energy that the mesh must serve. */
  readonly energy: number;
  /** E-folds of decay at each sample. */
  readonly depths: Float64Array;
  /** E-folds from the nearest place where waves or layers arise. Under a smooth source a solution is large, but has none. */
  readonly layers: Float64Array;
  /** The start of the continuum: Infinity if there is none, NaN if it is not known. */
  readonly threshold: number;
  /** Levels are sought up to here, a little below the threshold. */
  readonly ceiling: number;
  /** The places beyond which the coefficients overflow. */
  readonly limits: [number, number];
}

/** The condition at one end of a line, if the user gave one. */
export function sideAt({ operator }: Slice, end: number): Side | undefined {
  const name = sideNames(operator.axes[0])[end];
  return (
    operator.sides.find((side) => side.name === name || side.joins?.includes(name)) ??
    operator.sides.find((side) => side.name === "default")
  );
}

/** The largest rate |r| / g at which a Robin condition can make a solution fall away from an end. */
export function robinRate(slice: Slice, samples: readonly LocalCoefficients[], end: number): number {
  const fields = Number.isFinite(slice.range[end]) ? (sideAt(slice, end)?.robin ?? []) : [];
  const entries = fields.flatMap((field) => [...sampleField(field, Float64Array.of(slice.range[end]), 1)]);
  const binds = entries.length > 1 || entries[0] < 0;
  return binds ? entries.reduce((sum, entry) => Math.hypot(sum, entry), 0) / samples.at(-end)!.stiffness : 0;
}

/** How far below the threshold a level must lie to be found: round-off of the threshold, or of the depth of the wells. */
function margin(slice: Slice, { samples, widths, floors }: WkbProfile, threshold: number): number {
  let [strength, deepest] = [0, 0];
  samples.forEach(({ potential, ratio }, i) => {
    const depth = threshold - potential - 1e-14 * Math.abs(threshold);
    if (depth > 0) [strength, deepest] = [strength + depth * Math.sqrt(ratio) * widths[i], Math.max(deepest, depth)];
  });
  const robin = [0, 1].map((end) => robinRate(slice, samples, end) ** 2 / samples.at(-end)!.ratio);
  const scale = Math.max(Math.min(strength ** 2, deepest), ...robin) || Math.abs(threshold) || 1e10;
  const binding = Math.min(
    scale,
    Math.max(
      floors.reduce((most, floor) => Math.max(most, threshold - floor), 0),
      ...robin,
    ),
  );
  return Math.max(1e3 * Number.EPSILON * Math.abs(threshold), 1e-19 * binding, 1e-15 * Math.min(scale, 1));
}

function topEnergy(wkb: WkbProfile, window: Window, atMost: number | undefined, ceiling: number): number {
  const { count = 0, below, near } = window;
  const given = Math.min(below ?? near ?? -Infinity, ceiling);
  const energy = energyAt(wkb, phaseAt(wkb, given) + Math.PI * (count + 0.75), ceiling);
  return Math.min(ceiling, Math.max(energy, given, atMost ?? -Infinity));
}

/** Depths at the places where solutions arise, and Infinity elsewhere. Without a goal, they arise at every anchor. */
function origins(
  slice: Slice,
  wkb: WkbProfile,
  goal: MeshGoal | undefined,
  energy: number,
  anchors: readonly number[],
): Float64Array {
  const { samples, walls, widths } = wkb;
  const depths = walls.map((wall, i) => (wall < energy && samples[i].loss === 0 ? 0 : Infinity));
  const arise = (x: number): void => {
    const above = firstAbove(samples, x, (sample) => sample.x);
    depths.fill(0, Math.max(0, above - 1), above + 1);
  };
  slice.range.forEach((x, end) => {
    const side = sideAt(slice, end);
    if (Number.isFinite(x) && side && (side.joins || side.value.length + side.flux.length + side.robin.length > 0))
      arise(x);
  });
  if (!goal) anchors.forEach(arise);
  else if ("probes" in goal) {
    const strengths = samples.map(({ drive }, i) => drive * widths[i]);
    const total = strengths.reduce((a, b) => a + b, 0);
    const fades = slice.range.every((x, end) => Number.isFinite(x) || strengths.at(-end)! < 1e-6 * total);
    if (fades)
      strengths.forEach(
        (strength, i) => (depths[i] = Math.min(depths[i], Math.max(0, Math.log(total / strength) - 4) || 0)),
      );
    for (const x of [...goal.probes.flat(), ...(fades ? [] : anchors)]) arise(x);
  }
  if (!depths.includes(0)) {
    const lowest = walls.reduce((best, wall, i) => (wall < walls[best] ? i : best), 0);
    const far = Math.abs(samples[lowest].x) > 1e-6 * LONGEST || lowest === 0 || lowest === samples.length - 1;
    arise(far ? anchors[0] : samples[lowest].x);
  }
  return depths;
}

/** Places to sample next: where one step of the scan spans too much phase, and round minima that may hide a well. */
function infill(wkb: WkbProfile, energy: number, depths: Float64Array, deepest: number): number[] {
  const { samples, walls } = wkb;
  const most = Math.max(1, phaseAt(wkb, energy) / 200);
  const hides = (i: number): boolean => {
    if (!(walls[i] <= walls[i - 1] && walls[i] < walls[i + 1])) return false;
    const rise = Math.max(walls[i - 1], walls[i + 1]) - walls[i];
    return (
      walls[i] - rise < energy && rise * samples[i].ratio * wkb.widths[i] ** 2 > 4 && rise > 1e-12 * Math.abs(walls[i])
    );
  };
  const places: number[] = [];
  let before = ratesAt(wkb, 0, energy).size;
  for (let i = 0; i < samples.length - 1 && places.length < 2000; i++) {
    const [x, step] = [samples[i].x, samples[i + 1].x - samples[i].x];
    const after = ratesAt(wkb, i + 1, energy).size;
    const coarse =
      Math.min(depths[i], depths[i + 1]) < deepest && Math.max(before, after) * step > (depths[i] > 0 ? 2 : most);
    if ((coarse || hides(i) || hides(i + 1)) && step > smallestCell(x))
      for (let k = 1; k < 4; k++) places.push(x + (k * step) / 4.0001);
    before = after;
  }
  return places;
}

/** Scans a line at every scale, and more closely where the solutions are, down to `deepest` e-folds. */
export function scanLine(slice: Slice, landmarks: readonly number[], goal: MeshGoal, deepest: number): LineScan {
  const { range, operator } = slice;
  const [axis] = operator.axes;
  const inner = distinctWithin([...landmarks, 0], range);
  const anchors = [...inner, ...range.filter(Number.isFinite)];
  let samples = scanSlice(slice, inner);
  if (samples.length < 8) {
    for (const field of operator.coefficients) sampleField(field, Float64Array.of(placeInside(range)), 1);
    throw new InputError("The coefficients overflow in most of the domain. Rescale the equation.", ["equation"]);
  }
  let wkb = wkbProfile(samples, range);
  const thresholds = ([0, 1] as const).map((end) =>
    Number.isFinite(range[end]) ? Infinity : thresholdAt(slice, samples.at(-end)!.x),
  );
  const limits = range.map((x, end) => (Number.isFinite(x) ? x : samples.at(-end)!.x)) as [number, number];
  const threshold = Math.min(...thresholds) + 0;
  const toward = (end: number): string => `toward ${axis} = ${end ? "inf" : "-inf"}`;
  if ("window" in goal) {
    if (thresholds.includes(-Infinity)) throw unboundedBelow(toward(thresholds.indexOf(-Infinity)));
    checkFallToCentre(wkb, anchors, range, axis);
  } else {
    const open = thresholds.findIndex((value, end) => value < 0 && samples.at(-end)!.loss === 0);
    if (open >= 0) {
      const mend = "Make the domain finite, or add an absorbing imaginary potential.";
      throw new InputError(
        `The potential tends to ${brief(thresholds[open])} ${toward(open)}, so waves do not decay there. ${mend}`,
        ["equation", "potential"],
      );
    }
  }
  // A potential that never settles is followed for some oscillations; the solver goes on from there if it must.
  thresholds.forEach((value, end) => {
    if (!Number.isNaN(value)) return;
    const far = samples.filter(({ x }) => (end ? x : -x) > 1e-6 * Math.abs(limits[end]));
    const swing =
      Math.max(...far.map(({ potential }) => potential)) - Math.min(...far.map(({ potential }) => potential));
    const edge =
      (end ? Math.max(...anchors) : Math.min(...anchors)) + ((end ? 40 : -40) / Math.sqrt(swing * far[0].ratio) || 0);
    samples = samples.filter(({ x }) => (end ? x <= edge : x >= edge));
  });

  for (let pass = 0; ; pass++) {
    wkb = wkbProfile(samples, range);
    const ceiling = Number.isFinite(threshold) ? threshold - margin(slice, wkb, threshold) : Infinity;
    const energy = "window" in goal ? topEnergy(wkb, goal.window, goal.atMost, ceiling) : 0;
    const depths = decayExponents(wkb, energy, origins(slice, wkb, goal, energy, anchors));
    const sharp = (): Float64Array =>
      origins(slice, wkb, undefined, energy, [...anchors, ...("probes" in goal ? goal.probes.flat() : [])]);
    const layers =
      "window" in goal ? depths : decayExponents(wkb, energy, sharp()).map((depth, i) => Math.max(depth, depths[i]));
    const places = pass < 30 && samples.length < 50_000 ? infill(wkb, energy, layers, deepest) : [];
    const added = places.length > 0 ? sliceSamples(slice, places).filter(isUsable) : [];
    if (added.length === 0) return { wkb, energy, depths, layers, threshold, ceiling, limits };
    samples = samples.concat(added).sort((a, b) => a.x - b.x);
  }
}
