import { range } from "@kantor/base/public";
import { multiply, solveDense } from "@kantor/linalg/public";
import { gaussLobatto } from "@kantor/numerics/public";
import { matrixOf } from "../../../dense.ts";
import { lobattoStiffness } from "../../../line-element.ts";
import type { FusionModel } from "../model/model.ts";
import type { RadialCell } from "./mesh.ts";

/**
 * The Lagrange element for u'' = f on [0, 1], integrated at its own Lobatto nodes and solved from left to right:
 * u(x_i) = u(0) + x_i u'(0) + sum_j green[i - 1][j] f(x_j), for i from 1 to the degree and j below it.
 */
function greenMatrix(degree: number, weights: Float64Array): Float64Array {
  const whole = lobattoStiffness(degree);
  const stiffness = matrixOf(degree, degree, (i, j) => whole[i * (degree + 1) + j + 1]);
  const load = matrixOf(degree, degree, (i, j) => (i === j ? -weights[i] : 0));
  return solveDense(degree, stiffness, load, degree);
}

/** Carries 2n solutions across a cell, in place: they are the columns of `state`, with the values above the slopes. */
export type CellPropagator = (state: Float64Array, energy: number, spin: number) => void;

/** Prepares a cell, by sampling W at its nodes. That depends on neither the energy nor l. */
export type CellSolver = (cell: RadialCell) => CellPropagator;

/** Solves the radial equations on one finite element at a time. */
export function cellSolver(model: FusionModel, degree: number): CellSolver {
  const n = model.channels;
  const { points, weights } = gaussLobatto(degree + 1);
  const green = greenMatrix(degree, weights);
  const [block, size] = [2 * n * n, (degree - 1) * n];
  // W + spin / r^2 - energy at each node.
  const factors = range(degree + 1).map(() => new Float64Array(n * n));
  // u'' at one node, and the values at all nodes were u'' zero at all but the first.
  const [second, free] = [new Float64Array(block), new Float64Array(degree * block)];
  const matrix = new Float64Array(size * size);

  function interiorMatrix(area: number): Float64Array {
    for (let i = 0; i < degree - 1; i++) {
      for (let j = 1; j < degree; j++) {
        const weight = -area * green[i * degree + j];
        const factor = factors[j];
        for (let a = 0; a < n; a++)
          for (let b = 0, to = (i * n + a) * size + (j - 1) * n; b < n; b++)
            matrix[to + b] = weight * factor[a * n + b];
      }
    }
    for (let i = 0; i < size; i++) matrix[i * size + i] += 1;
    return matrix;
  }

  return ({ from, to }) => {
    const length = to - from;
    const radii = Array.from(points, (x) => from + x * length);
    const matrices = radii.map((r) => model.matrix(r));
    return (state, energy, spin) => {
      const area = length * length;
      for (let j = 0; j <= degree; j++) {
        const diagonal = spin / (radii[j] * radii[j]) - energy;
        factors[j].set(matrices[j]);
        for (let i = 0; i < n; i++) factors[j][i * n + i] += diagonal;
      }
      multiply(n, 2 * n, n, factors[0], state, second);
      for (let i = 0; i < degree; i++) {
        const step = length * points[i + 1];
        const share = area * green[i * degree];
        for (let at = 0; at < block; at++)
          free[i * block + at] = state[at] + step * state[block + at] + share * second[at];
      }
      const interior = solveDense(size, interiorMatrix(area), free, 2 * n);
      state.set(free.subarray((degree - 1) * block));
      for (let j = 0; j <= degree; j++) {
        if (j > 0)
          multiply(n, 2 * n, n, factors[j], j < degree ? interior.subarray((j - 1) * block, j * block) : state, second);
        const toValue = j > 0 && j < degree ? area * green[(degree - 1) * degree + j] : 0;
        const toSlope = length * weights[j];
        for (let at = 0; at < block; at++) {
          state[at] += toValue * second[at];
          state[block + at] += toSlope * second[at];
        }
      }
    };
  };
}
