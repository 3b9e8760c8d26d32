import { distinctWithin } from "./axis.ts";
import { resolveSlice, type Resolved } from "./resolve.ts";
import { discoverLandmarks, scanSlice, type Slice } from "./slice.ts";

/** Cuts the intervals between `nodes` until quadrature cannot overlook any feature of the coefficients on a slice. */
export function resolveFeatures(
  slice: Slice,
  nodes: readonly number[],
  known: readonly number[],
  tolerance: number,
): Resolved {
  const range = [nodes[0], nodes.at(-1)!] as const;
  const within = { ...slice, range };
  const landmarks = distinctWithin([...known, ...discoverLandmarks(within, ...range)], range);
  const testPoints = scanSlice(within, landmarks);
  const length = range[1] - range[0];
  return resolveSlice(within, nodes, {
    testPoints,
    landmarks,
    tolerance: Math.min(1e-5, Math.max(1e-8, 10 * tolerance)),
    amplitude: () => 1,
    waves: () => ({ nodes: [], length: Infinity }),
    quiet: slice.range.filter(Number.isFinite),
    drive: testPoints.reduce(
      (sum, { x, drive }, i) => sum + drive * Math.min(length, x - (testPoints[i - 1]?.x ?? range[0])),
      0,
    ),
  });
}
