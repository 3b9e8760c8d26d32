import { range } from "@kantor/base/public";
import { multiply, solveDense } from "@kantor/linalg/public";
import { matrixOf, norm, product, transposed } from "../../../dense.ts";
import type { Region } from "./region.ts";

/** A new vector counts only if this much of it lies outside the span. */
const NEW = 1e-11;

export const subspaceBytes = (unknowns: number, capacity: number): number => 24 * unknowns * capacity;

/**
 * A reduced basis: the span of the wave functions at earlier energies. Galerkin's method in it serves a further energy if the residual is
 * small; if not, that energy is solved in full and joins the span.
 */
export function subspaceSolver(region: Region, capacity: number, accuracy: number): Pick<Region, "solve"> {
  const { size } = region;
  const norms = region.norms();
  // As [vector][unknown]: an orthonormal basis V, times `norms`; then H V and M V, over `norms`.
  const [basis, ...images] = range(3).map(() => new Float64Array(capacity * size));
  // Vᵀ H V and Vᵀ M V
  let reduced: Float64Array[] = [];
  let count = 0;

  function scaled(block: Float64Array, power: 1 | -1): Float64Array {
    const width = block.length / size;
    const result = new Float64Array(block.length);
    for (let i = 0, at = 0; at < block.length; i++) {
      const factor = power > 0 ? norms[i] : 1 / norms[i];
      for (let c = 0; c < width; c++, at++) result[at] = factor * block[at];
    }
    return result;
  }

  function approximate(energy: number, given: Float64Array): Float64Array | undefined {
    const width = given.length / size;
    const residuals = scaled(given, -1);
    const squares = (): Float64Array => {
      const sums = new Float64Array(width);
      for (let at = 0; at < residuals.length; at++) sums[at % width] += residuals[at] * residuals[at];
      return sums;
    };
    const before = squares();
    const right = product(count, width, size, basis, residuals);
    const matrix = reduced[0].map((entry, at) => entry - energy * reduced[1][at]);
    const shares = solveDense(count, matrix, right, width);
    [-1, energy].forEach((factor, k) => {
      const weighted = shares.map((share) => factor * share);
      multiply(size, width, count, images[k], weighted, residuals, { transposeA: true, accumulate: true });
    });
    if (!squares().every((square, c) => square <= accuracy ** 2 * before[c])) return undefined;
    multiply(size, width, count, basis, shares, residuals, { transposeA: true });
    return scaled(residuals, -1);
  }

  function extend(waves: Float64Array): void {
    const first = count;
    const fresh = transposed(scaled(waves, 1), size);
    for (let at = 0; at < fresh.length && count < capacity; at += size) {
      const vector = fresh.subarray(at, at + size);
      const length = norm(vector);
      for (let pass = 0; pass < 2 && count > 0; pass++) {
        const opposite = product(1, count, size, vector, basis, { transposeB: true }).map((share) => -share);
        multiply(1, size, count, opposite, basis, vector, { accumulate: true });
      }
      const rest = norm(vector);
      if (rest <= NEW * length) continue;
      for (let i = 0, to = count++ * size; i < size; i++) basis[to + i] = vector[i] / rest;
    }
    const added = count - first;
    if (added === 0) return;
    const block = scaled(transposed(basis.subarray(first * size, count * size), added), -1);
    reduced = images.map((image, k) => {
      const applied = scaled(region.apply(1 - k, k, block), -1);
      image.set(transposed(applied, size), first * size);
      const border = product(count, added, size, basis, applied);
      return matrixOf(count, count, (i, j) => {
        const [low, high] = [Math.min(i, j), Math.max(i, j)];
        return high < first ? reduced[k][low * first + high] : border[low * added + high - first];
      });
    });
  }

  return {
    solve(energy, loads) {
      const known = count > 0 && approximate(energy, loads);
      if (known) return known;
      const waves = region.solve(energy, loads);
      extend(waves);
      return waves;
    },
  };
}
