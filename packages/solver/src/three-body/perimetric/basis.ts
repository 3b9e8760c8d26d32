import { findEigenpairs, inertia, type EigenpairOptions, type IndexedEigenpairs } from "@kantor/linalg";
import type { ThreeBodyRequest } from "../request.ts";
import { pairDecay, type Particles } from "../system.ts";
import { lattice, type DegreeLattice } from "./lattice.ts";
import { perimetricPencil } from "./pencil.ts";

/** Laguerre functions that decay as exp(-Σ scaleᵢ xᵢ), with Σ nᵢ/degreeᵢ ≤ 1. */
export interface LaguerreBasis {
  readonly scales: readonly number[];
  readonly degrees: readonly number[];
  readonly lattice: DegreeLattice;
}

/** The lowest levels in a basis. Each is an upper bound. */
export interface RitzLevels extends LaguerreBasis {
  readonly values: readonly number[];
  /** Bounds on the error from the iteration and round-off. */
  readonly noise: readonly number[];
  readonly vectors: readonly Float64Array[];
}

/** Of the degrees in one pass. The number of functions doubles, and the work of a factorisation grows fourfold. */
export const GROWTH = 1.26;

export function makeBasis({ parity }: Particles, scales: readonly number[], degrees: readonly number[]): LaguerreBasis {
  return { scales, degrees, lattice: lattice(degrees, parity) };
}

/** The same functions up to other degrees, so that one of the two bases contains the other. */
export function resized(particles: Particles, { scales, degrees }: LaguerreBasis, factor: number): LaguerreBasis {
  const scaled = degrees.map((degree) => degree * factor);
  return makeBasis(particles, scales, scaled);
}

/** The scales of two hydrogen-like orbits, the outer one screened by the inner. */
export function orbitScales(particles: Particles): number[] {
  const { inner, charges, twins } = particles;
  const screening = Math.max(0.4, 1 - Math.abs(charges[inner] / charges[2]));
  const [a, b] = [0, 1].map((i) => pairDecay(particles, i) * (i === inner ? 1 : screening));
  return twins ? [(a + b) / 2, (a + b) / 2, a + b] : [a, b, a + b];
}

export function firstBasis(particles: Particles, count: number): LaguerreBasis {
  let basis = makeBasis(particles, orbitScales(particles), [8, 8, 8]);
  while (basis.lattice.pattern.size < 12 * count) basis = resized(particles, basis, GROWTH);
  return basis;
}

/** The factor, then for each function its couplings and its entries in the eigenvectors. */
export const bytesOf = ({ lattice: { cost, pattern } }: LaguerreBasis, levels: number): number =>
  cost.bytes + pattern.size * (3000 + 32 * levels);

/** By inertia, the number of levels below an energy. The true number is no smaller. */
export function countBelow(particles: Particles, basis: LaguerreBasis, energy: number, memory: number): number {
  return inertia(perimetricPencil(particles, basis.lattice, basis.scales).shifted(energy), { memory }).negative;
}

export function solveIn(
  { particles, eigensolver, memory }: ThreeBodyRequest,
  basis: LaguerreBasis,
  count: number,
  estimates: readonly number[] = [],
): RitzLevels {
  const { threshold } = particles;
  const pencil = perimetricPencil(particles, basis.lattice, basis.scales);
  const find = (options: EigenpairOptions): IndexedEigenpairs =>
    findEigenpairs(pencil, { ...options, solver: eigensolver, memory });
  const spacing = (level: number): number => Math.min(-threshold / 10, Math.abs(level - threshold) || Infinity);
  const lowest = (n: number): IndexedEigenpairs =>
    find({ count: n, estimates: estimates.slice(0, n), scale: spacing(estimates[n - 1]), floor: 4.1 * threshold });
  const toRitzLevels = (...parts: IndexedEigenpairs[]): RitzLevels => {
    const values = parts.flatMap((part) => part.values.slice(...part.wanted));
    const noise = parts.flatMap((part) => part.residuals.slice(...part.wanted));
    const vectors = parts.flatMap((part) => part.vectors.slice(...part.wanted));
    return { ...basis, values, noise, vectors };
  };
  // A last level in the crowd at the threshold, far above the others, needs a shift of its own.
  if (30 * spacing(estimates[count - 1]) < threshold - estimates[count - 2] && estimates[count - 1] > threshold) {
    const top = find({ count: 1, near: threshold, scale: spacing(estimates[count - 1]) });
    if (top.first + top.wanted[0] === count - 1) return toRitzLevels(lowest(count - 1), top);
  }
  return toRitzLevels(lowest(count));
}
