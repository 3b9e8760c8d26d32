import { systemMatrices, type DofMap } from "@kantor/fem";
import type { Discrete } from "../equation/discretise.ts";

/** The matrices of all cells, one after another. */
export interface Matrix {
  readonly real?: Float64Array;
  readonly imaginary?: Float64Array;
  /** Equal to its transpose. */
  readonly symmetric: boolean;
}

/** A linear combination of matrices, by their factors, none of which is 0. */
export type Sum = ReadonlyMap<Matrix, number>;

/** The real and the imaginary parts of the unknowns. */
export type State = readonly [Float64Array, Float64Array];

export const copyState = (u: State): State => [u[0].slice(), u[1].slice()];

export const single = (matrix: Matrix | undefined): Sum => new Map(matrix ? [[matrix, 1]] : []);

export function combine(...terms: (readonly [number, Sum])[]): Sum {
  const total = new Map<Matrix, number>();
  for (const [scale, sum] of terms)
    for (const [matrix, factor] of sum) total.set(matrix, (total.get(matrix) ?? 0) + scale * factor);
  for (const [matrix, factor] of total) if (factor === 0) total.delete(matrix);
  return total;
}

export const sameSum = (a: Sum, b: Sum): boolean =>
  a.size === b.size && [...a].every(([matrix, factor]) => b.get(matrix) === factor);

/** Where each cell's matrix begins, and last the length of all. */
export function cellOffsets({ cliqueStarts, channels }: DofMap): Float64Array {
  const offsets = new Float64Array(cliqueStarts.length);
  for (let c = 1; c < offsets.length; c++)
    offsets[c] = offsets[c - 1] + ((cliqueStarts[c] - cliqueStarts[c - 1]) * channels) ** 2;
  return offsets;
}

/** The matrix of the operator's form, or that of its weight. */
export function assemble(discrete: Discrete, offsets: Float64Array, mass = false): Matrix {
  const { fill, complex } = mass ? systemMatrices(discrete, 0, 1) : systemMatrices(discrete, 1, 0);
  const real = new Float64Array(offsets.at(-1)!);
  const imaginary = complex ? new Float64Array(real.length) : undefined;
  for (let c = 0; c + 1 < offsets.length; c++)
    fill(c, real.subarray(offsets[c], offsets[c + 1]), imaginary?.subarray(offsets[c], offsets[c + 1]));
  return imaginary?.some((value) => value !== 0) ? { real, imaginary, symmetric: false } : { real, symmetric: true };
}

function sameEntries(a: Float64Array | undefined, b: Float64Array | undefined): boolean {
  if (!a || !b) return a === b;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

export const sameMatrix = (a: Matrix, b: Matrix): boolean =>
  sameEntries(a.real, b.real) && sameEntries(a.imaginary, b.imaginary);

/** Re u†M u for a Hermitian M, and the root of the sum of its squared terms, which measures the round-off. */
export function quadraticForm(
  indices: Int32Array,
  starts: Int32Array,
  { real, imaginary }: Matrix,
  [re, im]: State,
): [number, number] {
  let [total, squares] = [0, 0];
  for (let c = 0, k = 0; real && c + 1 < starts.length; c++) {
    for (let i = starts[c]; i < starts[c + 1]; i++) {
      const [a, b] = [re[indices[i]], im[indices[i]]];
      let row = 0;
      for (let j = starts[c]; j < starts[c + 1]; j++, k++) {
        const term = real[k] * (a * re[indices[j]] + b * im[indices[j]]);
        row += imaginary ? term - imaginary[k] * (a * im[indices[j]] - b * re[indices[j]]) : term;
        squares += term * term;
      }
      total += row;
    }
  }
  return [total, Math.sqrt(squares)];
}
