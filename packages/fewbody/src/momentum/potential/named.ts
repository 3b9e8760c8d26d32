import type { PotentialName, YukawaSum } from "./types.ts";

/** Σ strength exp(-(r / width)²). */
export interface GaussianSum {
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
