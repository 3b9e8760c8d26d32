import { complexMatrix, solveDense, type ComplexMatrix } from "@kantor/linalg/public";
import { complex, complexLegendreQs, gaussLegendre, legendreP, type Complex } from "@kantor/numerics/public";
import { outgoingPropagator, plainPropagator, type Propagator } from "../../mesh.ts";
import type { WaveMesh } from "./mesh.ts";

const { distance, minus, over, scaled, times } = complex;

/** Gauss's rule resolves a pole outside the ellipse whose foci are a panel's ends and whose axis is so many panels long. */
const NEAR = Math.cosh(1.5);

/**
 * Off the positive axis, however near. As q²/(k² - q²) = -1 + (k/2) [1/(k - q) + 1/(k + q)], a panel near ±k integrates
 * its interpolating polynomial exactly, by ∫ P_n(x) / (z - x) dx = 2 Q_n(z).
 */
function offAxis(mesh: WaveMesh, energy: Complex): Propagator {
  const propagator = plainPropagator(mesh, energy);
  const [k, order] = [complex.sqrt(energy), mesh.order];
  const { points, weights } = gaussLegendre(order);
  mesh.edges.slice(1).forEach((to, panel) => {
    const from = mesh.edges[panel];
    for (const pole of to < Infinity ? [k, scaled(k, -1)] : []) {
      if (distance(pole, [from, 0]) + distance(pole, [to, 0]) > NEAR * (to - from)) continue;
      const qs = complexLegendreQs(order - 1, pole, [from, to]);
      const offset = scaled(minus(pole, [from, 0]), 2 / (to - from));
      points.forEach((x, j) => {
        const exact = qs.reduce((total, q, n) => complex.plus(total, scaled(q, (2 * n + 1) * legendreP(n, 2 * x - 1))));
        const change = times(pole, minus(exact, over([1, 0], [offset[0] - 2 * x, offset[1]])));
        propagator.real[panel * order + j] += weights[j] * change[0];
        propagator.imaginary[panel * order + j] += weights[j] * change[1];
      });
    }
  });
  return propagator;
}

/** The weights of G₀ = (2/π) ∫ q² dq / (z - q²). For a real z >= 0, the momentum on shell is one more point, the last. */
export function greenWeights(mesh: WaveMesh, energy: Complex): Propagator {
  const isOpen = energy[1] === 0 && energy[0] >= 0;
  const { points, real, imaginary } = isOpen ? outgoingPropagator(mesh, Math.sqrt(energy[0])) : offAxis(mesh, energy);
  const weigh = (weight: number, j: number): number => (2 / Math.PI) * weight * (mesh.window[j] ?? 1);
  return { points, real: real.map(weigh), imaginary: imaginary.map(weigh) };
}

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
