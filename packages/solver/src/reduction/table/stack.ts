import { multiply } from "@kantor/linalg";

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
