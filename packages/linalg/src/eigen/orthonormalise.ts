import { InputError } from "@kantor/base";
import { addInto, hermitianEigen, modulus, product, rescale, zeros, type Dense } from "../dense/small.ts";
import { SET, SUBTRACT } from "../kernels/workspace.ts";
import { combine, innerProducts } from "../tall/products.ts";
import type { ShiftInvert } from "./shift-invert.ts";

export interface Orthonormalised {
  /** The block was `against`·overlaps + (the new block)·factor. */
  overlaps: Dense;
  factor: Dense;
}

const MOST_PASSES = 10;
/** A pass is repeated if the least singular value of the scaled block was under this, or its overlap over the other. */
const [LEAST_SINGULAR_VALUE, MOST_OVERLAP] = [0.03, 1e-8];
/** An overlap under this changes B times the block too little to compute that again. */
const NEGLIGIBLE_OVERLAP = 1e-13;

/**
 * Makes a block B-orthonormal and B-orthogonal to `against`, and sets `massBlock` to B times it, by the inverse root
 * of its Gram matrix, which moves the columns least (Löwdin 1950). A dependent column turns into a new direction; if there is none to be
 * had in this precision, the result is undefined.
 */
export function orthonormalise(
  operator: ShiftInvert,
  block: Dense,
  massBlock: Dense,
  against: Float64Array[],
): Orthonormalised | undefined {
  const { columns: width, complex } = block;
  let factor = zeros(width, width, complex);
  let firstOverlaps: Dense | undefined;
  for (let j = 0; j < width; j++) factor.data[j * width + j] = 1;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    operator.mass(block, massBlock);
    const gram = innerProducts(block, massBlock);
    const norms: number[] = [];
    for (let j = 0; j < width; j++) norms.push(Math.sqrt(gram.data[j * width + j]));
    if (!norms.every(Number.isFinite))
      throw new InputError("The mass matrix is not finite and positive definite. Check that the weight is positive.");
    if (norms.includes(0)) {
      norms.forEach((norm, j) => norm === 0 && operator.randomise(block, j, -0.5));
      rescale(factor, (i) => (norms[i] === 0 ? 0 : 1));
      firstOverlaps ??= zeros(against.length, width, complex);
      continue;
    }
    const overlaps = innerProducts(against, massBlock);
    firstOverlaps ??= overlaps;
    combine(against, overlaps, block, SUBTRACT);
    let overlap = 0;
    for (let j = 0; j < width; j++)
      for (let i = 0; i < against.length; i++) overlap = Math.max(overlap, modulus(overlaps, i, j) / norms[j]);

    const { values, vectors } = hermitianEigen(rescale(gram, (i, j) => 1 / norms[i] / norms[j]));
    const roots = Array.from(values, (value) => Math.sqrt(Math.max(value, 1e-15)));
    // The root of the Gram matrix, or its inverse, as V diag(weights) Vᴴ.
    const spectral = (weight: (i: number) => number): Dense =>
      product(vectors, rescale(addInto(zeros(width, width, complex), 0, 0, vectors, true), weight));
    const [root, inverseRoot] = [spectral((i) => roots[i]), spectral((i) => 1 / roots[i])];
    const step = rescale(root, (_, j) => norms[j]);
    const inverse = rescale(inverseRoot, (i) => 1 / norms[i]);
    factor = product(step, factor);
    combine(block, inverse, block, SET);
    if (roots[0] < LEAST_SINGULAR_VALUE || overlap > MOST_OVERLAP * roots[0]) continue;
    if (overlap > NEGLIGIBLE_OVERLAP * roots[0]) operator.mass(block, massBlock);
    else combine(massBlock, inverse, massBlock, SET);
    return { overlaps: firstOverlaps, factor };
  }
  return undefined;
}
