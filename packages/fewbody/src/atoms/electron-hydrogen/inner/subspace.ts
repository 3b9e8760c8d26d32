import { range } from "@kantor/base/public";
import { multiply, solveDense } from "@kantor/linalg/public";
import { matrixOf, norm, product, transposed } from "../../../dense.ts";
import type { Region } from "./region.ts";

/** A new vector counts only if this much of it lies outside the span. */
const NEW = 1e-11;

/**
 * A reduced basis: the span of the wave functions at earlier energies. Galerkin's method in it serves a further energy if the residual is
 * small; if not, that energy is solved in full and joins the span.
 */
export class Subspace {
  private readonly norms: Float64Array;
  /** [vector][unknown]: an orthonormal basis V, times `norms`; then H V and M V, over `norms`. */
  private readonly basis: Float64Array;
  private readonly images: Float64Array[];
  /** Vᵀ H V and Vᵀ M V */
  private reduced: Float64Array[] = [];
  private count = 0;

  static bytes = (unknowns: number, capacity: number): number => 24 * unknowns * capacity;

  constructor(
    private readonly region: Region,
    private readonly capacity: number,
    private readonly accuracy: number,
  ) {
    this.norms = region.norms();
    [this.basis, ...this.images] = range(3).map(() => new Float64Array(capacity * region.size));
  }

  /** As `Region.solve`. */
  solve(energy: number, loads: Float64Array): Float64Array {
    const known = this.count > 0 && this.approximate(energy, loads);
    if (known) return known;
    const waves = this.region.solve(energy, loads);
    this.extend(waves);
    return waves;
  }

  private scaled(block: Float64Array, power: 1 | -1): Float64Array {
    const width = block.length / this.norms.length;
    const result = new Float64Array(block.length);
    for (let i = 0, at = 0; at < block.length; i++) {
      const factor = power > 0 ? this.norms[i] : 1 / this.norms[i];
      for (let c = 0; c < width; c++, at++) result[at] = factor * block[at];
    }
    return result;
  }

  private approximate(energy: number, given: Float64Array): Float64Array | undefined {
    const { count, basis, images, reduced } = this;
    const { size } = this.region;
    const width = given.length / size;
    const residuals = this.scaled(given, -1);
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
    if (!squares().every((square, c) => square <= this.accuracy ** 2 * before[c])) return undefined;
    multiply(size, width, count, basis, shares, residuals, { transposeA: true });
    return this.scaled(residuals, -1);
  }

  private extend(waves: Float64Array): void {
    const { basis, images, region } = this;
    const { size } = region;
    const first = this.count;
    const fresh = transposed(this.scaled(waves, 1), size);
    for (let at = 0; at < fresh.length && this.count < this.capacity; at += size) {
      const vector = fresh.subarray(at, at + size);
      const length = norm(vector);
      for (let pass = 0; pass < 2 && this.count > 0; pass++) {
        const opposite = product(1, this.count, size, vector, basis, { transposeB: true }).map((share) => -share);
        multiply(1, size, this.count, opposite, basis, vector, { accumulate: true });
      }
      const rest = norm(vector);
      if (rest <= NEW * length) continue;
      for (let i = 0, to = this.count++ * size; i < size; i++) basis[to + i] = vector[i] / rest;
    }
    const { count } = this;
    const added = count - first;
    if (added === 0) return;
    const block = this.scaled(transposed(basis.subarray(first * size, count * size), added), -1);
    this.reduced = images.map((image, k) => {
      const applied = this.scaled(region.apply(1 - k, k, block), -1);
      image.set(transposed(applied, size), first * size);
      const border = product(count, added, size, basis, applied);
      return matrixOf(count, count, (i, j) => {
        const [low, high] = [Math.min(i, j), Math.max(i, j)];
        return high < first ? this.reduced[k][low * first + high] : border[low * added + high - first];
      });
    });
  }
}
