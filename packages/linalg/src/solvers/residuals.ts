// Error bounds for eigenpairs from a solver that is not trusted (Parlett 1998, chapters 10 and 11).
import { brief, ConvergenceError, dot, InputError } from "@kantor/base";
import { sensitivity } from "../eigen/shift-invert.ts";
import type { AnalysedPencil } from "../eigen/types.ts";
import { Factor, factorize } from "../factor/factorize.ts";
import type { Pencil } from "../operator/pencil.ts";
import { readVector } from "../sparse/product.ts";
import type { Eigenpairs } from "./eigensolver.ts";

/** An approximate eigenpair, as it was measured. */
export interface MeasuredPair {
  /** The Rayleigh quotient, and what the solver said. */
  readonly value: number;
  readonly claimed: number;
  readonly vector: Float64Array;
  /** A x − value·B x */
  readonly defect: Float64Array;
  /** First-order bound on the distance from `value` to an eigenvalue. */
  readonly residual: number;
  /** How far rounding may have moved `value`. */
  readonly noise: number;
  /** The distance from `value` to a point below the whole spectrum. */
  readonly height: number;
}

/** How far an inner product of two eigenvectors may be from 0 or 1. */
const ORTHONORMALITY = 1e-8;
/** The factor by which the search for a point below the spectrum lengthens its step. */
const GROWTH = 8;

/** |xᴴ y| */
export function overlap(x: Float64Array, y: Float64Array, complex: boolean): number {
  if (!complex) return Math.abs(dot(x, y));
  const n = x.length / 2;
  return Math.hypot(dot(x, y), dot(x.subarray(0, n), y.subarray(n)) - dot(x.subarray(n), y.subarray(0, n)));
}

/** A shift below the whole spectrum, where A − shift·B is positive definite, with its factors. */
function definiteShift(pencil: AnalysedPencil, values: number[]): { shift: number; factors: Factor } {
  const lowest = Math.min(...values);
  const first = Math.max(Math.max(...values) - lowest, 1e-3 * Math.abs(lowest)) || 1;
  for (let step = first; Number.isFinite(step); step *= GROWTH) {
    const { negative, singular } = factorize(pencil.analysis, pencil.shifted(lowest - step), { keep: false });
    if (negative > 0 || singular) continue;
    // A second step keeps the shift well away from the lowest eigenvalue, which would inflate the bounds.
    const shift = lowest - 2 * step;
    return { shift, factors: factorize(pencil.analysis, pencil.shifted(shift)) };
  }
  throw new InputError("The mass must be positive definite, but no shift makes the pencil definite.");
}

/**
 * Checks the form and the orthonormality of `count` pairs, and measures them; they come back in ascending order.
 * Residuals are taken in the norm of (A − σB)⁻¹ with σ below the spectrum. Unlike that of B⁻¹, it does not magnify
 * round-off in tiny cells.
 */
export function measurePairs(
  pencil: Pencil,
  analysed: AnalysedPencil,
  found: Eigenpairs,
  count: number,
): MeasuredPair[] {
  const { size, complex } = pencil.stiffness;
  const claims = readVector(found?.values, count, false, "The eigensolver's list of values");
  if (found.vectors?.length !== count)
    throw new InputError(`The eigensolver must give ${count} vectors, but it gave ${found.vectors?.length ?? "none"}.`);
  const vectors = found.vectors.map((x, k) => readVector(x, size, complex, `The eigensolver's vector ${k}`));
  const pairs = vectors.map((vector, k) => {
    const weighted = new Float64Array(vector.length);
    for (let at = 0; at < vector.length; at += size)
      weighted.set(pencil.mass.apply(vector.subarray(at, at + size)), at);
    for (let j = 0; j <= k; j++) {
      const product = overlap(vectors[j], weighted, complex);
      if (Math.abs(product - Number(j === k)) <= ORTHONORMALITY) continue;
      throw new ConvergenceError(
        `The eigensolver's vectors must be orthonormal in the mass matrix, but the product of vectors ${j} and ${k} is ${product}.`,
      );
    }
    const image = pencil.stiffness.apply(vector);
    const value = dot(vector, image) / dot(vector, weighted);
    if (!Number.isFinite(value)) throw new ConvergenceError(`The Rayleigh quotient of vector ${k} is ${brief(value)}.`);
    return { value, claimed: claims[k], vector, defect: image.map((entry, i) => entry - value * weighted[i]) };
  });
  pairs.sort((a, b) => a.value - b.value);
  const values = pairs.map(({ value }) => value);
  const { shift, factors } = definiteShift(analysed, values);
  return pairs.map((pair) => {
    const { value, vector, defect } = pair;
    const solved = defect.slice();
    factors.solve(solved.subarray(0, size), 1, complex ? solved.subarray(size) : undefined);
    const height = value - shift;
    const noise = Number.EPSILON * (2 * sensitivity(factors.weights, vector) + (8 + Math.sqrt(size)) * Math.abs(value));
    return { ...pair, height, noise, residual: Math.sqrt(Math.abs(dot(defect, solved)) * height) };
  });
}
