import { dot } from "@kantor/base";
import type { Vector } from "@kantor/fem";
import { multiply, symmetricEigen } from "@kantor/linalg";

/** Real vectors as the columns of a block, [degree of freedom][vector]. */
export function toBlock(vectors: readonly Vector[]): Float64Array {
  const n = vectors.length;
  const block = new Float64Array(vectors[0].parts[0].length * n);
  vectors.forEach(({ parts: [x] }, j) => {
    for (let i = 0; i < x.length; i++) block[i * n + j] = x[i];
  });
  return block;
}

export function columnsOf(block: Float64Array, n: number): Vector[] {
  return Array.from({ length: n }, (_, j) => {
    const x = new Float64Array(block.length / n);
    for (let i = 0; i < x.length; i++) x[i] = block[i * n + j];
    return { parts: [x] };
  });
}

/** Aᵀ B, for blocks of n columns. */
export function overlaps(n: number, a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(n * n);
  multiply(n, n, a.length / n, a, b, product, { transposeA: true });
  return product;
}

/** A R or A Rᵀ, for A of n columns and R of n by n. */
export function times(n: number, a: Float64Array, r: Float64Array, transposeB = false): Float64Array {
  const product = new Float64Array(a.length);
  multiply(a.length / n, n, n, a, r, product, { transposeB });
  return product;
}

export const transposed = (n: number, a: Float64Array): Float64Array =>
  a.map((_, k) => a[(k % n) * n + Math.floor(k / n)]);

export const identity = (n: number): Float64Array => new Float64Array(n * n).map((_, k) => Number(k % (n + 1) === 0));

/** Replaces a matrix by its symmetric (1) or antisymmetric (-1) part. */
export function symmetrise(n: number, a: Float64Array, sign: 1 | -1): Float64Array {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const mean = (a[i * n + j] + sign * a[j * n + i]) / 2;
      a[j * n + i] = sign * mean;
      a[i * n + j] = mean;
    }
  }
  return a;
}

/** Rᵀ A R */
export const congruent = (n: number, a: Float64Array, r: Float64Array): Float64Array => overlaps(n, r, times(n, a, r));

/** R A Rᵀ, which is A in the basis of the rows of R. */
export const inBasis = (n: number, a: Float64Array, r: Float64Array): Float64Array => congruent(n, a, transposed(n, r));

/** The orthogonal matrix nearest to A; one of them, if A is singular. */
export function polarFactor(n: number, a: Float64Array): Float64Array {
  const { vectors: right } = symmetricEigen(n, overlaps(n, a, a));
  const left = times(n, right, a, true);
  // The images of the singular vectors are made orthonormal, the most trustworthy first.
  for (let i = n - 1, spare = 0; i >= 0;) {
    const row = left.subarray(i * n, (i + 1) * n);
    for (let pass = 0; pass < 2; pass++) {
      for (let other = (i + 1) * n; other < n * n; other += n) {
        const share = dot(row, left.subarray(other));
        for (let k = 0; k < n; k++) row[k] -= share * left[other + k];
      }
    }
    const length = Math.sqrt(dot(row, row));
    if (length > 1e-7) {
      for (let k = 0; k < n; k++) row[k] /= length;
      i--;
    } else row.fill(0)[spare++ % n] = 1;
  }
  return overlaps(n, left, right);
}

/** Σ factors[k] · stack[k], for arrays of one length stored one after another. */
export function combine(factors: Float64Array, stack: Float64Array): Float64Array {
  const sum = new Float64Array(stack.length / factors.length);
  multiply(1, sum.length, factors.length, factors, stack, sum);
  return sum;
}

export function toStack(arrays: readonly Float64Array[]): Float64Array {
  const stack = new Float64Array(arrays.length * arrays[0].length);
  arrays.forEach((array, k) => stack.set(array, k * array.length));
  return stack;
}
