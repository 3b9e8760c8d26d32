import { range } from "@kantor/base/public";
import { multiply } from "@kantor/linalg/public";
import { jacobiMatrixFactor } from "@kantor/numerics/public";
import { orthonormaliseAgainst, product } from "../../dense.ts";

/**
 * How the potential harmonics K = 0, 1, ... are gathered into channels. Past the first few, the coefficient of a
 * harmonic is √(1 + F_K) times a smooth function of K, so a few polynomials in log K stand for hundreds of them.
 */
export interface Truncation {
  /** Harmonics with a channel each. */
  readonly single: number;
  /** Channels for the rest. */
  readonly shared: number;
  /** Harmonics in all. */
  readonly harmonics: number;
}

/** Orthonormal channels in the space of the harmonics. Matrices are row-major. */
export interface HarmonicChannels {
  readonly size: number;
  /** (ℒ + 2K)(ℒ + 2K + 1) */
  readonly barrier: Float64Array;
  /** 1 + F */
  readonly symmetrizer: Float64Array;
  /** The highest frequency of the channels in θ, where the pair's distance is r sin θ. */
  readonly frequency: number;
  /** √(1 + F) times each channel, times the root of the weight in θ, but for a common factor: [angle][channel]. */
  tabulate(angles: Float64Array): Float64Array;
}

/** Writes `first` times the orthonormal Jacobi polynomials at t = sin²θ, each with the sign that it has at t = 0. */
function polynomials(l: Float64Array, t: number, first: number, target: Float64Array): Float64Array {
  for (let k = 0, p = first, q = 0; k < target.length; k++) {
    target[k] = k % 2 ? -p : p;
    q = (p - l[2 * k] * q) / l[2 * k + 1];
    p = (t * q - l[2 * k + 1] * p) / l[2 * k + 2];
  }
  return target;
}

/** 1 + F_K = 1 + (A - 2) [2 P_K(-1/2) + (A - 3)/2 P_K(-1)] / P_K(1). */
function symmetrizerValues(bosons: number, l: Float64Array, harmonics: number): Float64Array {
  const places = [1 / 4, 0, 1];
  let [p, q] = [places.map(() => 1), places.map(() => 0)];
  return new Float64Array(harmonics).map((_, k) => {
    const value = 1 + (bosons - 2) * (2 * p[0] + ((bosons - 3) / 2) * p[1]);
    q = q.map((before, i) => (p[i] - l[2 * k] * before) / l[2 * k + 1]);
    p = p.map((before, i) => (places[i] * q[i] - l[2 * k + 1] * before) / l[2 * k + 2]);
    [p, q] = [p, q].map((list) => list.map((entry) => entry / p[2]));
    return k === 1 ? 0 : Math.max(0, value);
  });
}

/** Coefficients as [channel][K]. K = 1 is the motion of the centre of mass, and has no channel. */
function gather({ single, shared, harmonics }: Truncation, roots: Float64Array): Float64Array {
  const rows = new Float64Array((single - 1 + shared) * harmonics);
  const row = (m: number): Float64Array => rows.subarray(m * harmonics, (m + 1) * harmonics);
  for (let m = 0; m < single - 1; m++) row(m)[m && m + 1] = 1;
  for (let m = single - 1; m < single - 1 + shared; m++) {
    const [next, last] = [row(m), row(m - 1)];
    for (let k = single; k < harmonics; k++) next[k] = m < single ? roots[k] / k ** 2 : last[k] * Math.log(k / single);
    orthonormaliseAgainst(
      range(m)
        .slice(single - 1)
        .map(row),
      next,
    );
  }
  return rows;
}

/** For three or more bosons. The weight is (1 - t)^α √t dt, with α = (3A - 8)/2. */
export function channelsOf(bosons: number, truncation: Truncation): HarmonicChannels {
  const { single, shared, harmonics } = truncation;
  const [alpha, orbital, size] = [(3 * bosons - 8) / 2, (3 * bosons - 6) / 2, single - 1 + shared];
  const l = jacobiMatrixFactor(harmonics, alpha, 1 / 2);
  const roots = symmetrizerValues(bosons, l, harmonics).map(Math.sqrt);
  const rows = gather(truncation, roots);
  const scaledBy = (factor: (k: number) => number): Float64Array => rows.map((c, at) => c * factor(at % harmonics));
  const inChannels = (diagonal: (k: number) => number): Float64Array =>
    product(size, size, harmonics, rows, scaledBy(diagonal), { transposeB: true });
  const rooted = scaledBy((k) => roots[k]);
  return {
    size,
    barrier: inChannels((k) => (orbital + 2 * k) * (orbital + 2 * k + 1)),
    symmetrizer: inChannels((k) => roots[k] ** 2),
    frequency: 2 * harmonics + alpha,
    tabulate(angles) {
      const BLOCK = 64;
      const [table, block] = [new Float64Array(angles.length * size), new Float64Array(BLOCK * harmonics)];
      for (let from = 0; from < angles.length; from += BLOCK) {
        const some = angles.subarray(from, from + BLOCK);
        some.forEach((theta, i) => {
          const [sine, cosine] = [Math.sin(theta), Math.abs(Math.cos(theta))];
          const root = sine * cosine ** (alpha + 1 / 2);
          polynomials(l, sine * sine, root < 1e-290 ? 0 : root, block.subarray(i * harmonics, (i + 1) * harmonics));
        });
        multiply(some.length, size, harmonics, block, rooted, table.subarray(from * size), { transposeB: true });
      }
      return table;
    },
  };
}
