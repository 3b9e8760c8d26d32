import { coulombWaves, sphericalBessels } from "@kantor/numerics/public";
import { MOST_UNKNOWNS, windowOf } from "../equation/mesh.ts";
import { solveT } from "../equation/solve.ts";
import { cutRadius, potentialMatrix, type Method, type Wave } from "../wave.ts";

/** Free waves r j_l(pr) with u' + μ u = 0 at the radius a. */
export interface Box {
  readonly radius: number;
  readonly mu: number;
}

/** j_l(x), and the boundary form u' + μ u of u = r j_l(pr) at x = p a. */
function atWall(l: number, { radius, mu }: Box): (x: number) => [number, number] {
  const j = new Float64Array(l + 2);
  return (x) => {
    sphericalBessels(l + 1, x, j);
    return [j[l], (l + 1 + mu * radius) * j[l] - x * j[l + 1]];
  };
}

/** The lowest momenta of the box. They lie above l / a, and more than 1 / a apart. */
export function boxMomenta(l: number, box: Box, count: number): Float64Array {
  const wall = atWall(l, box);
  let x = l + 0.5;
  return Float64Array.from({ length: count }, () => {
    const isPositive = wall(x)[1] > 0;
    while (wall(x + 1)[1] > 0 === isPositive) x += 1;
    let low = x++;
    for (let step = 0.5; step > 1e-16 * low; step /= 2) if (wall(low + step)[1] > 0 === isPositive) low += step;
    return low / box.radius;
  });
}

/**
 * K(p, k) at the momenta of the box, and last on shell (Osborn). In its eigenfunctions, G₀ is 1 / (k² - p²) plus a term of rank
 * one, and V needs no integral: it is V(p, q) at those momenta.
 */
export function boxK(wave: Wave, box: Box, momenta: Float64Array, window?: Float64Array): Float64Array {
  const { k, l } = wave;
  const [{ radius: a, mu }, n, wall] = [box, momenta.length, atWall(l, box)];
  const free = wall(k * a)[1];
  // The squared norm of each eigenfunction, and its share of the free wave.
  const ends = momenta.map((p) => a * wall(p * a)[0]);
  const norms = momenta.map((p, j) => (ends[j] ** 2 * (a * (p * p + mu * mu) + mu - (l * (l + 1)) / a)) / (2 * p * p));
  const shares = momenta.map((p, j) => (ends[j] * free) / ((p * p - k * k) * norms[j]));
  const inner = potentialMatrix(wave, momenta);
  const matrix = new Float64Array((n + 1) ** 2);
  for (let i = 0; i < n; i++) {
    matrix.set(inner.subarray(i * n, i * n + n), i * (n + 1));
    let entry = 0;
    for (let j = 0; j < n; j++) entry += inner[i * n + j] * shares[j] * (window?.[j] ?? 1);
    matrix[i * (n + 1) + n] = matrix[n * (n + 1) + i] = entry;
    matrix[n * (n + 2)] += entry * shares[i] * (window?.[i] ?? 1);
  }
  const real = momenta.map((p, j) => (window?.[j] ?? 1) / ((k * k - p * p) * norms[j]));
  const half = solveT(matrix, { real }, [n]).re;
  const { irregular, irregularSlope, exponent } = coulombWaves(l, 0, k * a);
  const rankOne = exponent === 0 ? -(k * irregularSlope + mu * irregular) / free : 0;
  return half.map((value) => value / (1 - rankOne * half[n]));
}

export const moments: Method = (wave, level) => {
  const { k, l, depth, momentum, jump, length } = wave;
  const cut = cutRadius(wave, level);
  const radius = Math.max(cut.radius, 1.5 * jump);
  const cutoff = (3 * (k + depth) + momentum + 2 / length + (20 + 3 * l) / radius) * 1.3 ** level;
  const count = Math.ceil((cutoff * radius) / Math.PI);
  if (count > MOST_UNKNOWNS) return undefined;
  return {
    unknowns: count,
    bytes: 40 * count ** 2,
    estimate() {
      // Of two walls, take the one whose momenta keep further from k.
      const boxes = [1 / radius, 2 * k + 1 / radius].map((mu) => ({ radius, mu }));
      const [near, far] = boxes.map((box) => Math.abs(atWall(l, box)(k * radius)[1]));
      const box = boxes[Number(far > 2 * near)];
      const momenta = boxMomenta(l, box, count);
      return { phase: Math.atan(-k * boxK(wave, box, momenta, windowOf(momenta, cutoff))[count]), error: cut.error };
    },
  };
};
