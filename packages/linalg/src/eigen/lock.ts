import { modulus, type Dense } from "../dense/small.ts";
import { innerProducts, readColumns, writeColumns } from "../tall/products.ts";
import { orthonormalise } from "./orthonormalise.ts";
import type { Candidate } from "./ritz.ts";
import { sensitivity, type ShiftInvert } from "./shift-invert.ts";
import { distanceToShift } from "./slices.ts";
import type { LockedPair } from "./types.ts";

/** How many times the round-off that an eigenvalue must suffer anyway may be added by a shift that lies badly for it. */
const TOLERATED = 1000;
/** A Ritz value that one more application of T changes by more than this share was no eigenvalue. */
const MOST_DRIFT = 1e-6;
/** Vectors that are purified together. */
const WIDTH = 4;

/** Locks converged Ritz pairs, those nearest to the shift first. Those that another shift would give better are left out. */
export function lock(
  operator: ShiftInvert,
  converged: Candidate[],
  vectors: Float64Array[],
  locked: LockedPair[],
  negligible: number,
): LockedPair[] {
  const { shift } = operator;
  const pairs: LockedPair[] = [];
  const sums = 8 + Math.sqrt(operator.size) / 4;
  const earlier = locked.map(({ vector }) => vector);
  for (let from = 0; from < converged.length; from += WIDTH) {
    const group = converged.slice(from, from + WIDTH);
    const own = vectors.slice(from, from + WIDTH);
    const pure = purify(operator, own, earlier);
    if (!pure) break;
    group.forEach((candidate, j) => {
      const { theta, residual, amplification, distance } = candidate;
      const value = shift + 1 / pure.thetas[j];
      const rounding = sensitivity(operator.factor.weights, own[j]);
      const fromShift = distance * amplification + Math.abs(shift);
      if (fromShift > TOLERATED * Math.max(Math.abs(value), rounding - 30 * Math.abs(shift), negligible)) return;
      if (!(Math.abs(pure.thetas[j] / theta - 1) < MOST_DRIFT)) return;
      candidate.locked = true;

      const pair = {
        value,
        vector: own[j],
        shift,
        residual: residual * distance * distance,
        coupling: 0,
        noise: Number.EPSILON * (2 * rounding + 4 * fromShift + 12 * Math.abs(shift) + sums * distance),
      };
      locked.forEach((other, i) => couple(pair, other, modulus(pure.overlaps, i, j)));
      pairs.push(pair);
    });
    earlier.push(...own);
  }
  return pairs;
}

/** Notes that T x still overlaps a vector from an earlier run. Each value is a Rayleigh quotient of its own run's T. */
function couple(pair: LockedPair, other: LockedPair, overlap: number): void {
  const apart = Math.abs(other.value - pair.value);
  const strength = overlap * distanceToShift(pair) * Math.abs(other.value - pair.shift);
  const mixed = strength < apart ? (strength * strength) / apart : strength;
  if (!(mixed > 0)) return;
  const magnified = (own: LockedPair, by: LockedPair): number =>
    mixed * Math.max(1, distanceToShift(own) / Math.abs(by.value - own.shift) || 1);
  pair.coupling += magnified(pair, other);
  other.coupling += Math.min(other.residual, magnified(other, pair));
}

/**
 * x ← T x, which removes what the B-norm hardly sees but A does, such as noise in tiny cells (Ericsson and Ruhe
 * 1980), then orthonormalisation. Returns the Rayleigh quotients of T, and the overlaps of T x with `earlier`.
 */
function purify(
  operator: ShiftInvert,
  vectors: Float64Array[],
  earlier: Float64Array[],
): { thetas: number[]; overlaps: Dense } | undefined {
  const width = vectors.length;
  const block = operator.block(0, width);
  const mass = operator.block(1, width);
  writeColumns(block, vectors);
  operator.mass(block, mass);
  const before = innerProducts(block, mass).data;
  block.data.set(mass.data);
  operator.solve(block);
  const after = innerProducts(block, mass).data;
  const result = orthonormalise(operator, block, mass, earlier);
  readColumns(block, vectors);
  const thetas = vectors.map((_, j) => after[j * (width + 1)] / before[j * (width + 1)]);
  return result && { thetas, overlaps: result.overlaps };
}
