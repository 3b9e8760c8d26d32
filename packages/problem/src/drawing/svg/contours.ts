import { joinPaths, loopsOf } from "../../plot/paths.ts";
import type { Path } from "../../result/figure.ts";

/** Values on a grid, row by row. Both coordinates ascend. */
export interface SampledGrid {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly values: Float64Array;
}

/** Continues the values a few nodes past the edge of their domain, so that contours reach that edge. */
export function extended(grid: SampledGrid, layers: number): SampledGrid {
  if (layers === 0) return grid;
  const { x, y, values } = grid;
  const at = (i: number, j: number): number => (i >= 0 && i < x.length ? (values[j * x.length + i] ?? NaN) : NaN);
  const guess = (i: number, j: number): number => {
    const steps = [-1, 0, 1].flatMap((a) => [-1, 0, 1].map((b) => [at(i + a, j + b), at(i + 2 * a, j + 2 * b)]));
    const known = steps.filter(([near]) => Number.isFinite(near));
    return known.reduce((sum, [near, far]) => sum + (Number.isFinite(far) ? 2 * near - far : near), 0) / known.length;
  };
  const wider = values.map((value, k) => (Number.isNaN(value) ? guess(k % x.length, Math.floor(k / x.length)) : value));
  return extended({ x, y, values: wider }, layers - 1);
}

/**
 * The edge of the region in which `sign * (value - level) >= 0`, by marching squares. The loops have the region on
 * their left, so that holes stay empty when they are filled. NaN lies outside every region.
 */
export function contour({ x, y, values }: SampledGrid, level: number, sign: number): Path {
  // The nodes are numbered with a ring of NaN round the grid. An edge has twice its lower node's number, plus 1 if upright.
  const stride = x.length + 2;
  const heights = new Float64Array(stride * (y.length + 2)).fill(NaN);
  values.forEach((value, k) => (heights[k + stride + 1 + 2 * Math.floor(k / x.length)] = sign * (value - level)));
  const next = new Map<number, number[]>();
  for (let node = 0; node < heights.length - stride - 1; node++) {
    const isIn = heights[node] >= 0;
    if (
      isIn === heights[node + 1] >= 0 &&
      isIn === heights[node + stride] >= 0 &&
      isIn === heights[node + stride + 1] >= 0
    )
      continue;
    const inside = [node, node + 1, node + stride + 1, node + stride].map((corner) => heights[corner] >= 0);
    const edges = [2 * node, 2 * node + 3, 2 * (node + stride), 2 * node + 1];
    for (let out = 0; out < 4; out++) {
      if (!inside[out] || inside[(out + 1) % 4]) continue;
      let back = out;
      while (inside[back]) back = (back + 3) % 4;
      next.set(edges[out], [edges[back]]);
    }
  }
  const place = (edge: number, axis: number): number => {
    const [a, b] = [edge >> 1, (edge >> 1) + (edge % 2 ? stride : 1)];
    const coordinates = axis === 0 ? x : y;
    const of = (node: number): number => coordinates[(axis === 0 ? node % stride : Math.floor(node / stride)) - 1];
    const t = heights[a] / (heights[a] - heights[b]);
    if (Number.isFinite(t)) return of(a) + t * (of(b) - of(a));
    // Half way to a missing value; at the rim of the grid, on the rim.
    return ((of(a) ?? of(b)) + (of(b) ?? of(a))) / 2;
  };
  return joinPaths(loopsOf(next).map((loop) => ({ x: loop.map((e) => place(e, 0)), y: loop.map((e) => place(e, 1)) })));
}
