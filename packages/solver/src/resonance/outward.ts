import { brief, ConvergenceError } from "@kantor/base";
import { distance, type Complex } from "@kantor/numerics";
import { ascending } from "../plan/axis.ts";
import { searchDiscOnBestPath } from "./best-path.ts";
import { Cover } from "./cover.ts";
import type { SearchOutcome } from "./result.ts";
import { pairUp, scaleAt, type Candidate, type ResonanceSearch } from "./search-disc.ts";
import type { Disc } from "./sector.ts";

/** The places of the values that lie in the sector and that no earlier disc has shown. At a rim, they are told by matching. */
function newcomers(search: ResonanceSearch, values: readonly Complex[], found: Candidate[], discs: Disc[]): number[] {
  const earlier = found.map(({ value }) => value);
  const known = pairUp(earlier, values).filter((v, k) => {
    const { value, error, stationary } = found[k];
    return v >= 0 && distance(values[v], value) < (stationary ? 10 * error : 0) + 1e-6 * scaleAt(search, value);
  });
  return [...values.keys()]
    .filter((v) => search.sector.contains(values[v]) && !known.includes(v))
    .filter((v) => discs.every(({ centre, radius }) => distance(values[v], centre) > 0.99 * radius));
}

/** The nearest threshold under `near` below which an attractive Coulomb tail holds endlessly many resonances. */
function crowdedThreshold({ interaction, sector, near }: ResonanceSearch): number | undefined {
  const crowded = interaction.regions.flatMap(({ thresholds, curves, samples }) => {
    const { x, ratio } = samples.at(-1)!;
    return thresholds.filter((threshold, c) => {
      const depth = threshold - curves.at(c - thresholds.length)! - 1e-13 * Math.abs(threshold);
      return depth * ratio * (x - interaction.origin) ** 2 > 1e3 && sector.contains([threshold - 2 * sector.gap, 0]);
    });
  });
  return ascending(crowded).findLast((threshold) => threshold <= near[0]);
}

/** Searches outward from `near` until nothing nearer than the last of `count` candidates can be left. */
export function searchOutward(search: ResonanceSearch): SearchOutcome {
  const { interaction, sector, near, count } = search;
  const { unit, height } = interaction;
  const away = (value: Complex): number => distance(value, near);
  const cover = new Cover(sector, near, unit + 0.1 * Math.min(height, Math.abs(near[0])));
  const crowded = crowdedThreshold(search);
  const kinetic = distance(near, [sector.thresholds[0] ?? near[0], 0]);
  const horizon = 4 * (kinetic + height) + unit * (Math.PI * (count + 2)) ** 2;
  let [found, unknowns]: [Candidate[], number] = [[], 0];

  const select = (values: readonly Complex[]): number[] =>
    newcomers(search, values, found, cover.discs)
      .sort((a, b) => away(values[a]) - away(values[b]))
      .filter((v, rank) => rank + found.filter(({ value }) => away(value) <= away(values[v])).length < count);

  for (;;) {
    const farthest = found.length > 0 ? away(found.at(-1)!.value) : 0;
    const wanted = found.length < count ? Math.max(horizon, 4 * farthest) : farthest;
    const barred = crowded !== undefined && away([crowded, 0]) < wanted;
    const moving = found.find(({ stationary }) => !stationary);
    const reach = Math.min(barred ? away([crowded, 0]) : wanted, moving ? away(moving.value) : Infinity);
    const next = cover.next(reach);
    if (!next) {
      const within = found.filter(({ value }) => away(value) <= reach);
      return { found: within, unknowns, reach, crowded: barred ? crowded : undefined };
    }
    try {
      if (cover.discs.length > 200 + 60 * sector.thresholds.length)
        throw new ConvergenceError("Too many eigenvalues crowd there.");
      const result = searchDiscOnBestPath(search, next, select);
      cover.discs.push(result.disc);
      found = [...found, ...result.found].sort((a, b) => away(a.value) - away(b.value)).slice(0, count);
      if (result.found.length > 0 || found.length === 0) unknowns = result.unknowns;
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      return { found, unknowns, reach, failure: `The search stopped near ${brief(next.centre[0])}. ${error.message}` };
    }
  }
}
