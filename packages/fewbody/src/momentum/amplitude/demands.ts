/* What a force asks of the grids, read from its values before anything is solved. */
import { dot, range, sum } from "@kantor/base/public";
import { barycentricFactors } from "@kantor/numerics/public";
import { panelMesh } from "../mesh.ts";
import { cosineGrid } from "./directions.ts";
import type { Interaction } from "./interaction.ts";
import { valuesOf } from "./kernel.ts";

/** f = SCATTERING · T, for T in units of ħ²/2μ. */
export const SCATTERING = -2 * Math.PI ** 2;

/** The u_c from k forward to k + transfer. */
const forward = (interaction: Interaction, k: number, transfer: number): Float64Array =>
  valuesOf(interaction.between([k + transfer, k]), 0, 1, 1);

/** For each share, the momentum transfer beyond which lies that share of ∫ V² dq. */
export function transfersBeyond(interaction: Interaction, k: number, shares: readonly number[]): number[] {
  const [transfers, parts]: number[][] = [[], []];
  for (let s = 0.01 / interaction.range; s < 1e7 * interaction.momentum; s *= 2 ** (1 / 8)) {
    const values = forward(interaction, k, s);
    transfers.push(s);
    parts.push(s * dot(values, values));
    if (s > 8 * interaction.momentum && sum(parts.slice(-8)) <= 0.1 * Math.min(...shares) * sum(parts)) break;
  }
  return shares.map((share) => {
    let rest = share * sum(parts);
    const last = parts.findLastIndex((part) => (rest -= part) < 0);
    return last < 0 ? interaction.momentum : transfers[last];
  });
}

/** How often the force changes sign up to a transfer, and where for the last time. A sharp edge in r makes it do so for ever. */
export function signChanges(interaction: Interaction, k: number, end: number): { count: number; last: number } {
  const step = 0.5 / interaction.range;
  let before = forward(interaction, k, step);
  const counts = Array.from(before, () => 0);
  let last = 0;
  // Each change allows a longer search, which else would be slow for a Yukawa core.
  for (let s = 2 * step; s < Math.min(end, 200 * step + 2 * last, 1e4 * step); s += step) {
    const values = forward(interaction, k, s);
    for (let c = 0; c < values.length; c++) if (values[c] * before[c] < 0) [counts[c], last] = [counts[c] + 1, s];
    before = values;
  }
  return { count: Math.max(...counts), last };
}

/**
 * The forward amplitude that 2·half cosines cannot hold: by the optical theorem it is (k/2) ∫ |f|² dx of the part of the
 * Born amplitude f that interpolation misses. Comparing grids would not show a faint force of long range, and this does.
 */
export function unresolvedAmplitude(interaction: Interaction, k: number, half: number): number {
  const [force, grid] = [interaction.between([k]), cosineGrid(2 * half)];
  const known = grid.points.map((x) => valuesOf(force, 0, 0, x));
  const edges = [0, ...range(12).map((j) => Math.PI * 3 ** (j - 11))];
  const { points, weights } = panelMesh(edges, (width) => 5 + Math.ceil(1.5 * half * width));
  let total = 0;
  points.forEach((angle, j) => {
    const miss = valuesOf(force, 0, 0, Math.cos(angle));
    barycentricFactors(grid, Math.cos(angle)).forEach((factor, i) => {
      for (let c = 0; c < miss.length; c++) miss[c] -= factor * known[i][c];
    });
    total += weights[j] * Math.sin(angle) * dot(miss, miss);
  });
  return (k / 2) * SCATTERING ** 2 * total;
}
