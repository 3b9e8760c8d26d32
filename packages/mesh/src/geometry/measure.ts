import { lazy, range } from "@kantor/base";
import { collapsedRule, gaussCount, gaussLegendre, tensorRule, type Rule } from "@kantor/numerics";
import type { Mesh } from "../mesh.ts";
import { centreOf, type ReferenceCell } from "../reference.ts";
import { invertJacobian } from "./jacobian.ts";
import { lattice } from "./lattice.ts";
import { isAffine, mapPoints } from "./map.ts";

/** A rule that is exact for det J of a map of this degree. */
function determinantRule({ shape, dimension }: ReferenceCell, degree: number): Rule {
  const exact = dimension * degree - 1;
  if (shape === "simplex") return collapsedRule(dimension, exact);
  return tensorRule(range(dimension).map(() => gaussLegendre(gaussCount(exact))));
}

/** The length, area or volume of the mesh, curved cells included. */
export function measure(mesh: Mesh): number {
  const d = mesh.dimension;
  const volume = mesh.cell.shape === "cube" ? 1 : range(d).reduce((v, k) => v / (k + 1), 1);
  const centre = { dimension: d, points: Float64Array.from(centreOf(mesh.cell)), weights: Float64Array.of(volume) };
  const withRoom = (rule: Rule): Rule & { images: Float64Array; jacobians: Float64Array } => ({
    ...rule,
    images: new Float64Array(rule.points.length),
    jacobians: new Float64Array(rule.points.length * d),
  });
  const midpoint = withRoom(centre);
  const full = lazy(() => withRoom(determinantRule(mesh.cell, mesh.curvature?.degree ?? 1)));
  const inverse = new Float64Array(d * d);
  let total = 0;
  let lost = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { points, weights, images, jacobians } = isAffine(mesh, cell) ? midpoint : full();
    mapPoints(mesh, cell, points, weights.length, images, jacobians);
    // Compensated summation (Kahan 1965).
    const term =
      Math.abs(weights.reduce((v, w, q) => v + w * invertJacobian(d, jacobians, q * d * d, inverse), 0)) + lost;
    lost = term - (total + term - total);
    total += term;
  }
  return total;
}

/** The smallest box round the mesh. Curved cells are sampled, so they may reach a little beyond it. */
export function bounds(mesh: Mesh): { from: number[]; to: number[] } {
  const d = mesh.dimension;
  const from = new Array<number>(d).fill(Infinity);
  const to = new Array<number>(d).fill(-Infinity);
  const include = (x: number, at: number): void => {
    from[at % d] = Math.min(from[at % d], x);
    to[at % d] = Math.max(to[at % d], x);
  };
  mesh.coordinates.forEach(include);
  if (mesh.curvature) {
    const { points, nodes } = lattice(mesh.cell, 2 * mesh.curvature.degree);
    const images = new Float64Array(points.length);
    mesh.curvature.displacements.forEach((displacement, cell) => {
      if (!displacement) return;
      mapPoints(mesh, cell, points, nodes.length, images);
      images.forEach(include);
    });
  }
  return { from, to };
}
