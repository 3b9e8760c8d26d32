import { largest, LimitError, sum } from "@kantor/base/public";
import { momentumMesh, panelMesh, type Quadrature } from "../mesh.ts";
import { SCATTERING, signChanges, transfersBeyond, unresolvedAmplitude } from "./demands.ts";
import type { Interaction } from "./interaction.ts";
import { valuesOf } from "./kernel.ts";

/** The most momenta, and the most positive cosines. */
const MOST_MOMENTA = 700;
const MOST_COSINES = 200;

/** One discretisation. */
export interface AmplitudeGrid {
  readonly tolerance: number;
  /** The number of momenta, and of those above k. About half of these lie within `scale` of k, and all within `length`. */
  readonly count: number;
  readonly above: number;
  readonly scale: number;
  readonly length: number;
  mesh(): Quadrature;
  /** The number of positive cosines. */
  readonly half: number;
  /** The number of points in the integral over the angle between two momenta. */
  readonly samples: number;
  /** An error of the amplitudes from the angles that are not resolved. */
  unresolved(): number;
}

/** Gauss panels between the edges, and above them a `momentumMesh` of this scale and length. `counts` has one number more. */
export function joinedMesh(
  edges: readonly number[],
  counts: readonly number[],
  scale: number,
  length: number,
): Quadrature {
  const low = panelMesh(edges, (_, panel) => counts[panel]);
  const high = momentumMesh(counts[edges.length - 1], Math.min(scale, length), length);
  return {
    points: Float64Array.of(...low.points, ...high.points.map((q) => low.end + q)),
    weights: Float64Array.of(...low.weights, ...high.weights),
    end: low.end + length,
  };
}

/** The fewest cosines that leave out no more than `allowed` times a typical amplitude. */
function cosinesFor(interactions: readonly Interaction[], k: number, allowed: number): number {
  const born = interactions.map((interaction) => {
    const values = valuesOf(interaction.between([k]), 0, 0, 1);
    return Math.min(1, interaction.range, Math.max(-SCATTERING * largest(values), 1e-6 * interaction.range));
  });
  let half = 2;
  const missed = (): number => sum(interactions.map((interaction) => unresolvedAmplitude(interaction, k, half)));
  while (half <= MOST_COSINES && missed() > allowed * Math.max(...born)) half = Math.ceil(1.15 * half);
  return half;
}

/** Finer and finer grids for the momentum k, which is 0 for a bound state. Refuses a problem for which not even three exist. */
export function planGrids(
  interactions: readonly Interaction[],
  k: number,
  tolerance: number,
): (level: number) => AmplitudeGrid | undefined {
  const most = (of: (interaction: Interaction, index: number) => number): number => Math.max(...interactions.map(of));
  const aim = Math.min(1e-2, Math.max(1e-13, tolerance));
  const digits = -Math.log10(aim);
  const transfers = interactions.map((interaction) => transfersBeyond(interaction, k, [0.01, aim, aim / 1000]));
  const changes = interactions.map((interaction, j) => signChanges(interaction, k, transfers[j][1]));
  const zeros = most((_, j) => changes[j].count);
  const oscillates = zeros > 4;
  const gain = most(({ inner }) => Math.hypot(k, inner?.momentum ?? 0) - k);
  const length = gain + most((_, j) => transfers[j][oscillates ? 1 : 2]);
  const scale = gain + most((_, j) => Math.max(transfers[j][0], oscillates ? 1.5 * changes[j].last : 0));
  const half = k > 0 ? cosinesFor(interactions, k, 30 * aim) + Math.floor(digits / 5) : 0;
  const waves = 1.7 * zeros + most(({ inner }) => inner?.phase ?? 0);

  function gridAt(level: number): AmplitudeGrid {
    const growth = 1.25 ** level;
    const cosines = half && Math.max(half + level, Math.round(half * 1.17 ** level));
    const below = half && Math.ceil((1 + 0.5 * digits + half) * growth);
    const above = Math.ceil((8 + 4 * digits + 0.5 * half + waves) * growth);
    const own = {
      scale: scale * (oscillates ? 1.22 : 1.05) ** level,
      length: length * (oscillates ? 1.22 : 1.5) ** level,
    };
    // The momenta crowd at k, where a force of long range has its finest structure.
    const edges = k > 0 ? [0, k] : [0];
    const counts = k > 0 ? [below, above] : [above];
    return {
      tolerance,
      count: below + above,
      above,
      ...own,
      mesh: () => joinedMesh(edges, counts, own.scale, own.length),
      half: cosines,
      samples: Math.ceil((16 + 4 * digits + 1.5 * waves) * growth + 4 * cosines),
      unresolved: () => sum(interactions.map((interaction) => unresolvedAmplitude(interaction, k, cosines))),
    };
  }

  const fits = (grid: AmplitudeGrid): boolean => grid.count <= MOST_MOMENTA && grid.half <= MOST_COSINES;
  if (!fits(gridAt(2))) {
    const cause = 1.5 * half > waves ? "reaches over too many wavelengths" : "has too sharp an edge or is too strong";
    throw new LimitError(
      `The force ${cause} for this tolerance: it takes more than ${MOST_MOMENTA} momenta or ${2 * MOST_COSINES} angles. Loosen the tolerance, or solve single partial waves with "problem: scattering".`,
    );
  }
  return (level) => (fits(gridAt(level)) ? gridAt(level) : undefined);
}
