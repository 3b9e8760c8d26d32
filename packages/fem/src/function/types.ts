import type { Mesh } from "@kantor/mesh";
import type { Point } from "../coefficient/types.ts";

/** What an integrand sees at one point: `value[channel]` and `gradient[channel][axis]`. */
export interface Sample {
  readonly point: Point;
  readonly value: readonly number[];
  readonly gradient: readonly (readonly number[])[];
}

/** A computed function. Channels count from 0. */
export interface Solution {
  /** The mesh it lives on, which ends at the cut-off where the domain is infinite. */
  readonly mesh: Mesh;
  readonly channels: number;
  /** The highest degree of any cell. */
  readonly degree: number;
  /** For a complex solution, the other members give its real part, and this its imaginary part. */
  readonly imaginary?: Solution;
  /** The value at a point; 0 beyond the cut-off of an infinite end. */
  at(point: Point, channel?: number): number;
  /** The partial derivative with the given order along each axis, such as `[1]` on a line or `[0, 2]` in the plane. */
  derivative(point: Point, orders: readonly number[], channel?: number): number;
  /** The integral of `integrand` (the weight is not included) over the domain, a named region, or part of a line. */
  integrate(integrand: (sample: Sample) => number, part?: string | readonly [from: number, to: number]): number;
  /** Values at points given in one cell's reference coordinates, one point after another. */
  inCell(cell: number, reference: Float64Array, channel?: number): Float64Array;
}

/** What the writers of files need of a function on a mesh. */
export type Drawable = Pick<Solution, "mesh" | "channels" | "degree" | "at" | "inCell"> & {
  readonly imaginary?: Drawable;
};
