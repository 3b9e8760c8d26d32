import { ConvergenceError, InputError } from "@kantor/base";
import { distance } from "@kantor/numerics";
import { SAMPLE_RATIO, type AsymptoticRegion } from "./interaction.ts";
import { searchDisc, type ResonanceSearch, type SearchedDisc, type Selector } from "./search-disc.ts";
import type { Disc } from "./sector.ts";

/** The outermost place, if any, that turns waves of a disc's energies back: a wall, a barrier or the edge of a deep well. */
function lastTurn({ samples, curves, thresholds }: AsymptoticRegion, { centre: energy, radius }: Disc): number[] {
  const n = thresholds.length;
  const turns = (i: number): boolean =>
    thresholds.some((threshold, c) => {
      const [before, here, after] = [-1, 0, 1].map((k) => curves[(i + k) * n + c]);
      if (energy[0] < threshold && before < Math.min(energy[0] + radius, threshold - (threshold - energy[0]) / 8))
        return true;
      const kinetic = Number.isFinite(threshold) ? distance(energy, [threshold, 0]) : 0;
      if (here > before && here >= after && here - threshold > 0.1 * kinetic) return true;
      const steep = Math.abs((threshold - before) / (threshold - here)) > SAMPLE_RATIO ** 2.5;
      return steep && threshold - here > kinetic;
    });
  let last = samples.length - 2;
  while (last > 0 && !turns(last)) last--;
  return last > 0 ? [samples[last].x] : [];
}

/** Further paths to try: what is added to the angle, and the factor on the distance of the rays from the origin. */
const VARIATIONS = [
  [0.45, 1],
  [0.2, 1],
  [0, 0],
  [0.2, 0],
  [0, 2],
  [-0.25, 1],
] as const;

/** How far a search is from having met the tolerance; 1 at most if it has. */
const shortfall = ({ found }: SearchedDisc): number =>
  Math.max(0, ...found.map(({ error, allowed, stationary }) => (stationary ? error / allowed : 1e300)));

/**
 * Searches a disc on the best of a few paths. The first leaves the real axis beyond all that turns waves back, since an
 * incoming wave grows along a ray and would drown the rest. But a broad resonance grows along the real axis, and under a
 * Coulomb barrier it needs a steeper ray, so others are tried while round-off spoils the outcome.
 */
export function searchDiscOnBestPath(search: ResonanceSearch, disc: Disc, select: Selector): SearchedDisc {
  const { interaction, sector } = search;
  const { origin, length, features, regions } = interaction;
  const radiiAt = (factor: number): number[] =>
    regions.map((region) => {
      const { sign } = region;
      const beyond = (places: readonly number[]): number =>
        sign * places.reduce((most, x) => Math.max(most, sign * x), sign * origin + 0.05 * length);
      const usual = beyond([...features, ...lastTurn(region, disc)]);
      return factor === 1 ? usual : beyond([...features, origin + factor * (usual - origin)]);
    });
  let best = searchDisc(search, disc, radiiAt(1), select);
  const tried = new Set([`0 ${radiiAt(1)}`]);
  for (const [turn, factor] of VARIATIONS) {
    if (shortfall(best) <= 1) break;
    const other = sector.withAngle(Math.min(1.5, sector.angle + turn));
    const [radii, key] = [radiiAt(factor), `${turn} ${radiiAt(factor)}`];
    // Another angle must show the same resonances.
    const part = { ...disc, radius: Math.min(best.disc.radius, 0.85 * other.fromContinuum(disc.centre)) };
    const same = other.angle > 0.1 && other.contains(disc.centre) && part.radius > 0.5 * best.disc.radius;
    if (!same || tried.has(key)) continue;
    tried.add(key);
    try {
      const next = searchDisc({ ...search, sector: other }, part, radii, select);
      // What has been confirmed is not given up for a path that does not see it.
      const kept = best.found.every(
        ({ value, error, stationary }) =>
          !stationary ||
          distance(value, disc.centre) > next.disc.radius ||
          next.found.some((again) => distance(again.value, value) <= error + again.error),
      );
      if (kept && shortfall(next) < shortfall(best)) best = next;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ConvergenceError)) throw error;
    }
  }
  return best;
}
