import { dot, largest } from "@kantor/base";
import type { Solution } from "@kantor/fem";
import { bounds, box } from "@kantor/mesh";
import { blockDiagonal, blockOf, clustersOf } from "../../reduction/clusters.ts";
import { inBasis, polarFactor, times } from "../../reduction/matrices.ts";
import type { AdiabaticChannels, Reduction } from "../../reduction/types.ts";

/** The channels after each cluster of levels within `gap` has been rotated. Within a cluster Q is taken out. */
function rotateClusters(
  channels: AdiabaticChannels,
  gap: number,
  rotationOf: (first: number, end: number) => Float64Array | undefined,
): AdiabaticChannels {
  const n = channels.values.length;
  const clusters = clustersOf([...channels.values], () => gap);
  const rotation = blockDiagonal(n, clusters, rotationOf);
  const coupling = channels.Q.slice();
  for (const [first, end] of clusters) for (let i = first; i < end; i++) coupling.fill(0, i * n + first, i * n + end);
  const [before, after] = [times(n, channels.Q, channels.Q), times(n, coupling, coupling)];
  const H = channels.H.map((entry, k) => entry + before[k] - after[k]);
  return {
    values: channels.values,
    rotation: times(n, rotation, channels.rotation),
    H: inBasis(n, H, rotation),
    Q: inBasis(n, coupling, rotation),
  };
}

/** The adiabatic channels at z that continue those of a place nearby. */
export function continued(reduction: Reduction, z: number, from: AdiabaticChannels, gap: number): AdiabaticChannels {
  const [here, n] = [reduction.adiabaticAt(z), reduction.channels];
  const overlap = times(n, from.rotation, here.rotation, true);
  return rotateClusters(here, gap, (first, end) => polarFactor(end - first, blockOf(n, overlap, first, end)));
}

/** The function of all coordinates that has the given amplitudes near z. */
function stateAt(reduction: Reduction, z: number, amplitudes: Float64Array): Solution {
  const [from, to] = [z, z * (1 - 1e-3)].sort((a, b) => a - b);
  const line = { mesh: box({ from: [from], to: [to], cells: 1 }), degree: 1, channels: amplitudes.length };
  return reduction.expand({ ...line, at: (_, channel) => amplitudes[channel!] } as Solution);
}

/** Points of the fast coordinates, with the last running fastest. */
export type FastPoints = number[][];

export function fastPointsOf(reduction: Reduction, axis: number, z: number): FastPoints {
  const lowest = reduction.adiabaticAt(z).rotation.subarray(0, reduction.channels);
  const { from, to } = bounds(stateAt(reduction, z, lowest).mesh);
  const count = Math.ceil(600 ** (1 / (from.length - 1)));
  const shares = Array.from({ length: count }, (_, k) => (k + 0.4142) / count);
  const grids = Array.from(from, (start, a) => shares.map((share) => start + share * (to[a] - start))).toSpliced(
    axis,
    1,
  );
  return grids.reduce<FastPoints>((points, grid) => points.flatMap((point) => grid.map((x) => [...point, x])), [[]]);
}

/**
 * The adiabatic channels at z, with the first `count` made definite: each is positive where it first grows large, and
 * the later ones of a degenerate level vanish there. So S is the same for every reduction of one problem.
 */
export function oriented(
  reduction: Reduction,
  axis: number,
  z: number,
  count: number,
  samples: FastPoints,
  gap: number,
): AdiabaticChannels {
  const [here, n] = [reduction.adiabaticAt(z), reduction.channels];
  return rotateClusters(here, gap, (first, end) => {
    if (first >= count) return undefined;
    const states = Array.from({ length: end - first }, (_, k) =>
      stateAt(reduction, z, here.rotation.subarray((first + k) * n).subarray(0, n)),
    );
    let rest = samples.map((point) => states.map((state) => state.at(point.toSpliced(axis, 0, z))));
    const rows = states.flatMap(() => {
      const lengths = rest.map((values) => Math.hypot(...values));
      const most = largest(lengths);
      const pivot = lengths.findIndex((length) => length >= 0.2718 * most);
      const row = rest[pivot].map((value) => value / lengths[pivot]);
      rest = rest.map((values) => {
        const share = dot(values, row);
        return values.map((value, k) => value - share * row[k]);
      });
      return row;
    });
    return Float64Array.from(rows);
  });
}
