// Hierarchical shape functions: each belongs to one vertex, edge or cell, so neighbours may differ in degree.
import { range } from "@kantor/base/public";
import { legendreTable } from "../legendre.ts";
import type { StripDiscretisation } from "../plan.ts";

/** A value and its slopes along r₁ and r₂, in the cell's own coordinates (ξ, η). */
type Jet = readonly [value: number, alongXi: number, alongEta: number];

/** A factor of a shape function, at some points (ξ, η). */
export type Factor = (xi: Float64Array, eta: Float64Array) => Jet[];

export interface Shape {
  /** The same in all cells that share the function. */
  readonly key: string;
  readonly factors: readonly Factor[];
  readonly modes: number;
  /** Whether it is not zero on the side r₂ = b. */
  readonly isOnSurface: boolean;
}

const linear =
  (constant: number, x: number, y: number): Factor =>
  (xi, eta) =>
    Array.from(xi, (at, q) => [constant + x * at + y * eta[q], x, y]);

/** P′ of degree k at constant + x ξ + y η. Times t (1 - t), these have orthonormal slopes on [0, 1]. */
const kernel =
  (k: number, constant: number, x: number, y: number): Factor =>
  (xi, eta) => {
    const points = xi.map((at, q) => constant + x * at + y * eta[q]);
    const [first, second] = [1, 2].map((order) => legendreTable(points, k + 1, order));
    const scale = 1 / ((k + 1) * (k + 2));
    return Array.from(points, (_, q) => {
      const at = q * (k + 2) + k + 1;
      return [scale * first[at], scale * x * second[at], scale * y * second[at]];
    });
  };

/** The functions of one coordinate: the two ends, then the bubbles. */
function lineShapes(degree: number, x: number, y: number): Factor[][] {
  const ends = [linear(1, -x, -y), linear(0, x, y)];
  return [[ends[0]], [ends[1]], ...range(degree - 1).map((k) => [...ends, kernel(k, 0, x, y)])];
}

/** Names function `index` of `lineShapes` on an interval. */
const part = (interval: number, index: number): string => (index < 2 ? `${interval + index}` : `${interval}.${index}`);

/**
 * The shape functions of cell (i, j): a rectangle, or for i = j the triangle ξ ≤ η. Those are left out that do not
 * vanish at r₁ = a, or for the triplet at r₁ = r₂.
 */
export function shapesOf(plan: StripDiscretisation, i: number, j: number, isTriplet: boolean): Shape[] {
  const { nodes, strips, across, along, modes } = plan;
  const [first, second] = [lineShapes(across(i), 1, 0), lineShapes(along(i, j), 0, 1)];
  const shapes: Shape[] = [];
  /** Adds the function whose traces are those of the product of line functions m and n. */
  const add = (m: number, n: number, factors: Factor[]): void => {
    const [column, row] = [m === 1 ? i + 1 : i, n === 1 ? j + 1 : j];
    if (column === strips || (isTriplet && m < 2 && n < 2 && column === row)) return;
    if (n > 1 && n > along(column, j)) return;
    shapes.push({
      key: `${part(i, m)} ${part(j, n)}`,
      factors,
      modes: modes(column, n < 2 ? Math.max(column, row - 1) : j),
      isOnSurface: row === nodes.length - 1,
    });
  };
  if (i < j) {
    first.forEach((f, m) => second.forEach((g, n) => add(m, n, [...f, ...g])));
    return shapes;
  }
  // Barycentric coordinates of the corners (0, 0), (0, 1) and (1, 1).
  const [low, corner, high] = [linear(1, 0, -1), linear(0, -1, 1), linear(0, 1, 0)];
  const degree = Math.max(across(i), along(i, i));
  const upward = range(degree - 1).map((k) => kernel(k, 0, -0.5, 1));
  const addOwn = (name: string, factors: Factor[]): number =>
    shapes.push({ key: `${i} ${name}`, factors, modes: modes(i, i), isOnSurface: false });
  add(0, 0, [low]);
  add(0, 1, [corner]);
  add(1, 1, [high]);
  for (let k = 0; k < degree - 1; k++) {
    add(0, k + 2, [low, corner, upward[k]]);
    if (k + 2 <= across(i)) add(k + 2, 1, [corner, high, kernel(k, 0.5, 1, -0.5)]);
    if (!isTriplet) addOwn(`diagonal ${k}`, [low, high, kernel(k, 0, 0.5, 0.5)]);
    const outward = kernel(k, 0, 1, 0);
    for (let n = 0; k + n + 3 <= degree; n++) addOwn(`inside ${k} ${n}`, [low, corner, high, outward, upward[n]]);
  }
  return shapes;
}

/** The values and the two slopes of shape functions, each as [function][point]. */
export function tabulate(shapes: readonly Shape[], xi: Float64Array, eta: Float64Array): Float64Array[] {
  const count = xi.length;
  const [values, first, second] = range(3).map(() => new Float64Array(shapes.length * count));
  const known = new Map<Factor, Jet[]>();
  values.fill(1);
  shapes.forEach(({ factors }, f) => {
    for (const factor of factors) {
      const jets = known.get(factor) ?? factor(xi, eta);
      known.set(factor, jets);
      for (let q = 0, at = f * count; q < count; q++, at++) {
        const jet = jets[q];
        first[at] = first[at] * jet[0] + values[at] * jet[1];
        second[at] = second[at] * jet[0] + values[at] * jet[2];
        values[at] *= jet[0];
      }
    }
  });
  return [values, first, second];
}
