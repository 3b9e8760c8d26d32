// Rules for an integral over a vector k whose integrand has a peak of a given width at a vector of length `center`.
import { panelMesh, type Quadrature } from "../../momentum/mesh.ts";
import type { RadialBasis } from "./basis.ts";

const GROWTH = 3;

/** For ∫ dk, with panels that also resolve the functions of a basis. */
export function lengthRule(basis: RadialBasis, center: number, width: number, order: number): Quadrature {
  const { points, end } = basis;
  const edges = [0, end, center, ...points.filter((_, j) => j % 3 === 2)];
  for (let step = width; step < end; step *= GROWTH) edges.push(center - step, center + step);
  const inside = [...new Set(edges)].filter((edge) => edge >= 0 && edge <= end).sort((a, b) => a - b);
  return panelMesh(inside, order);
}

/** For ∫ dγ over the angle from the peak, up to `last`. It resolves polynomials of the cosine up to `degree`. */
export function angleRule(
  center: number,
  k: number,
  width: number,
  { order, degree, last = Math.PI }: { order: number; degree: number; last?: number },
): Quadrature {
  const edges = [0];
  for (let edge = Math.hypot(k - center, width) / Math.sqrt(k * center); edge < last / 1.5; edge *= GROWTH)
    edges.push(edge);
  return panelMesh([...edges, last], (length) => order + Math.ceil(length * (degree / 4 + order / 3)));
}
