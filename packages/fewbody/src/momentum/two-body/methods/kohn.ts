import { range } from "@kantor/base/public";
import { solveDense } from "@kantor/linalg/public";
import { complex, coulombWaves, legendreP, sphericalBessel, type Complex } from "@kantor/numerics/public";
import type { LocalPotential } from "../../potential/types.ts";
import { cellEdges, cellRule } from "../basis/elements.ts";
import { MOST_UNKNOWNS } from "../equation/mesh.ts";
import { cutRadius, fromT, type Estimate, type Method, type Wave } from "../wave.ts";

/** A quadrature point with the functions that do not vanish there. */
interface BasisPoint {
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

/** The phase from the matrix of `kohnMatrix` (Adhikari 1998). */
export type Principle = (M: number[][], k: number) => Estimate;

/**
 * A principle divides by one diagonal element of M. At a true pole of tan δ or cot δ, the other element of its row is ±k.
 * At a false pole, the whole row vanishes.
 */
function unlessFalsePole(other: number, divisor: number, k: number, phase: number): Estimate {
  if (Math.hypot(other, divisor) > 0.05 * k) return { phase };
  return { phase: NaN, note: "A basis that lay near a false pole of the principle was left out." };
}

export const kohn: Principle = ([[m00], [m10, m11]], k) =>
  unlessFalsePole(m10, m11, k, Math.atan(((m10 * m10) / m11 - m00) / k));

export const inverseKohn: Principle = ([[m00, m01], [, m11]], k) =>
  unlessFalsePole(m01, m00, k, Math.atan((k * m00) / (m11 * m00 - m01 * m01)));

/** The root of <u|H - E|u> = 0. A basis for which it is complex gives NaN. */
export const hulthen: Principle = ([[m00, m01], [m10, m11]]) => {
  const b = m01 + m10;
  const root = Math.sqrt(b * b - 4 * m00 * m11);
  return { phase: Math.atan(b > 0 ? (-2 * m00) / (root + b) : (root - b) / (2 * m11)) };
};

/** With the outgoing wave g (C + iS) in place of g C, there are no false poles at real energies. */
export function complexKohnT(M: number[][], k: number): Complex {
  const mixed: Complex = [M[1][0], M[2][0]];
  const loop = complex.over(complex.times(mixed, mixed), [M[1][1] - M[2][2], M[1][2] + M[2][1]]);
  return complex.scaled(complex.minus([M[0][0], 0], loop), 1 / (k * k));
}

export const complexKohn: Principle = (M, k) => fromT(k, complexKohnT(M, k));

/** Continuous piecewise polynomials. The switch rises across the last cell. */
function* piecewiseBasis({ potential, k }: Wave, edges: readonly number[], degree: number): Generator<BasisPoint> {
  for (let cell = 0; cell + 1 < edges.length; cell++) {
    const [from, h] = [edges[cell], edges[cell + 1] - edges[cell]];
    const { points, weights } = cellRule(potential as LocalPotential, from, edges[cell + 1], degree, k);
    for (const [j, r] of points.entries()) {
      const t = (r - from) / h;
      const p = range(degree + 1).map((n) => legendreP(n, 2 * t - 1));
      yield {
        r,
        weight: weights[j],
        first: cell * degree - 1,
        values: p.map((_, n) => (n === 0 ? 1 - t : n === degree ? t : (p[n + 1] - p[n - 1]) / (4 * n + 2))),
        slopes: p.map((value, n) => (n === 0 ? -1 : n === degree ? 1 : value) / h),
        cutoff:
          cell + 2 < edges.length ? [0, 0, 0] : [t * t * (3 - 2 * t), (6 * t * (1 - t)) / h, (6 - 12 * t) / (h * h)],
      };
    }
  }
}

/** A principle on a basis whose degree grows. Its end moves with the level, and the false poles move with it. */
export const variational =
  (principle: Principle): Method =>
  (wave, level) => {
    const { k, l } = wave;
    const { radius, error } = cutRadius(wave, level);
    const edges = cellEdges(wave, radius, level);
    edges.push(edges.at(-1)! + Math.min(radius / (l + 2), 2 / k) * (0.4 + ((0.618 * level) % 1)));
    const degree = 5 + 2 * level;
    const unknowns = (edges.length - 1) * degree;
    if (unknowns > MOST_UNKNOWNS || degree > 40) return undefined;
    return {
      unknowns,
      bytes: 20 * unknowns ** 2,
      estimate() {
        // So deep under the barrier, the phase is below 1e-190.
        if (coulombWaves(l, 0, k * radius).exponent !== 0) return { phase: 0, error };
        const estimate = principle(kohnMatrix(wave, unknowns - 1, piecewiseBasis(wave, edges, degree)), k);
        return { ...estimate, error: error + (estimate.error ?? 0) };
      },
    };
  };
