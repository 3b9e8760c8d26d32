// Defect correction, or iterative refinement (Wilkinson 1963), around a solver that is not trusted.
import { brief, ConvergenceError, largest, seededRandom } from "@kantor/base";
import { vectorLength, type LinearMap, type LinearOperator } from "../operator/operator.ts";
import { readVector } from "../sparse/product.ts";

/** A backward error that no further step can improve. */
const ROUND_OFF = 4 * Number.EPSILON;
/** The backward error that is accepted once the steps gain no more. Long rows round worse than short ones. */
const ACCEPTED = 1e-13;
/** A huge vector in the null space has a small backward error too, so the residual itself must fall to this share. */
const LEAST_REDUCTION = 0.01;
/** Steps in a row that may fail to halve the backward error. */
const PATIENCE = 8;
/** Random vectors from which the sizes of the rows are estimated. */
const SAMPLES = 4;

/** About |A| |x|, from products with x times random factors, as the entries may not be known. */
function absoluteProduct(apply: LinearMap, x: Float64Array): Float64Array {
  const random = seededRandom(1);
  const sizes = new Float64Array(x.length);
  for (let sample = 0; sample < SAMPLES; sample++) {
    const product = apply(x.map((entry) => entry * (4 * random() - 2)));
    for (let i = 0; i < x.length; i++) sizes[i] = Math.max(sizes[i], Math.abs(product[i]));
  }
  return sizes;
}

/** The largest |xᵢ| / scaleᵢ, in which 0 / 0 is 0. */
const scaledNorm = (x: Float64Array, scales: Float64Array): number =>
  largest(x.map((entry, i) => (entry === 0 ? 0 : entry / scales[i])));

/** A solver with a backward error near round-off, from an approximate one. It throws if it cannot get there. */
export function withDefectCorrection(operator: LinearOperator, approximate: LinearMap): LinearMap {
  const { size, complex } = operator;
  const apply: LinearMap = (x) => readVector(operator.apply(x.slice()), size, complex, "The operator's product");
  const rowSizes = absoluteProduct(apply, new Float64Array(vectorLength(operator)).fill(1));

  /** The worse of two measures: one that no scaling of the rows can hide an error from, and one for the columns. */
  const backwardError = (x: Float64Array, right: Float64Array, residual: Float64Array): number => {
    const height = largest(x);
    const rowScales = rowSizes.map((row, i) => row * height + Math.abs(right[i]));
    const overall = largest(residual) / (largest(absoluteProduct(apply, x)) + largest(right));
    return Math.max(scaledNorm(residual, rowScales), overall);
  };

  return (right) => {
    const x = new Float64Array(right.length);
    let residual = right;
    let error = largest(right) === 0 ? 0 : 1;
    let calls = 0;
    for (let best = error, stalled = 0; error > ROUND_OFF && stalled < (error > ACCEPTED ? PATIENCE : 1); calls++) {
      // The solver sees a right-hand side of size 1, in case its tolerance is absolute.
      const scale = largest(residual);
      const step = approximate(residual.map((entry) => entry / scale));
      readVector(step, size, complex, "The linear solver's answer").forEach((entry, i) => (x[i] += scale * entry));
      residual = apply(x).map((entry, i) => right[i] - entry);
      error = backwardError(x, right, residual);
      if (error <= best / 2) [best, stalled] = [error, 0];
      else stalled++;
    }
    const reduced = scaledNorm(residual, rowSizes) <= LEAST_REDUCTION * scaledNorm(right, rowSizes);
    if (error <= ACCEPTED && reduced) return x;
    throw new ConvergenceError(
      `The linear solver does not converge: after ${calls} call${calls > 1 ? "s" : ""} on ${size} unknowns, the residual is ` +
        `${brief(largest(residual) / largest(right))} times the right-hand side. The matrix may be singular, or the ` +
        "solver may need more steps, a preconditioner or another kind of matrix.",
    );
  };
}
