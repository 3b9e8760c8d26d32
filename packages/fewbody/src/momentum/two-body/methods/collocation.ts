import { dot, largest } from "@kantor/base/public";
import { multiply, solveDense } from "@kantor/linalg/public";
import { matrixOf, product } from "../../../dense.ts";
import type { Propagator } from "../../mesh.ts";
import { momentumBasis } from "../basis/momentum-basis.ts";
import { onMesh, type Method } from "../wave.ts";

/**
 * The coefficients of K(p, k) for which the equation holds at some nodes (Osborn). `rows` is V from the nodes to the points
 * of `green`, and the two tables hold the basis at each.
 */
export function collocate(
  rows: Float64Array,
  green: Propagator,
  atNodes: Float64Array,
  atPoints: Float64Array,
): Float64Array {
  const n = green.points.length;
  const size = rows.length / n;
  const system = atNodes.slice();
  const kernel = rows.map((value, at) => -value * green.real[at % n]);
  multiply(size, size, n, kernel, atPoints, system, { accumulate: true });
  const onShell = matrixOf(size, 1, (i) => rows[i * n + n - 1]);
  return solveDense(size, system, onShell, 1);
}

/**
 * Nodes at which interpolation is stable: by elimination, each function in turn takes the point at which it is largest.
 * Returns them with the eliminated functions, less those that the points cannot tell from the earlier ones.
 */
function chooseNodes(table: Float64Array, n: number): { nodes: number[]; basis: Float64Array } {
  const size = table.length / n;
  const nodes: number[] = [];
  const kept: Float64Array[] = [];
  for (let j = 0; j < size; j++) {
    const f = Float64Array.from({ length: n }, (_, i) => table[i * size + j]);
    const height = largest(f);
    kept.forEach((earlier, s) => {
      const share = f[nodes[s]];
      for (let i = 0; i < n; i++) f[i] -= share * earlier[i];
    });
    const peak = largest(f);
    if (peak <= 1e-10 * height) continue;
    // The momentum on shell, which is the last point, comes first unless the centrifugal barrier hides it.
    const node = j === 0 && Math.abs(f[n - 1]) > 0.1 * peak ? n - 1 : f.findIndex((value) => Math.abs(value) === peak);
    nodes.push(node);
    kept.push(f.map((value) => value / f[node]));
  }
  return { nodes, basis: matrixOf(n, kept.length, (i, j) => kept[j][i]) };
}

export const collocation: Method = (wave, level) => {
  const { size, at, error } = momentumBasis(wave, level);
  const trial = onMesh(wave, 1 + 0.8 * level, ({ green, matrix }) => {
    const n = green.points.length;
    const { nodes, basis } = chooseNodes(at(green.points), n);
    const pick = (table: Float64Array, width: number): Float64Array =>
      matrixOf(nodes.length, width, (i, j) => table[nodes[i] * width + j]);
    const coefficients = collocate(pick(matrix, n), green, pick(basis, nodes.length), basis);
    const propagated = product(n, 1, nodes.length, basis, coefficients).map((value, j) => value * green.real[j]);
    const K = matrix.at(-1)! + dot(matrix.subarray(-n), propagated);
    return { phase: Math.atan(-wave.k * K), error };
  });
  return trial && size <= 1000 ? { ...trial, unknowns: size } : undefined;
};
