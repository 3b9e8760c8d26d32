import { symmetricEigen } from "@kantor/linalg/public";
import { product } from "../../../dense.ts";
import type { FusionSystem } from "../types.ts";
import { BarePotential, CHARGE_SQUARED } from "./bare.ts";
import { inelasticChannels } from "./modes.ts";

/** The equations u'' = (W(r) + l (l + 1) / r^2 - scale E) u of Hagino, Rowley and Kruppa, coupled to all orders. */
export interface FusionModel {
  readonly bare: BarePotential;
  readonly channels: number;
  readonly matchingRadius: number;
  /** Radii where W has a kink. */
  readonly kinks: readonly number[];
  /** W, row-major, in 1 / fm^2. */
  matrix(r: number): Float64Array;
  /** A length over which W is analytic round r. */
  smoothness(r: number): number;
}

export function fusionModel(system: FusionSystem): FusionModel {
  const { projectile, target, potential, transfer, matchingRadius } = system;
  const bare = new BarePotential(system);
  const { thresholds, displacement, moments } = inelasticChannels(system);
  const n = thresholds.length;
  const channels = n + (transfer ? 1 : 0);
  const { values: shifts, vectors } = symmetricEigen(n, displacement);

  function inelastic(r: number): Float64Array {
    const depths = shifts.map((shift) => bare.nuclear(r - shift));
    const scaled = vectors.map((entry, at) => entry * depths[Math.floor(at / n)]);
    const sum = product(n, n, n, vectors, scaled, { transposeA: true });
    for (const { multipole, radius, matrix } of moments) {
      const [near, far] = [Math.min(r, radius), Math.max(r, radius)];
      const factor = (((3 * bare.coulomb) / (2 * multipole + 1)) * (near / far) ** multipole) / far;
      for (let at = 0; at < n * n; at++) sum[at] += factor * matrix[at];
    }
    thresholds.forEach((threshold, i) => (sum[i * n + i] += threshold + bare.coulomb / r));
    return sum;
  }

  function withTransfer(block: Float64Array, r: number): Float64Array {
    if (!transfer) return block;
    const { qValue, strength, protons = 0 } = transfer;
    const whole = new Float64Array(channels * channels);
    for (let i = 0; i < n; i++) whole.set(block.subarray(i * n, (i + 1) * n), i * channels);
    const coulomb = (projectile.charge + protons) * (target.charge - protons) * CHARGE_SQUARED;
    whole[n] = whole[n * channels] = strength * bare.nuclearSlope(r);
    whole[n * channels + n] = block[0] - qValue + (coulomb - bare.coulomb) / r;
    return whole;
  }

  // The Woods-Saxon form has poles this far from the real axis, beside each displaced surface.
  const poles = Math.PI * potential.diffuseness * Math.min(1, potential.power ?? 1);
  const surfaces = [bare.radius, ...shifts.map((shift) => bare.radius + shift)];
  return {
    bare,
    channels,
    matchingRadius,
    kinks: moments.map(({ radius }) => radius),
    matrix: (r) => withTransfer(inelastic(r), r).map((entry) => bare.scale * entry),
    smoothness: (r) => Math.min(r, ...surfaces.map((surface) => Math.hypot(r - surface, poles))),
  };
}
