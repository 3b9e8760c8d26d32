import { ConvergenceError } from "@kantor/base";
import { polar, times, type Complex } from "../complex/scalar.ts";
/** An upper Hessenberg matrix by columns. Column j holds its real parts, then its imaginary parts, from row 0 on. */
export type HessenbergColumns = readonly Float64Array[];

/** The eigenvalue of [[a, b], [c, d]] that is nearer to d, given p = b c. */
function wilkinsonShift([aRe, aIm]: Complex, [pRe, pIm]: Complex, [dRe, dIm]: Complex): Complex {
  const [x, y] = [(aRe - dRe) / 2, (aIm - dIm) / 2];
  const [re, im] = [x * x - y * y + pRe, 2 * x * y + pIm];
  const [rootRe, rootIm] = polar(Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2);
  const sign = x * rootRe + y * rootIm < 0 ? -1 : 1;
  return [dRe + x - sign * rootRe, dIm + y - sign * rootIm];
}

/** One shifted QR step on rows and columns `low` to `high`, by plane rotations. */
function sweep(n: number, re: Float64Array, im: Float64Array, low: number, high: number, shift: Complex): void {
  const rotations = new Float64Array(4 * n);
  const move = (sign: number): void => {
    for (let k = low; k <= high; k++) {
      re[k * n + k] += sign * shift[0];
      im[k * n + k] += sign * shift[1];
    }
  };
  // (x, y) becomes (c x + s y, conj(c) y - conj(s) x), with c and s conjugated if `sign` is -1.
  const rotate = (k: number, sign: number, first: number, count: number, step: number, apart: number): void => {
    const cRe = rotations[4 * k];
    const cIm = sign * rotations[4 * k + 1];
    const sRe = rotations[4 * k + 2];
    const sIm = sign * rotations[4 * k + 3];
    for (let x = first, end = first + count * step; x < end; x += step) {
      const xRe = re[x];
      const xIm = im[x];
      const yRe = re[x + apart];
      const yIm = im[x + apart];
      re[x] = cRe * xRe - cIm * xIm + sRe * yRe - sIm * yIm;
      im[x] = cRe * xIm + cIm * xRe + sRe * yIm + sIm * yRe;
      re[x + apart] = cRe * yRe + cIm * yIm - sRe * xRe - sIm * xIm;
      im[x + apart] = cRe * yIm - cIm * yRe - sRe * xIm + sIm * xRe;
    }
  };
  move(-1);
  for (let k = low; k < high; k++) {
    const at = k * n + k;
    const size = Math.sqrt(re[at] ** 2 + im[at] ** 2 + re[at + n] ** 2 + im[at + n] ** 2);
    rotations[4 * k] = size > 0 ? re[at] / size : 1;
    rotations[4 * k + 1] = im[at] / size || 0;
    rotations[4 * k + 2] = re[at + n] / size || 0;
    rotations[4 * k + 3] = im[at + n] / size || 0;
    rotate(k, -1, at, high - k + 1, 1, n);
  }
  for (let k = low; k < high; k++) rotate(k, 1, low * n + k, k + 2 - low, n, 1);
  move(1);
}

/** The eigenvalues of the square part of a Hessenberg matrix, the largest first. */
export function hessenbergValues(columns: HessenbergColumns): Complex[] {
  const n = columns.length;
  const [re, im] = [new Float64Array(n * n), new Float64Array(n * n)];
  columns.forEach((column, j) => {
    for (let i = 0; i < Math.min(n, j + 2); i++) {
      re[i * n + j] = column[i];
      im[i * n + j] = column[column.length / 2 + i];
    }
  });
  const entry = (i: number, j: number): Complex => [re[i * n + j], im[i * n + j]];
  const size = (i: number, j: number): number => Math.abs(re[i * n + j]) + Math.abs(im[i * n + j]);
  const values: Complex[] = [];
  for (let high = n - 1, steps = 0; high >= 0;) {
    let low = high;
    while (low > 0 && size(low, low - 1) > Number.EPSILON * (size(low, low) + size(low - 1, low - 1))) low--;
    if (low === high) {
      values.push(entry(high, high--));
      steps = 0;
      continue;
    }
    if (++steps > 200) throw new ConvergenceError("The QR iteration for complex eigenvalues did not converge.");
    const [b, c, d] = [entry(high - 1, high), entry(high, high - 1), entry(high, high)];
    // Every tenth shift is arbitrary, to break a cycle.
    const shift: Complex =
      steps % 10 ? wilkinsonShift(entry(high - 1, high - 1), times(b, c), d) : [d[0] + size(high, high - 1), d[1]];
    sweep(n, re, im, low, high, shift);
  }
  return values.sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
}
