import { largest, type Argument } from "@kantor/base/public";
import type { GaussianSum } from "./named.ts";
import { angularElement, radialMatrix, tabulate, yukawaElement } from "./partial-wave.ts";
import { resolveProfile } from "./profile.ts";
import { scanPotential } from "./scan.ts";
import { besselTransform, TransformTable } from "./transform.ts";
import type { LocalPotential, YukawaSum } from "./types.ts";

/** V(r), with what is known of it beforehand. Its tail has not been looked at. */
export interface Radial {
  readonly yukawa?: YukawaSum["yukawa"];
  at(r: number): number;
  /** ∫ j₀(ρr) V r² dr, if it has a closed form. */
  readonly transform?: (rho: number) => number;
  /** Where it may jump, bend or peak, ascending. */
  readonly landmarks: readonly number[];
}

function termwise<T>(terms: readonly T[], term: (own: T, x: number) => number): (x: number) => number {
  return (x) => {
    let total = 0;
    for (let j = 0; j < terms.length; j++) total += term(terms[j], x);
    return total;
  };
}

export function closedForm(sum: YukawaSum | GaussianSum): Radial {
  if ("yukawa" in sum) {
    return {
      yukawa: sum.yukawa,
      at: termwise(sum.yukawa, ({ strength, decay }, r) => (strength * Math.exp(-decay * r)) / r),
      transform: termwise(sum.yukawa, ({ strength, decay }, rho) => strength / (rho * rho + decay * decay)),
      landmarks: [],
    };
  }
  return {
    at: termwise(sum.gaussian, ({ strength, width }, r) => strength * Math.exp(-((r / width) ** 2))),
    transform: termwise(
      sum.gaussian,
      ({ strength, width }, rho) =>
        (Math.sqrt(Math.PI) / 4) * strength * width ** 3 * Math.exp(-((rho * width) ** 2) / 4),
    ),
    landmarks: [],
  };
}

export function localPotential({ yukawa, at, transform, landmarks }: Radial, argument: Argument): LocalPotential {
  const extent = scanPotential(at, landmarks, argument);
  const { range, reach, core } = extent;
  const profile = resolveProfile((r) => r * at(r), extent, landmarks, argument.path);
  const { jumps, roughness, uncertainty, pieces, size } = profile;
  const table = new TransformTable(transform ?? besselTransform(profile), range, size);
  const edges = [0, ...pieces.map(({ to }) => to)];
  return {
    kind: "local",
    yukawa,
    range,
    momentum: 1 / Math.sqrt(core * Math.min(range, 4 * core)),
    at,
    reach,
    edges,
    jumps,
    roughness,
    uncertainty,
    fourier: (rho) => (transform ? transform(rho) : table.at(rho)) / (2 * Math.PI ** 2),
    partialWave(l, rows, columns = rows) {
      if (yukawa) return tabulate(yukawaElement(yukawa, l), rows, columns);
      const most = largest(Array.from(rows)) + largest(Array.from(columns));
      const isShort = jumps.length > 0 && most * reach(1e-14) < 1e5;
      return isShort || !table.covers(most)
        ? radialMatrix({ at, edges, reach }, [l, l], rows, columns)
        : tabulate(angularElement(table, l), rows, columns);
    },
  };
}
