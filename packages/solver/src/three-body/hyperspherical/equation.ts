// The hyperradius has ρ² = Σ mᵢ mⱼ rᵢⱼ² / Σm. The triangle's shape is u = r₁₂/(r₁₃ + r₂₃) and v = (r₁₃ - r₂₃)/r₁₂.
// A wave function is smooth in the three distances, so it has no cusp in u and v.
import type { BatchCoefficient } from "@kantor/fem";
import type { ReduceOptions } from "../../reduction/types.ts";
import type { Equation, Ranges } from "../../types.ts";
import { pairDecay, type Particles } from "../system.ts";

const pairSum = ({ inverseMasses: [a, b, c] }: Particles): number => a * b + b * c + c * a;

/** ρ² = Σ shareᵢ rᵢ², where rᵢ is the side opposite particle i. */
const inertiaShares = (particles: Particles): number[] =>
  particles.inverseMasses.map((inverse) => inverse / pairSum(particles));

/** With exchange symmetry, half of the shapes are enough. */
export const hypersphericalDomain = ({ parity }: Particles): Ranges => ({
  rho: [0, Infinity],
  u: [0, 1],
  v: [parity === 0 ? -1 : 0, 1],
});

/**
 * The Schrödinger equation in (ρ, u, v). Let g be the hyperradius of the triangle with the sides r₁₂ = u and
 * r₁₃, r₂₃ = (1 ± uv)/2, and D = Σ 1/mᵢmⱼ over the pairs. The coordinates are orthogonal:
 *   weight     w = ρ⁵ u² (1 - u²v²) / g⁶
 *   stiffness  diag(w/2, 2Dρ³ u² (1 - u²) / g², 2Dρ³ (1 - v²) / g²)
 */
export function hypersphericalEquation(particles: Particles): Equation {
  const [s0, s1, s2] = inertiaShares(particles);
  const [q0, q1, q2] = particles.charges;
  const twiceD = 2 * pairSum(particles);
  const gSquared = (u: number, t: number): number => (s0 * (1 - t) * (1 - t) + s1 * (1 + t) * (1 + t)) / 4 + s2 * u * u;
  const weightAt = (rho: number, u: number, t: number): number => {
    const ratio = rho / gSquared(u, t);
    return rho * rho * ratio * ratio * ratio * u * u * (1 - t) * (1 + t);
  };
  const scalar = (value: (rho: number, u: number, t: number) => number): BatchCoefficient => ({
    shape: [],
    evaluate(points, count, target) {
      for (let q = 0, at = 0; q < count; q++, at += 3)
        target[q] = value(points[at], points[at + 1], points[at + 1] * points[at + 2]);
    },
  });

  return {
    weight: scalar(weightAt),
    stiffness: {
      shape: [3, 3],
      evaluate(points, count, target) {
        target.fill(0, 0, 9 * count);
        for (let q = 0; q < count; q++) {
          const rho = points[3 * q];
          const u = points[3 * q + 1];
          const v = points[3 * q + 2];
          const factor = (twiceD * rho * rho * rho) / gSquared(u, u * v);
          target[9 * q] = weightAt(rho, u, u * v) / 2;
          target[9 * q + 4] = factor * u * u * (1 - u) * (1 + u);
          target[9 * q + 8] = factor * (1 - v) * (1 + v);
        }
      },
    },
    potential: scalar(
      (rho, u, t) => (Math.sqrt(gSquared(u, t)) / rho) * ((q0 * q1) / u + 2 * q2 * (q0 / (1 + t) + q1 / (1 - t))),
    ),
    // On the other sides the normal stiffness vanishes, and the solution is only kept bounded.
    boundary: particles.parity === 0 ? {} : { "v-min": particles.parity > 0 ? "neumann" : "dirichlet" },
  };
}

/** The hyperradius for each unit of distance between the lowest pair and the third particle: the root of their reduced mass. */
function radiusPerDistance({ inverseMasses: w, inner }: Particles): number {
  return (w[1 - inner] + (w[inner] * w[2]) / (w[inner] + w[2])) ** -0.5;
}

/** The hyperradius beyond which a level has less than the share `tail` of its weight. */
export function reachOf(particles: Particles, level: number, tail: number): number {
  const { charges, inner, threshold } = particles;
  const binding = threshold - level;
  const attraction = Math.max(0, -charges[1 - inner] * (charges[inner] + charges[2]));
  const turningPoint = radiusPerDistance(particles) * (3 / pairDecay(particles, inner) + (2 * attraction) / binding);
  return turningPoint + Math.log(10 / tail) / Math.sqrt(8 * binding);
}

/** One cell of high degree serves best, unless unequal masses give the weight a peak, which the planner must resolve. */
export function shapeGrid(particles: Particles, channels: number, tolerance: number): ReduceOptions["fastGrid"] {
  const [s0, s1, s2] = inertiaShares(particles);
  const squares = [(s0 + s1) / 4, s0 + s2, s1 + s2];
  if (Math.max(...squares) > 6 * Math.min(...squares)) return undefined;
  const degree = Math.min(20, Math.max(10, Math.ceil(Math.sqrt(2 * channels) - Math.log10(tolerance))));
  return { nodes: [[0, 1], particles.parity === 0 ? [-1, 0, 1] : [0, 1]], degree };
}
