import { multiply, solveDense } from "@kantor/linalg/public";
import { gaussLobatto } from "@kantor/numerics/public";
import { matrixOf } from "../../../dense.ts";
import { lobattoStiffness } from "../../../line-element.ts";
import type { FusionModel } from "../model/model.ts";

/**
 * The Lagrange element for u'' = f on [0, 1], integrated at its own Lobatto nodes and solved from left to right:
 * u(x_i) = u(0) + x_i u'(0) + sum_j green[i - 1][j] f(x_j), for i from 1 to the degree and j below it.
 */
interface Stencil {
  readonly degree: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly green: Float64Array;
}

function lobattoStencil(degree: number): Stencil {
  const { points, weights } = gaussLobatto(degree + 1);
  const whole = lobattoStiffness(degree);
  const stiffness = matrixOf(degree, degree, (i, j) => whole[i * (degree + 1) + j + 1]);
  const load = matrixOf(degree, degree, (i, j) => (i === j ? -weights[i] : 0));
  return { degree, points, weights, green: solveDense(degree, stiffness, load, degree) };
}

/** What a cell's equations hold that depends on neither the energy nor l: W at its nodes. */
export interface SampledCell {
  readonly length: number;
  readonly radii: readonly number[];
  readonly matrices: readonly Float64Array[];
}

/** Solves the radial equations on one finite element at a time. */
export class CellSolver {
  private readonly n: number;
  private readonly stencil: Stencil;
  /** W + spin / r^2 - energy at each node. */
  private readonly factors: Float64Array[];
  private readonly second: Float64Array;
  /** The values at the nodes, were u'' zero at all but the first. */
  private readonly free: Float64Array;
  private readonly matrix: Float64Array;

  constructor(channels: number, degree: number) {
    const n = (this.n = channels);
    this.stencil = lobattoStencil(degree);
    this.factors = Array.from({ length: degree + 1 }, () => new Float64Array(n * n));
    this.second = new Float64Array(2 * n * n);
    this.free = new Float64Array(degree * 2 * n * n);
    this.matrix = new Float64Array(((degree - 1) * n) ** 2);
  }

  prepare(model: FusionModel, from: number, to: number): SampledCell {
    const radii = Array.from(this.stencil.points, (x) => from + x * (to - from));
    return { length: to - from, radii, matrices: radii.map((r) => model.matrix(r)) };
  }

  /** Carries 2n solutions across, in place: they are the columns of `state`, with the values above the slopes. */
  propagate({ length, radii, matrices }: SampledCell, state: Float64Array, energy: number, spin: number): void {
    const { n, factors, second, free } = this;
    const { degree, points, weights, green } = this.stencil;
    const block = 2 * n * n;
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
    const interior = solveDense((degree - 1) * n, this.interiorMatrix(area), free, 2 * n);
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
  }

  private interiorMatrix(area: number): Float64Array {
    const { n, factors, matrix } = this;
    const { degree, green } = this.stencil;
    const size = (degree - 1) * n;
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
}
