import { solveDense } from "@kantor/linalg/public";
import { coulombWaves, sphericalBessel } from "@kantor/numerics/public";
import type { LocalPotential } from "../../potential/types.ts";
import type { Wave } from "../wave.ts";

/** A quadrature point with the functions that do not vanish there. */
export interface BasisPoint {
  readonly r: number;
  readonly weight: number;
  /** The index of the first of the short-range functions χ. Those outside 0 to size - 1 are left out. */
  readonly first: number;
  readonly values: ArrayLike<number>;
  readonly slopes: ArrayLike<number>;
  /** The switch g, which goes from 0 at the origin to 1 far out, with its first two derivatives. */
  readonly cutoff: readonly [number, number, number];
}

/**
 * M[a][b] = <a|H - E|b> over S, g C and g S, with the `size` functions χ eliminated. S and C are the free waves that tend to
 * the sine and the cosine, so that M[0][1] - M[1][0] = k.
 */
export function kohnMatrix(wave: Wave, size: number, points: Iterable<BasisPoint>): number[][] {
  const { k, l, kinetic } = wave;
  const { at } = wave.potential as LocalPotential;
  const [inner, mixed, outer] = [size * size, 3 * size, 9].map((length) => new Float64Array(length));
  for (const { r, weight, first, values, slopes, cutoff } of points) {
    const v = at(r) / kinetic;
    const [g, slope, bend] = cutoff;
    const free = [k * r * sphericalBessel(l, k * r), 0, 0];
    const residuals = [v * free[0], 0, 0];
    if (g > 0) {
      const { regular, irregular, regularSlope, irregularSlope } = coulombWaves(l, 0, k * r);
      [free[1], free[2]] = [g * irregular, g * regular];
      residuals[1] = (v * g - bend) * irregular - 2 * slope * k * irregularSlope;
      residuals[2] = (v * g - bend) * regular - 2 * slope * k * regularSlope;
    }
    for (let a = 0; a < 9; a++) outer[a] += weight * free[Math.floor(a / 3)] * residuals[a % 3];
    const barrier = v + (l * (l + 1)) / (r * r) - k * k;
    const [from, to] = [Math.max(0, -first), Math.min(values.length, size - first)];
    for (let i = from; i < to; i++) {
      for (let b = 0; b < 3; b++) mixed[3 * (first + i) + b] += weight * values[i] * residuals[b];
      for (let j = from; j < to; j++)
        inner[(first + i) * size + first + j] += weight * (slopes[i] * slopes[j] + barrier * values[i] * values[j]);
    }
  }
  const solved = solveDense(size, inner, mixed, 3);
  for (let i = 0; i < size; i++)
    for (let a = 0; a < 9; a++) outer[a] -= mixed[3 * i + Math.floor(a / 3)] * solved[3 * i + (a % 3)];
  return [0, 3, 6].map((row) => Array.from(outer.subarray(row, row + 3)));
}
