import type { BatchCoefficient } from "@kantor/solver/public";

/** Forces from the literature, in MeV and fm. */
export type PotentialName = "reid-1s0" | "mt-i" | "mt-iii" | "mt-iv" | "mt-v" | "mt-v-strong" | "volkov" | "ali-bodmer";

/** A function of one variable. A `BatchCoefficient` can also say where it jumps or peaks. */
export type RadialFunction = ((r: number) => number) | BatchCoefficient;

/** Σ strength exp(-decay r) / r. */
export interface YukawaSum {
  readonly yukawa: readonly { readonly strength: number; readonly decay: number }[];
}

/** V(p, q) = Σ strength formFactor(p) formFactor(q) in one partial wave, normalised like ∫ j(pr) V j(qr) r² dr. */
export interface SeparableSum {
  readonly separable: readonly { readonly strength: number; readonly formFactor: RadialFunction }[];
}

/** The force between two particles: a name, a function of their distance, or a sum of Yukawa or separable terms. */
export type PairPotential = PotentialName | RadialFunction | YukawaSum | SeparableSum;

interface Checked {
  /** A typical length: where r³|V| peaks. */
  readonly range: number;
  /** A momentum beyond which V(p, q) only falls off: that of the shortest length which matters. */
  readonly momentum: number;
  /** V_l(p, q) = ∫ j_l(pr) V j_l(qr) r² dr between the momenta, row by row. */
  partialWave(l: number, momenta: ArrayLike<number>): Float64Array;
}

/** A local potential of short range that has passed its checks. Energies are in the user's unit. */
export interface LocalPotential extends Checked {
  readonly kind: "local";
  readonly yukawa?: YukawaSum["yukawa"];
  at(r: number): number;
  /** The radius beyond which r³|V| stays below `share` (default 1e-16) of its peak. */
  reach(share?: number): number;
  /** From 0 to `reach()`. Between two of them, r V is a polynomial of degree 15 to round-off. */
  readonly edges: readonly number[];
  /** The edges at which V or its slope jumps. */
  readonly jumps: readonly number[];
  /** The largest of those jumps, as a share of the typical r V. */
  readonly roughness: number;
  /** The share of ∫ r|V| dr that those polynomials miss: round-off, unless V is noisy. */
  readonly uncertainty: number;
  /** <p'|V|p> = ∫ j₀(ρr) V r² dr / 2π² at ρ = |p' - p|, for states with <p'|p> = δ³. It is cheap to call. */
  fourier(rho: number): number;
}

export interface SeparablePotential extends Checked {
  readonly kind: "separable";
}

export type Potential = LocalPotential | SeparablePotential;
