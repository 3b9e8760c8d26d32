// Tuning draws a basis toward the continuum, away from a well that lies behind a barrier or is narrow, as a molecule's is.
// Inertia counts in compact bases of several scales find the levels of such a well.
import { pairDecay, type Particles } from "../system.ts";
import { bytesOf, countBelow, makeBasis, orbitScales, type LaguerreBasis } from "./basis.ts";

const DEGREES = [48, 48, 12];

/** Bases from the size of the lowest pair down to that of a vibration of the two like charges. */
export function compactBases(particles: Particles): LaguerreBasis[] {
  const { inverseMasses: w, inner } = particles;
  const finest = 3 * Math.max(1, (w[inner] + w[2]) / (w[0] + w[1])) ** 0.25;
  const basis = makeBasis(particles, orbitScales(particles), DEGREES);
  return Array.from({ length: 2 + Math.floor(Math.log2(finest)) }, (_, k) => {
    const scale = 2 ** (k - 1) * pairDecay(particles, inner);
    return { ...basis, scales: [scale, scale, basis.scales[2]] };
  });
}

/** Of the bases that fit in memory, the one that shows the most bound levels, if that is more than `known`. */
export function richestBasis(
  particles: Particles,
  bases: readonly LaguerreBasis[],
  known: number,
  memory: number,
): { basis: LaguerreBasis; count: number } | undefined {
  const counts = bases.map((basis) =>
    bytesOf(basis, 0) > memory ? 0 : countBelow(particles, basis, (1 + 1e-12) * particles.threshold, memory),
  );
  const count = Math.max(...counts);
  const richest = bases.filter((_, k) => counts[k] === count);
  return count > known ? { basis: richest[richest.length >> 1], count } : undefined;
}
