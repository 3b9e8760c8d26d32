import { modulus, type Dense } from "../dense/small.ts";
import { innerProducts, readColumns, writeColumns } from "../tall/products.ts";
import { orthonormalise } from "./orthonormalise.ts";
import type { Candidate } from "./ritz.ts";
import { sensitivity, type ShiftInvert } from "./shift-invert.ts";
import { awayOf, type Level } from "./slices.ts";

/** How many times the round-off that a level must suffer anyway may be added by a shift that lies badly for it. */
const TOLERATED = 1000;
const WIDTH = 4;

/** Turns converged Ritz pairs, strongest first, into levels. Those that another shift would give better are left out. */
export function lock(
  operator: ShiftInvert,
  ready: Candidate[],
  vectors: Float64Array[],
  locked: Level[],
  negligible: number,
): Level[] {
  const { shift } = operator;
  const levels: Level[] = [];
  const sums = 8 + Math.sqrt(operator.size) / 4;
  const earlier = locked.map(({ vector }) => vector);
  for (let from = 0; from < ready.length; from += WIDTH) {
    const group = ready.slice(from, from + WIDTH);
    const own = vectors.slice(from, from + WIDTH);
    const pure = purify(operator, own, earlier);
    if (!pure) break;
    group.forEach((pair, j) => {
      const { theta, residual, weakness, away } = pair;
      const value = shift + 1 / pure.thetas[j];
      const rounding = sensitivity(operator.factor.weights, own[j]);
      const fromShift = away * weakness + Math.abs(shift);
      if (fromShift > TOLERATED * Math.max(Math.abs(value), rounding - 30 * Math.abs(shift), negligible)) return;
      if (!(Math.abs(pure.thetas[j] / theta - 1) < 1e-6)) return;
      pair.locked = true;

      const level = {
        value,
        vector: own[j],
        shift,
        residual: residual * away * away,
        coupling: 0,
        noise: Number.EPSILON * (2 * rounding + 4 * fromShift + 12 * Math.abs(shift) + sums * away),
      };
      locked.forEach((other, i) => couple(level, other, modulus(pure.overlaps, i, j)));
      levels.push(level);
    });
    earlier.push(...own);
  }
  return levels;
}

/** Notes that T x still overlaps a vector from an earlier run. Each value is a Rayleigh quotient of its own run's T. */
function couple(level: Level, other: Level, overlap: number): void {
  const apart = Math.abs(other.value - level.value);
  const strength = overlap * awayOf(level) * Math.abs(other.value - level.shift);
  const mixed = strength < apart ? (strength * strength) / apart : strength;
  if (!(mixed > 0)) return;
  level.coupling += mixed * Math.max(1, awayOf(level) / Math.abs(other.value - level.shift));
  other.coupling += Math.min(
    other.residual,
    mixed * Math.max(1, awayOf(other) / Math.abs(level.value - other.shift) || 1),
  );
}

/**
 * x ← T x, which removes what the B-norm hardly sees but A does, such as noise in tiny cells; then the vectors are made
 * orthonormal again. Returns the Rayleigh quotients of T, and the overlaps of T x with `earlier`.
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
  return (
    result && {
      thetas: vectors.map((_, j) => after[j * (width + 1)] / before[j * (width + 1)]),
      overlaps: result.overlaps,
    }
  );
}
