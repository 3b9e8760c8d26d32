import { range } from "@kantor/base/public";
import type { CliquePattern } from "@kantor/linalg/public";
import type { StripDiscretisation } from "../plan.ts";
import type { Affine, Factor } from "./tabulate.ts";

// Hierarchical shape functions: each belongs to one vertex, edge or cell, so neighbours may differ in degree.
export interface Shape {
  /** The same in all cells that share the function. */
  readonly key: string;
  /** On a rectangle it is the product of these two of `lineShapes`, in r₁ and in r₂. */
  readonly lines?: readonly [number, number];
  /** On a triangle it is the product of these. */
  readonly factors: readonly Factor[];
  readonly modes: number;
  /** Whether it is not zero on the side r₂ = b. */
  readonly isOnSurface: boolean;
}

const linear = (...t: Affine): Factor => ({ t });
const kernels = (degree: number, ...t: Affine): Factor[] => range(degree - 1).map((kernel) => ({ t, kernel }));

/** The functions on a line: the two ends, then the integrated Legendre polynomials (Szabó and Babuška 1991). */
export function lineShapes(degree: number): Factor[][] {
  const ends = [linear(1, -1, 0), linear(0, 1, 0)];
  return [[ends[0]], [ends[1]], ...kernels(degree, 0, 1, 0).map((kernel) => [...ends, kernel])];
}

/** Names function `index` of `lineShapes` on an interval. */
const part = (interval: number, index: number): string => (index < 2 ? `${interval + index}` : `${interval}.${index}`);

/**
 * The shape functions of cell (i, j): a rectangle, or for i = j the triangle r₁ ≤ r₂. Those are left out that do not
 * vanish at r₁ = a, or for the triplet at r₁ = r₂.
 */
function shapesOf(plan: StripDiscretisation, i: number, j: number, isTriplet: boolean): Shape[] {
  const { nodes, strips, across, along, modes } = plan;
  const shapes: Shape[] = [];
  /** Adds the function whose traces are those of the product of line functions m and n. */
  const add = (m: number, n: number, factors: Factor[] = []): void => {
    const [column, row] = [m === 1 ? i + 1 : i, n === 1 ? j + 1 : j];
    if (column === strips || (isTriplet && m < 2 && n < 2 && column === row)) return;
    if (n > 1 && n > along(column, j)) return;
    shapes.push({
      key: `${part(i, m)} ${part(j, n)}`,
      lines: [m, n],
      factors,
      modes: modes(column, n < 2 ? Math.max(column, row - 1) : j),
      isOnSurface: row === nodes.length - 1,
    });
  };
  if (i < j) {
    for (let m = 0; m <= across(i); m++) for (let n = 0; n <= along(i, j); n++) add(m, n);
    return shapes;
  }
  // Barycentric coordinates. ξ runs from the low end of the diagonal to the high one, and η to the corner off it.
  const [low, corner, high] = [linear(1, -1, -1), linear(0, 0, 1), linear(0, 1, 0)];
  const degree = Math.max(across(i), along(i, i));
  const [upward, outward] = [kernels(degree, 0, 0.5, 1), kernels(degree, 0, 1, 0)];
  const [onTop, onDiagonal] = [kernels(degree, 0.5, 0.5, -0.5), kernels(degree, 0, 1, 0.5)];
  const addOwn = (name: string, factors: Factor[]): number =>
    shapes.push({ key: `${i} ${name}`, factors, modes: modes(i, i), isOnSurface: false });
  add(0, 0, [low]);
  add(0, 1, [corner]);
  add(1, 1, [high]);
  for (let k = 0; k < degree - 1; k++) {
    add(0, k + 2, [low, corner, upward[k]]);
    if (k + 2 <= across(i)) add(k + 2, 1, [corner, high, onTop[k]]);
    if (!isTriplet) addOwn(`diagonal ${k}`, [low, high, onDiagonal[k]]);
    for (let n = 0; k + n + 3 <= degree; n++) addOwn(`inside ${k} ${n}`, [low, corner, high, outward[k], upward[n]]);
  }
  return shapes;
}

export interface Cell {
  readonly i: number;
  readonly j: number;
  readonly shapes: readonly Shape[];
  /** For each shape function, the unknown of its first mode; the other modes follow. */
  readonly firsts: readonly number[];
}

export interface InnerSpace {
  readonly cells: readonly Cell[];
  readonly pattern: CliquePattern;
}

/** Numbers the unknowns: shape functions in (r₁, r₂) times Legendre polynomials in r₁₂. */
export function numberUnknowns(plan: StripDiscretisation, isTriplet: boolean): InnerSpace {
  const known = new Map<string, number>();
  const cells: Cell[] = [];
  const indices: number[] = [];
  const starts = [0];
  let size = 0;
  for (let j = 0; j < plan.nodes.length - 1; j++) {
    for (let i = 0; i <= Math.min(j, plan.strips - 1); i++) {
      const shapes = shapesOf(plan, i, j, isTriplet);
      const firsts = shapes.map(({ key, modes }) => {
        const first = known.get(key) ?? size;
        if (first === size) size += modes;
        known.set(key, first);
        for (let m = 0; m < modes; m++) indices.push(first + m);
        return first;
      });
      cells.push({ i, j, shapes, firsts });
      starts.push(indices.length);
    }
  }
  const centres = Float64Array.from(cells.flatMap(({ i, j }) => [i, j]));
  return { cells, pattern: { size, starts: Int32Array.from(starts), indices: Int32Array.from(indices), centres } };
}
