/* ∫ dΩ V(k′, q) T(q) as a matrix on the values of T, for a force V = Σ u_c(k′, q, cos γ) w_c. */
import { multiply } from "@kantor/linalg/public";
import { barycentricFactors, gaussLegendre, type BarycentricGrid } from "@kantor/numerics/public";
import type { Directions, SymmetrySector } from "./directions.ts";

/** A force between the momenta of a list. */
export interface SampledForce {
  /** For each operator w_c, the sign that u_c takes when the two momenta are swapped. */
  readonly signs: readonly number[];
  /** Writes the u_c from momentum number `column` to number `row`. */
  sample(row: number, column: number, cosine: number, target: Float64Array): void;
}

/** The u_c from momentum number `column` to number `row`, in a new array. */
export function valuesOf(force: SampledForce, row: number, column: number, cosine: number): Float64Array {
  const values = new Float64Array(force.signs.length);
  force.sample(row, column, cosine, values);
  return values;
}

/** ∫ u_c ℓ(cos γ) d cos γ for the interpolating polynomial ℓ of each ring, as [row][column][c][ring], by `samples` Gauss points in γ. */
export function forceMoments(
  force: SampledForce,
  momenta: number,
  rings: BarycentricGrid,
  samples: number,
): Float64Array {
  const { signs } = force;
  const [operators, count] = [signs.length, rings.points.length];
  const { points, weights } = gaussLegendre(samples);
  const cosines = points.map((t) => Math.cos(Math.PI * t));
  const rule = new Float64Array(samples * count);
  cosines.forEach((cosine, s) => {
    const weight = Math.PI * weights[s] * Math.sin(Math.PI * points[s]);
    barycentricFactors(rings, cosine).forEach((factor, m) => (rule[s * count + m] = weight * factor));
  });
  const each = operators * count;
  const moments = new Float64Array(momenta * momenta * each);
  const [values, own] = [new Float64Array(momenta * operators * samples), new Float64Array(operators)];
  for (let row = 0; row < momenta; row++) {
    for (let column = 0; column <= row; column++) {
      for (let s = 0; s < samples; s++) {
        force.sample(row, column, cosines[s], own);
        for (let c = 0; c < operators; c++) values[(column * operators + c) * samples + s] = own[c];
      }
    }
    const found = moments.subarray(row * momenta * each);
    multiply((row + 1) * operators, count, samples, values, rule, found);
    for (let column = 0; column < row; column++) {
      const mirror = (column * momenta + row) * each;
      for (let at = 0; at < each; at++)
        moments[mirror + at] = signs[Math.floor(at / count)] * found[column * each + at];
    }
  }
  return moments;
}

/**
 * The square matrix whose rows and columns are [momentum][function][cosine], with `width` of the last two. It is a sum
 * of terms, each with its own moments and integrals.
 */
export function kernelMatrix(moments: readonly Float64Array[], integrals: Float64Array[], width: number): Float64Array {
  const each = integrals[0].length / width ** 2;
  const momenta = Math.sqrt(moments[0].length / each);
  const size = momenta * width;
  const [matrix, blocks] = [new Float64Array(size * size), new Float64Array(size * width)];
  for (let row = 0; row < momenta; row++) {
    integrals.forEach((own, t) =>
      multiply(momenta, width ** 2, each, moments[t].subarray(row * momenta * each), own, blocks, {
        accumulate: t > 0,
      }),
    );
    for (let column = 0, from = 0; column < momenta; column++) {
      for (let i = 0; i < width; i++) {
        const to = (row * width + i) * size + column * width;
        for (let j = 0; j < width; j++) matrix[to + j] = blocks[from++];
      }
    }
  }
  return matrix;
}

/** The product of `kernelMatrix` with a complex vector, all real parts first, without the matrix. */
export function kernelProduct(
  moments: Float64Array,
  ringIntegrals: Float64Array,
  width: number,
): (values: Float64Array) => Float64Array {
  const each = ringIntegrals.length / width ** 2;
  const momenta = Math.sqrt(moments.length / each);
  const averages = new Float64Array(momenta * each * width);
  return (values) => {
    const result = new Float64Array(values.length);
    for (const start of [0, momenta * width]) {
      multiply(momenta, each * width, width, values.subarray(start), ringIntegrals, averages, { transposeB: true });
      multiply(momenta, width, momenta * each, moments, averages, result.subarray(start));
    }
    return result;
  };
}

/** The sector's part of V from momentum number `beam` along z, as [momentum][α][cosine]. */
export function drivingTerm(
  force: SampledForce,
  momenta: number,
  beam: number,
  { cosines, half }: Directions,
  { parities, sources }: SymmetrySector,
): Float64Array {
  const count = parities.length;
  const [term, own] = [new Float64Array(momenta * count * half), new Float64Array(force.signs.length)];
  cosines.forEach((x, i) => {
    for (const side of [1, -1]) {
      const parts = sources(side * x);
      for (let row = 0; row < momenta; row++) {
        force.sample(row, beam, side * x, own);
        for (let at = 0; at < parts.length; at++) {
          const alpha = at % count;
          const share = side > 0 ? 0.5 : 0.5 * parities[alpha];
          term[(row * count + alpha) * half + i] += share * own[(at - alpha) / count] * parts[at];
        }
      }
    }
  });
  return term;
}
