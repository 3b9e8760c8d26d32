import { gaussLegendre } from "@kantor/numerics/public";

/** ∫ f(q) dq ≈ Σ weights[j] f(points[j]) from 0 to `end`, which may be infinite. The points ascend. */
export interface Quadrature {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly end: number;
}

/** |k′ - k|, from the two lengths and the cosine between them. */
export const transferOf = (a: number, b: number, cosine: number): number =>
  Math.sqrt((a - b) ** 2 + 2 * a * b * (1 - cosine));

/** Gauss points x mapped to q = scale x / (1 - x + scale x / end). About half lie below `scale`. */
export function momentumMesh(count: number, scale: number, end = Infinity): Quadrature {
  const rule = gaussLegendre(count);
  const below = (j: number): number => rule.points[count - 1 - j] + (scale * rule.points[j]) / end;
  return {
    points: rule.points.map((x, j) => (scale * x) / below(j)),
    weights: rule.weights.map((w, j) => (w * scale) / below(j) ** 2),
    end,
  };
}

/**
 * Gauss points on each panel between `edges`: `count` of them, or `count(width, panel)`. A last panel from a to infinity is
 * mapped by q = a / (1 - x).
 */
export function panelMesh(
  edges: readonly number[],
  count: number | ((width: number, panel: number) => number),
): Quadrature {
  const points: number[] = [];
  const weights: number[] = [];
  edges.slice(1).forEach((to, panel) => {
    const from = edges[panel];
    const rule = gaussLegendre(typeof count === "number" ? count : count(to - from, panel));
    rule.points.forEach((x, j) => {
      points.push(to < Infinity ? from + (to - from) * x : from / (1 - x));
      weights.push(rule.weights[j] * (to < Infinity ? to - from : from / (1 - x) ** 2));
    });
  });
  return { points: Float64Array.from(points), weights: Float64Array.from(weights), end: edges.at(-1)! };
}

/** A `momentumMesh` whose scale is moved a little, so that k lies midway between two points. */
export function meshAround(k: number, count: number, scale: number, end = Infinity): Quadrature {
  const { points } = gaussLegendre(count);
  const ratio = k / (1 - k / end);
  const above = points.findIndex((x) => x > ratio / (scale + ratio));
  if (above < 1) return momentumMesh(count, scale, end);
  const x = (points[above - 1] + points[above]) / 2;
  return momentumMesh(count, (ratio * (1 - x)) / x, end);
}
