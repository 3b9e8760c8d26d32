import type { Wave } from "../wave.ts";

/**
 * sin^l θ C_n(cos θ) / (p² + β²)^power, with p = β cot(θ/2) and Gegenbauer's
 * polynomials of index l + 1. Power 2 spans the waves r^l exp(-βr) times polynomials, and power 1 those over r.
 * Each row holds `size` of them at one momentum.
 */
export function sturmians(l: number, beta: number, size: number, momenta: ArrayLike<number>, power = 1): Float64Array {
  const a = Float64Array.from(
    { length: size + 1 },
    (_, n) => n && Math.sqrt((n * (n + 2 * l + 1)) / ((n + l + 1) * (n + l))) / 2,
  );
  const table = new Float64Array(momenta.length * size);
  for (let i = 0; i < momenta.length; i++) {
    const s = momenta[i] / beta;
    const x = (s * s - 1) / (s * s + 1);
    for (let n = 0, before = 0, value = ((2 * s) / (s * s + 1)) ** l / (s * s + 1) ** power; n < size; n++) {
      table[i * size + n] = value;
      [before, value] = [value, (x * value - a[n] * before) / a[n + 1]];
    }
  }
  return table;
}

/** A β between the scales of the tail and of the core, and a size that grows with the level. */
export function sturmianShape({ k, length, momentum, depth }: Wave, level: number): { beta: number; size: number } {
  const low = Math.hypot(k, 1 / length, depth / 2);
  return { beta: low * Math.max(1, momentum / low) ** 0.3, size: Math.round((6 + 2 * low * length) * 1.45 ** level) };
}
