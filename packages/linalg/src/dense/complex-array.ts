import type { Complex } from "@kantor/numerics";

/** Complex numbers, with their real and their imaginary parts in two arrays of one length, as in a `ComplexMatrix`. */
export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** An array of zeros. */
export const complexArray = (length: number): ComplexArray => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});

export const copyComplex = ({ re, im }: ComplexArray): ComplexArray => ({ re: re.slice(), im: im.slice() });

/** The two halves of a vector of a complex `LinearOperator`. They share its memory. */
export const splitComplex = (x: Float64Array): ComplexArray => ({
  re: x.subarray(0, x.length / 2),
  im: x.subarray(x.length / 2),
});

/** Multiplies an array by a number in place, and returns it. */
export function scaleComplex(array: ComplexArray, [a, b]: Complex): ComplexArray {
  const { re, im } = array;
  for (let k = 0; k < re.length; k++) {
    const x = re[k];
    re[k] = a * x - b * im[k];
    im[k] = a * im[k] + b * x;
  }
  return array;
}
