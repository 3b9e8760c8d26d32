import { largest, type Argument } from "@kantor/base/public";
import { angularElement, radialMatrix, tabulate, yukawaElement } from "./partial-wave.ts";
import { resolveProfile } from "./profile.ts";
import { scanPotential } from "./scan.ts";
import { besselTransform, TransformTable } from "./transform.ts";
import type { LocalPotential, PotentialName, YukawaSum } from "./types.ts";

/** Σ strength exp(-(r / width)²). */
interface GaussianSum {
  readonly gaussian: readonly { readonly strength: number; readonly width: number }[];
}

type Pairs = readonly (readonly [number, number])[];

const yukawa = (...terms: Pairs): YukawaSum => ({ yukawa: terms.map(([strength, decay]) => ({ strength, decay })) });
const gaussian = (...terms: Pairs): GaussianSum => ({
  gaussian: terms.map(([strength, width]) => ({ strength, width })),
});

/** In MeV and fm, each with the ħ²/2μ that it was fitted for. */
export const NAMED: Readonly<Record<PotentialName, (YukawaSum | GaussianSum) & { readonly kinetic: number }>> = {
  "reid-1s0": { kinetic: 41.47, ...yukawa([-10.463 / 0.7, 0.7], [-1650.6 / 0.7, 2.8], [6484.2 / 0.7, 4.9]) },
  "mt-i": { kinetic: 41.47, ...yukawa([1438.72, 3.11], [-513.968, 1.55]) },
  "mt-iii": { kinetic: 41.47, ...yukawa([1438.72, 3.11], [-626.885, 1.55]) },
  "mt-iv": { kinetic: 41.47, ...yukawa([-65.109, 0.633]) },
  "mt-v": { kinetic: 41.47, ...yukawa([1438.4812, 3.11], [-570.3316, 1.55]) },
  "mt-v-strong": { kinetic: 41.467, ...yukawa([1458.05, 3.11], [-578.09, 1.55]) },
  volkov: { kinetic: 41.467, ...gaussian([144.86, 0.82], [-83.34, 1.6]) },
  "ali-bodmer": { kinetic: 10.367, ...gaussian([500, 1 / 0.7], [-130, 1 / 0.475]) },
};

export const POTENTIAL_NAMES = Object.keys(NAMED) as readonly PotentialName[];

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

const gaussianTransform = ({ strength, width }: GaussianSum["gaussian"][number], rho: number): number =>
  (Math.sqrt(Math.PI) / 4) * strength * width ** 3 * Math.exp(-((rho * width) ** 2) / 4);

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
    transform: termwise(sum.gaussian, gaussianTransform),
    landmarks: [],
  };
}

export function localPotential({ yukawa, at, transform, landmarks }: Radial, argument: Argument): LocalPotential {
  const extent = scanPotential(at, landmarks, argument);
  const { range, reach, core } = extent;
  const profile = resolveProfile((r) => r * at(r), extent, landmarks, argument.path);
  const { pieces, size, ...smoothness } = profile;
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
    ...smoothness,
    fourier: (rho) => (transform ? transform(rho) : table.at(rho)) / (2 * Math.PI ** 2),
    partialWave(l, given) {
      const momenta = Float64Array.from(given);
      if (yukawa) return tabulate(yukawaElement(yukawa, l), momenta);
      const most = 2 * largest(momenta);
      const isShort = profile.jumps.length > 0 && most * reach(1e-14) < 1e5;
      if (isShort || !table.covers(most)) return radialMatrix({ at, edges, reach }, [l, l], momenta);
      return tabulate(angularElement(table, l), momenta);
    },
  };
}
