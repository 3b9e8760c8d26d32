import { complexMatrix, solveDense, type ComplexMatrix } from "@kantor/linalg/public";

/** Weights of G₀. Points beyond their end have weight 0: the solution is only evaluated there. */
export interface Weights {
  readonly real: Float64Array;
  readonly imaginary?: Float64Array;
}

/** The given columns of t = V + V G₀ t, for a square V. Real weights give a real t. */
export function solveT(
  potential: Float64Array,
  { real, imaginary }: Weights,
  columns: readonly number[],
): ComplexMatrix {
  const n = Math.round(Math.sqrt(potential.length));
  const right = complexMatrix(n, columns.length);
  const kernel = (weights: Float64Array, diagonal: number): Float64Array => {
    const matrix = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < weights.length; j++) matrix[i * n + j] = -potential[i * n + j] * weights[j];
      matrix[i * n + i] += diagonal;
    }
    return matrix;
  };
  for (let i = 0; i < n; i++) columns.forEach((j, c) => (right.re[i * columns.length + c] = potential[i * n + j]));
  if (!imaginary?.some((weight) => weight !== 0))
    return { ...right, re: solveDense(n, kernel(real, 1), right.re, columns.length) };
  return solveDense({ rows: n, columns: n, re: kernel(real, 1), im: kernel(imaginary, 0) }, right);
}

/** |ψ|ᵀ |V| |ψ|, where ψ = 1 + G₀ t: by how much a relative error in V can move the diagonal element of column c of t. */
export function sensitivity(
  potential: Float64Array,
  weights: Weights,
  t: ComplexMatrix,
  c: number,
  row: number,
): number {
  const n = t.rows;
  const wave = new Float64Array(n);
  weights.real.forEach((weight, j) => {
    const at = j * t.columns + c;
    wave[j] = Math.hypot(weight, weights.imaginary?.[j] ?? 0) * Math.hypot(t.re[at], t.im[at]);
  });
  wave[row] += 1;
  let total = 0;
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) total += wave[i] * Math.abs(potential[i * n + j]) * wave[j];
  return total;
}
