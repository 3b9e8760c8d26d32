/*
 * The sum P of the two cyclic permutations. With k = k₂ and y the cosine between q and k,
 *   ⟨φ|P ψ⟩ = 2 ∫ q² dq k² dk dy φ(k + q/2, q) C(y) ψ(-q - k/2, k).
 * Both q and k are points of the grid, so only p and x are interpolated, and the matrix of P is symmetric.
 */
import { multiply, type LinearMap } from "@kantor/linalg/public";
import { gaussLegendre } from "@kantor/numerics/public";
import { weightsOf } from "./basis.ts";
import type { JacobiGrid } from "./grid.ts";

/** C(y), row by row: from the components in the frame of particle 2, where k is along z, to those in the frame of particle 1. */
export type Recoupling = (cosine: number) => Float64Array;

/** The length of k + q/2, and its cosine with q. */
export function pairMomentum(q: number, k: number, y: number): [p: number, x: number] {
  const along = k * y + q / 2;
  const p = Math.sqrt(along * along + k * k * Math.max(0, 1 - y * y));
  return [p, p > 0 ? along / p : 0];
}

/** C(y) for ψ taken at q + k/2, which has the opposite cosine. */
export const mirrored = ({ components }: JacobiGrid, recoupling: Recoupling, y: number): Float64Array =>
  recoupling(y).map((entry, at) => (components[at % components.length].odd ? -entry : entry));

/** 1 + P, with `angles` Gauss points in y. */
export function symmetriser(grid: JacobiGrid, recoupling: Recoupling, angles: number): LinearMap {
  const { width, cosines: n, shapeOf } = grid;
  const [np, nq, count] = [grid.p.points.length, grid.q.points.length, grid.components.length];
  const [rows, shapes] = [nq * angles, grid.shapes.length * n];
  const rule = gaussLegendre(angles);
  const roots = weightsOf(grid.q).map(Math.sqrt);
  const tables = Array.from(grid.q.points, (q) => {
    const [radial, angular] = [new Float64Array(rows * np), new Float64Array(rows * shapes)];
    for (let row = 0; row < rows; row++) {
      const [p, x] = pairMomentum(q, grid.q.points[row % nq], 2 * rule.points[Math.floor(row / nq)] - 1);
      grid.p.at(p, radial, row * np, roots[row % nq]);
      grid.shapesAt(x, angular, row * shapes);
    }
    return { radial, angular };
  });
  const matrices = Array.from(rule.points, (u, a) =>
    mirrored(grid, recoupling, 2 * u - 1).map((entry) => 4 * rule.weights[a] * entry),
  );
  const offsets = Int32Array.from(shapeOf, (shape) => shape * n);
  const lines = new Float64Array(rows * width);
  // By y, k, q and component.
  const [source, target] = [0, 1].map(() => new Float64Array(rows * nq * count));

  function gather(k: number, angular: Float64Array): void {
    for (let row = 0, at = 0; row < rows; row++) {
      const to = ((Math.floor(row / nq) * nq + k) * nq + (row % nq)) * count;
      for (let c = 0; c < count; c++) {
        let sum = 0;
        for (let j = 0, from = row * shapes + offsets[c]; j < n; j++) sum += lines[at++] * angular[from + j];
        source[to + c] = sum;
      }
    }
  }
  function scatter(q: number, angular: Float64Array): void {
    for (let row = 0, at = 0; row < rows; row++) {
      for (let c = 0; c < count; c++) {
        const value = target[(row * nq + q) * count + c];
        for (let j = 0, from = row * shapes + offsets[c]; j < n; j++) lines[at++] = value * angular[from + j];
      }
    }
  }
  return (state) => {
    tables.forEach(({ radial, angular }, k) => {
      multiply(rows, width, np, radial, state.subarray(k * np * width), lines);
      gather(k, angular);
    });
    matrices.forEach((matrix, a) => {
      const at = a * nq * nq * count;
      multiply(nq * nq, count, count, source.subarray(at), matrix, target.subarray(at), { transposeB: true });
    });
    const result = state.slice();
    tables.forEach(({ radial, angular }, q) => {
      scatter(q, angular);
      multiply(np, width, rows, radial, lines, result.subarray(q * np * width), { transposeA: true, accumulate: true });
    });
    return result;
  };
}
