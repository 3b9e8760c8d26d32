import type { Quadrature } from "./mesh.ts";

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
