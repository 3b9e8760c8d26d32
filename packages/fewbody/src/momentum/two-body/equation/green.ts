import { complex, complexLegendreQs, gaussLegendre, legendreP, type Complex } from "@kantor/numerics/public";
import { outgoingPropagator, plainPropagator, type Propagator } from "../../mesh.ts";
import type { WaveMesh } from "./mesh.ts";

const { distance, minus, over, scaled, times } = complex;

/** Gauss's rule resolves a pole outside the ellipse whose foci are a panel's ends and whose axis is so many panels long. */
const NEAR = Math.cosh(1.5);

/**
 * Off the positive axis, however near. As q²/(k² - q²) = -1 + (k/2) [1/(k - q) + 1/(k + q)], a panel near ±k integrates
 * its interpolating polynomial exactly, by ∫ P_n(x) / (z - x) dx = 2 Q_n(z).
 */
function offAxis(mesh: WaveMesh, energy: Complex): Propagator {
  const propagator = plainPropagator(mesh, energy);
  const [k, order] = [complex.sqrt(energy), mesh.order];
  const { points, weights } = gaussLegendre(order);
  mesh.edges.slice(1).forEach((to, panel) => {
    const from = mesh.edges[panel];
    for (const pole of to < Infinity ? [k, scaled(k, -1)] : []) {
      if (distance(pole, [from, 0]) + distance(pole, [to, 0]) > NEAR * (to - from)) continue;
      const qs = complexLegendreQs(order - 1, pole, [from, to]);
      const offset = scaled(minus(pole, [from, 0]), 2 / (to - from));
      points.forEach((x, j) => {
        const exact = qs.reduce((total, q, n) => complex.plus(total, scaled(q, (2 * n + 1) * legendreP(n, 2 * x - 1))));
        const change = times(pole, minus(exact, over([1, 0], [offset[0] - 2 * x, offset[1]])));
        propagator.real[panel * order + j] += weights[j] * change[0];
        propagator.imaginary[panel * order + j] += weights[j] * change[1];
      });
    }
  });
  return propagator;
}

/** The weights of G₀ = (2/π) ∫ q² dq / (z - q²). For a real z >= 0, the momentum on shell is one more point, the last. */
export function greenWeights(mesh: WaveMesh, energy: Complex): Propagator {
  const isOpen = energy[1] === 0 && energy[0] >= 0;
  const { points, real, imaginary } = isOpen ? outgoingPropagator(mesh, Math.sqrt(energy[0])) : offAxis(mesh, energy);
  const weigh = (weight: number, j: number): number => (2 / Math.PI) * weight * (mesh.window[j] ?? 1);
  return { points, real: real.map(weigh), imaginary: imaginary.map(weigh) };
}
