/*
 * A force on one Jacobi momentum k, with the other along z. It is given in the frame where k′ is along z and k lies in the xz
 * plane, at the angle γ. What is left, the turn of that frame about k′ and the integral over the direction of k′, depends on
 * neither the force nor the sizes of the momenta, and is done once.
 */
import { range } from "@kantor/base/public";
import { gaussLegendre } from "@kantor/numerics/public";
import { product } from "../../dense.ts";
import { kernelMatrix } from "../../momentum/amplitude/kernel.ts";
import { angularBasis, type Component } from "./basis.ts";
import type { JacobiGrid } from "./grid.ts";
import type { Moments } from "./moments.ts";
import type { ForceMap } from "./search.ts";

/** The spin that a force acts on. Its states are numbered from the highest projection down. */
export interface Multiplet {
  /** exp(-i θ S_y), row by row. */
  rotation(angle: number): readonly number[];
  /**
   * For each term of the interaction, the entries of the force's spin matrix that it stands for. The term is such an
   * entry, times its sign and sin^|row - column| γ.
   */
  readonly entries: readonly (readonly (readonly [row: number, column: number, sign: number])[])[];
}

export const SPINLESS: Multiplet = { rotation: () => [1], entries: [[[0, 0, 1]]] };

/** For each term, the integrals between the functions of x, at each Gauss point in y = cos γ. */
function geometry(multiplet: Multiplet, components: readonly Component[], n: number, cosines: number): Float64Array[] {
  const states = components.length;
  const width = states * n;
  const bases = components.map((component) => angularBasis(n, component));
  const result = multiplet.entries.map(() => new Float64Array(cosines * width * width));
  const polar = gaussLegendre(2 * n + 5);
  const turns = 2 * n + 8;
  const [left, right] = [new Float64Array(width), new Float64Array(width)];
  polar.points.forEach((u, i) => {
    const [cos, sin] = [2 * u - 1, 2 * Math.sqrt(u * (1 - u))];
    const d = multiplet.rotation(Math.acos(cos));
    bases.forEach((basis, m) => basis.at(cos, left, m * n, (4 * Math.PI * polar.weights[i]) / turns));
    gaussLegendre(cosines).points.forEach((v, g) => {
      const [y, across] = [2 * v - 1, 2 * Math.sqrt(v * (1 - v))];
      // The averages over the turn, for each difference of the two spin projections along k′.
      const averages = range(2 * states - 1).map(() => new Float64Array(width));
      for (let turn = 0; turn < turns; turn++) {
        const phi = (2 * Math.PI * (turn + 0.5)) / turns;
        const [kx, ky] = [cos * across * Math.cos(phi) + sin * y, across * Math.sin(phi)];
        const kz = cos * y - sin * across * Math.cos(phi);
        bases.forEach((basis, m) => {
          const { order } = components[m];
          basis.polynomials(kz, right, m * n, Math.hypot(kx, ky) ** Math.abs(order));
          averages.forEach((average, shift) => {
            const phase = Math.cos(order * Math.atan2(ky, kx) + (shift - states + 1) * phi);
            for (let j = m * n; j < (m + 1) * n; j++) average[j] += phase * right[j];
          });
        });
      }
      multiplet.entries.forEach((entries, t) => {
        for (const [a, b, sign] of entries) {
          const column = averages[a - b + states - 1].map(
            (entry, j) => (sign * entry * d[Math.floor(j / n) * states + b]) / across ** Math.abs(a - b),
          );
          for (let row = 0, at = g * width * width; row < width; row++) {
            const factor = left[row] * d[Math.floor(row / n) * states + a];
            for (let j = 0; j < width; j++) result[t][at++] += factor * column[j];
          }
        }
      });
    });
  });
  return result;
}

/** The matrix of a force among the components of one multiplet, with rows and columns ordered by k, component and x. */
export function kernelOf(
  { cosines, terms }: Moments,
  multiplet: Multiplet,
  components: readonly Component[],
  n: number,
): Float64Array {
  return kernelMatrix(terms, geometry(multiplet, components, n, cosines), components.length * n);
}

/** A kernel, and the neighbouring components that it acts on. */
export interface KernelBlock {
  readonly first: number;
  readonly count: number;
  readonly kernel: Float64Array;
}

/** Kernels in one of the momenta. Those in p take a state with any number of values of q. */
export function blockForce(grid: JacobiGrid, along: "p" | "q", blocks: readonly KernelBlock[]): ForceMap {
  const size = grid[along].points.length;
  return (state, transposed = false) => {
    const others = state.length / (size * grid.width);
    const [step, stride] = along === "p" ? [grid.width, size * grid.width] : [others * grid.width, grid.width];
    const result = new Float64Array(state.length);
    for (const { first, count, kernel } of blocks) {
      const width = count * grid.cosines;
      const given = new Float64Array(others * size * width);
      const start = (line: number): number =>
        Math.floor(line / size) * stride + (line % size) * step + first * grid.cosines;
      for (let line = 0, at = 0; at < given.length; line++)
        for (let j = 0, from = start(line); j < width; j++) given[at++] = state[from + j];
      const found = product(others, size * width, size * width, given, kernel, { transposeB: !transposed });
      for (let line = 0, at = 0; at < found.length; line++)
        for (let j = 0, to = start(line); j < width; j++) result[to + j] = found[at++];
    }
    return result;
  };
}
