import { evaluateField, sampleField } from "@kantor/fem";
import type { Operator } from "../equation/operator.ts";
import { findFeatures } from "./features.ts";
import {
  isUsable,
  mixEntries,
  pointsAlong,
  sampleProfile,
  traceFields,
  varyingFields,
  type LocalCoefficients,
} from "./profile.ts";

/** The coefficients on a line along one axis. */
export interface Slice {
  readonly operator: Operator;
  readonly axis: number;
  /** A point on the line. */
  readonly base: readonly number[];
  readonly range: readonly [number, number];
}

export const sliceSamples = ({ operator, axis, base }: Slice, places: ArrayLike<number>): LocalCoefficients[] =>
  sampleProfile(operator, pointsAlong(base, axis, places), axis);

export const sliceTraces = ({ operator, axis, base }: Slice, places: ArrayLike<number>): Float64Array[] =>
  traceFields(operator, pointsAlong(base, axis, places));

/** No problem in any system of units has lengths outside these. */
export const [SHORTEST, LONGEST] = [2 ** -130, 2 ** 110];

/** Places between two anchors whose distances from each grow fourfold, so that no scale is passed over. */
function geometricPlaces(from: number, to: number): number[] {
  const half = (to - from) / 2;
  const steps = (anchor: number, sign: number): number[] => {
    if (!Number.isFinite(anchor)) return [];
    const nearest = Math.max(half < Infinity ? 1e-20 * half : SHORTEST, 64 * Number.EPSILON * Math.abs(anchor));
    const places: number[] = [];
    for (let distance = half < Infinity ? half / 2.7 : 1.1 * LONGEST; distance > nearest; distance /= 4)
      places.push(anchor + sign * distance);
    return places;
  };
  return [...steps(from, 1).reverse(), ...(half < Infinity ? [from + 1.001 * half] : []), ...steps(to, -1)];
}

/** The usable samples at geometric distances from the ends and the `anchors` between them, in ascending order. */
export function scanSlice(slice: Slice, anchors: readonly number[]): LocalCoefficients[] {
  const stops = [slice.range[0], ...anchors, slice.range[1]];
  return stops.slice(1).flatMap((to, i) => {
    const from = stops[i];
    const places = geometricPlaces(from, to);
    const samples = sliceSamples(slice, places);
    // A weight or stiffness of the wrong sign is an error even where no solution reaches, unless it is round-off at a zero.
    const near = (x: number): boolean =>
      [from, to].some((end) => Math.abs(x - end) < 1e-7 * Math.min(to - from, Math.abs(end) || 1));
    const negative = samples.find(({ x, stiffness, ratio }) => Math.min(stiffness, ratio) < 0 && !near(x));
    for (const field of negative ? [slice.operator.weight[0], slice.operator.stiffness[0]] : []) {
      sampleField(field, pointsAlong(slice.base, slice.axis, [negative!.x]), 1);
    }
    if (Number.isFinite(to - from)) return samples.filter(isUsable);
    // Toward infinity the scan ends at the first overflow, since what lies beyond cannot be trusted.
    const outward = Number.isFinite(from) ? samples : samples.reverse();
    const first = outward.findIndex(isUsable);
    const last = outward.findIndex((sample, k) => k > first && !isUsable(sample));
    const kept = first < 0 ? [] : outward.slice(first, last < 0 ? undefined : last);
    if (first >= 0 && last >= 0) {
      const [near, far] = [outward[last - 1].x, outward[last].x];
      const between = sliceSamples(
        slice,
        [1, 2, 3, 4, 5, 6, 7].map((k) => near + ((far - near) * k) / 8),
      );
      const end = between.findIndex((sample) => !isUsable(sample));
      kept.push(...between.slice(0, end < 0 ? undefined : end));
    }
    return Number.isFinite(from) ? kept : kept.reverse();
  });
}

/**
 * Features of the coefficients that cannot name their own landmarks, such as plain functions. They are sampled evenly
 * from `from` to `to`, and beyond that at distances that grow slowly to a thousand times the width.
 */
export function discoverLandmarks(slice: Slice, from: number, to: number): number[] {
  const { operator, base, axis, range } = slice;
  return varyingFields(operator).flatMap((field) => {
    if (field.source.landmarks) return [];
    const count = Math.max(256, Math.min(2048, Math.floor(2e5 / field.size)));
    const [middle, half] = [(from + to) / 2, (to - from) / 2];
    const spacing = (to - from) / count;
    const grids = [new Float64Array(count).map((_, i) => from + (i + 0.4142) * spacing)];
    range.forEach((end, side) => {
      const ratio = (Math.min(2000, Math.abs(end - middle) / half) / 0.9) ** (1 / count);
      const grid = new Float64Array(count);
      for (let i = 0, distance = 0.9 * half; i < count; i++, distance *= ratio)
        grid[side ? i : count - 1 - i] = middle + (side ? distance : -distance);
      if (end !== (side ? to : from)) grids.push(grid);
    });
    const trace = (places: Float64Array): Float64Array =>
      mixEntries(evaluateField(field, pointsAlong(base, axis, places), places.length), field.size);
    return grids.flatMap((grid) => findFeatures(trace, grid));
  });
}
