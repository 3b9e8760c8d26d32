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
export function meshAround(k: number, count: number, scale: number): Quadrature {
  const { points } = gaussLegendre(count);
  const above = points.findIndex((x) => x > k / (scale + k));
  if (above < 1) return momentumMesh(count, scale);
  const x = (points[above - 1] + points[above]) / 2;
  return momentumMesh(count, (k * (1 - x)) / x);
}

/** ∫ q² f(q) / (z - q²) dq ≈ Σ (real[j] + i imaginary[j]) f(points[j]). */
export interface Propagator {
  readonly points: Float64Array;
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/**
 * At z = k² + i0, for k from 0 to below the mesh's end. The pole is subtracted, which adds k as a last point. Only that has
 * an imaginary weight, -πk/2, and the real weights alone give the principal value. No point should be very near k.
 */
export function outgoingPropagator({ points, weights, end }: Quadrature, k: number): Propagator {
  const n = points.length;
  const [real, imaginary] = [new Float64Array(n + 1), new Float64Array(n + 1)];
  real[n] = k * Math.atanh(k / end);
  points.forEach((q, j) => {
    const d = weights[j] / ((k - q) * (k + q));
    real[j] = d * q * q;
    real[n] -= d * k * k;
  });
  imaginary[n] = (-Math.PI * k) / 2;
  return { points: Float64Array.from([...points, k]), real, imaginary };
}

/** At a negative or complex z, whose pole the mesh must resolve. */
export function plainPropagator({ points, weights }: Quadrature, [x, y]: readonly [number, number]): Propagator {
  const size = points.map((q, j) => (weights[j] * q * q) / ((x - q * q) ** 2 + y * y));
  return { points, real: size.map((s, j) => s * (x - points[j] ** 2)), imaginary: size.map((s) => -s * y) };
}
