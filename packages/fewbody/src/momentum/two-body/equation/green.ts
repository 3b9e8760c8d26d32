import { complex, gaussLegendre, legendreP } from "@kantor/numerics";
import type { Complex } from "@kantor/solver";
import { outgoingPropagator, plainPropagator, type Propagator } from "../../propagator.ts";
import type { WaveMesh } from "./mesh.ts";

const { minus, modulus, over, scaled, times } = complex;

/** Legendre's Q_0(z) to Q_(order-1)(z), given z - 1 and z + 1. Nothing if z is so far off that Gauss's rule serves. */
function legendreQs(below: Complex, above: Complex, order: number): Complex[] | undefined {
  const z: Complex = [below[0] + 1, below[1]];
  const rate = Math.acosh(Math.max(1, (modulus(below) + modulus(above)) / 2));
  if (rate > 1.5) return undefined;
  const ratio = over(above, below);
  const q: Complex[] = [[Math.log(modulus(ratio)) / 2, complex.argument(ratio) / 2]];
  if (rate < 0.3) {
    for (let n = 0; n + 1 < order; n++)
      q.push(scaled(minus(scaled(times(z, q[n]), 2 * n + 1), n ? scaled(q[n - 1], n) : [1, 0]), 1 / (n + 1)));
    return q;
  }
  const ratios: Complex[] = [];
  for (let n = order + Math.ceil(18 / rate); n > 0; n--)
    ratios[n] = over([n, 0], minus(scaled(z, 2 * n + 1), scaled(ratios[n + 1] ?? [0, 0], n + 1)));
  for (let n = 1; n < order; n++) q.push(times(q[n - 1], ratios[n]));
  return q;
}

/**
 * Off the positive axis, however near. As q²/(k² - q²) = -1 + (k/2) [1/(k - q) + 1/(k + q)], a panel near ±k integrates
 * its interpolating polynomial exactly, by ∫ P_n(x) / (z - x) dx = 2 Q_n(z).
 */
function offAxis(mesh: WaveMesh, energy: Complex): Propagator {
  const propagator = plainPropagator(mesh, energy);
  const [k, order] = [rootOf(energy), mesh.order];
  const { points, weights } = gaussLegendre(order);
  mesh.edges.slice(1).forEach((to, panel) => {
    const from = mesh.edges[panel];
    for (const pole of to < Infinity ? [k, scaled(k, -1)] : []) {
      const [below, above] = [to, from].map((edge) => scaled(minus(pole, [edge, 0]), 2 / (to - from)));
      const qs = legendreQs(below, above, order);
      if (!qs) continue;
      points.forEach((x, j) => {
        const exact = qs.reduce((total, q, n) => complex.plus(total, scaled(q, (2 * n + 1) * legendreP(n, 2 * x - 1))));
        const change = times(pole, minus(exact, over([1, 0], [above[0] - 2 * x, above[1]])));
        propagator.real[panel * order + j] += weights[j] * change[0];
        propagator.imaginary[panel * order + j] += weights[j] * change[1];
      });
    }
  });
  return propagator;
}

/** A square root whose small part keeps its digits. */
export function rootOf([x, y]: Complex): Complex {
  const large = Math.sqrt((Math.hypot(x, y) + Math.abs(x)) / 2);
  const small = large && y / (2 * large);
  return x >= 0 ? [large, small] : [small, large];
}

/** The weights of G₀ = (2/π) ∫ q² dq / (z - q²). For a real z >= 0, the momentum on shell is one more point, the last. */
export function greenWeights(mesh: WaveMesh, energy: Complex): Propagator {
  const isOpen = energy[1] === 0 && energy[0] >= 0;
  const { points, real, imaginary } = isOpen ? outgoingPropagator(mesh, Math.sqrt(energy[0])) : offAxis(mesh, energy);
  const weigh = (weight: number, j: number): number => (2 / Math.PI) * weight * (mesh.window[j] ?? 1);
  return { points, real: real.map(weigh), imaginary: imaginary.map(weigh) };
}
