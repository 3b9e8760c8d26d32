// Norms, means and moments of a complex function on quadrature points that are kept, for use at every step in time.
import type { ComplexArray } from "@kantor/linalg";
import type { CoefficientField } from "../coefficient/field.ts";
import type { DofMap } from "../dofs/dof-map.ts";
import { gatherRows, scatterRows } from "../dofs/vectors.ts";
import { mapRule } from "../quadrature/mapped-rule.ts";
import { scratch } from "../quadrature/scratch.ts";
import { basisAt, type Basis } from "./basis.ts";
import { cellRule, massWeights, type DiscreteProblem } from "./discrete.ts";

/** A cell's quadrature points, with the weight times the quadrature weights. */
export interface CellPoints {
  readonly cell: number;
  readonly basis: Basis;
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The real or the imaginary part of a coefficient, with what `sampleField` gives for it on one cell. */
export interface SampledField extends Pick<CoefficientField, "size" | "imaginary"> {
  readonly values: Float64Array;
}

const [coefficientBuffer, valueBuffer] = [scratch(), scratch()];

export function cellPoints(discrete: DiscreteProblem, cell: number, rich = false): CellPoints {
  const rule = cellRule(discrete, cell, rich);
  const mapped = mapRule(discrete.space.mesh, cell, rule);
  const basis = basisAt(discrete.space.elements[cell], rule);
  return { cell, basis, points: mapped.points, weights: massWeights(discrete.operator, mapped) };
}

/** [basis function][part][channel], valid until the next call. */
export function coefficientsOn(space: DofMap, { cell, basis }: CellPoints, { re, im }: ComplexArray): Float64Array {
  const { channels } = space;
  const length = basis.size * 2 * channels;
  const local = coefficientBuffer(length).subarray(0, length).fill(0);
  gatherRows(space, cell, re, channels, local, 0, 2 * channels);
  gatherRows(space, cell, im, channels, local, channels, 2 * channels);
  return local;
}

/** [point][part][channel], valid until the next call. */
export function valuesOn({ basis }: CellPoints, coefficients: Float64Array): Float64Array {
  const lanes = coefficients.length / basis.size;
  const values = valueBuffer(basis.count * lanes);
  basis.evaluate(0, coefficients, lanes, values);
  return values;
}

/** ∫ w |u|² over the cell. */
export function squaredNorm(at: CellPoints, coefficients: Float64Array): number {
  const [values, lanes] = [valuesOn(at, coefficients), coefficients.length / at.basis.size];
  let total = 0;
  for (let q = 0, k = 0; q < at.weights.length; q++)
    for (let lane = 0; lane < lanes; lane++, k++) total += at.weights[q] * values[k] * values[k];
  return total;
}

/** Adds ∫ w |u|² over the cell to the sum of each channel. */
export function addChannelNorms({ weights }: CellPoints, u: Float64Array, sums: number[]): void {
  const n = sums.length;
  for (let q = 0, re = 0, im = n; q < weights.length; q++, re += 2 * n, im += 2 * n)
    for (let c = 0; c < n; c++) sums[c] += weights[q] * (u[re + c] * u[re + c] + u[im + c] * u[im + c]);
}

/** Re u†f u at the point q, for one part of f. */
function densityAt({ size, imaginary, values }: SampledField, u: Float64Array, q: number, n: number): number {
  const re = 2 * n * q;
  const im = re + n;
  let at = values.length > size ? q * size : 0;
  let sum = 0;
  if (size === 1) {
    for (let c = 0; c < n; c++) sum += u[re + c] * u[re + c] + u[im + c] * u[im + c];
    return imaginary ? 0 : values[at] * sum;
  }
  for (let a = 0; a < n; a++) {
    for (let b = 0; b < n; b++, at++) {
      if (imaginary) sum += values[at] * (u[im + a] * u[re + b] - u[re + a] * u[im + b]);
      else sum += values[at] * (u[re + a] * u[re + b] + u[im + a] * u[im + b]);
    }
  }
  return sum;
}

/** ∫ w u†f u over the cell for a Hermitian f, and the same without cancellation between points. */
export function hermitianMean(
  { weights }: CellPoints,
  f: readonly SampledField[],
  u: Float64Array,
  channels: number,
): { mean: number; magnitude: number } {
  let mean = 0;
  let magnitude = 0;
  for (let q = 0; q < weights.length; q++) {
    let density = 0;
    for (const part of f) density += densityAt(part, u, q, channels);
    mean += weights[q] * density;
    magnitude += weights[q] * Math.abs(density);
  }
  return { mean, magnitude };
}

/** Adds ∫ w f v to `load` for each test function v, where f has a value for each channel. Returns ∫ w f². */
export function addMoments(space: DofMap, at: CellPoints, f: SampledField, load: ComplexArray): number {
  const [{ cell, basis, weights }, { size, values }, n] = [at, f, space.channels];
  const [weighted, moments] = [new Float64Array(basis.count * n), new Float64Array(basis.size * n)];
  let squared = 0;
  for (let q = 0; q < basis.count; q++) {
    for (let c = 0; c < n; c++) {
      const value = values[(values.length > size ? q * size : 0) + (c % size)];
      weighted[q * n + c] = weights[q] * value;
      squared += weights[q] * value * value;
    }
  }
  basis.integrate(0, weighted, n, moments, false);
  scatterRows(space, cell, f.imaginary ? load.im : load.re, n, moments, 0, n);
  return squared;
}
