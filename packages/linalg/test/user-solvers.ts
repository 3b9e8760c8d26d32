// Solvers as a user might write them, which share nothing with ours.
import { dot, seededRandom } from "@kantor/base";
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import type { Eigensolver, LinearOperator, LinearSolver } from "../src/public.ts";

/** Conjugate gradients, which stop at a relative residual or after a number of steps. */
export const conjugateGradients = (tolerance: number, steps = 5000): LinearSolver => ({
  prepare: (operator) => (right) => {
    const [x, residual] = [new Float64Array(right.length), right.slice()];
    let direction = right.slice();
    for (
      let step = 0, squared = dot(right, right);
      step < steps && squared > tolerance ** 2 * dot(right, right);
      step++
    ) {
      const image = operator.apply(direction);
      const length = squared / dot(direction, image);
      direction.forEach((entry, i) => (x[i] += length * entry));
      image.forEach((entry, i) => (residual[i] -= length * entry));
      const ratio = dot(residual, residual) / squared;
      direction = direction.map((entry, i) => residual[i] + ratio * entry);
      squared *= ratio;
    }
    return x;
  },
});

/** The real matrix of an operator, column by column. A complex one has twice the size. */
export function denseOf(operator: LinearOperator) {
  const length = (operator.complex ? 2 : 1) * operator.size;
  const unit = (j: number) => Float64Array.from({ length }, (_, i) => Number(i === j));
  return new Matrix(Array.from({ length }, (_, j) => [...operator.apply(unit(j))])).transpose();
}

/** A dense eigensolver for real pencils. It leaves out the pair with the index `skip`, and perturbs the vectors by `noise`. */
export const denseEigensolver = ({ skip = -1, noise = 0 } = {}): Eigensolver => ({
  solve({ stiffness, mass }, { count, near }) {
    const root = inverse(new CholeskyDecomposition(symmetric(denseOf(mass))).lowerTriangularMatrix);
    const reduced = symmetric(root.mmul(denseOf(stiffness)).mmul(root.transpose()));
    const random = seededRandom(count);
    const disturbance = symmetric(Matrix.rand(reduced.rows, reduced.rows, { random: () => noise * (random() - 0.5) }));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(reduced.add(disturbance), {
      assumeSymmetric: true,
    });
    const vectors = root.transpose().mmul(eigenvectorMatrix);
    const distance = (k: number) => (near === undefined ? k : Math.abs(realEigenvalues[k] - near));
    const chosen = [...realEigenvalues.keys()]
      .filter((k) => k !== skip)
      .sort((i, j) => distance(i) - distance(j))
      .slice(0, count);
    return {
      values: chosen.map((k) => realEigenvalues[k]),
      vectors: chosen.map((k) => Float64Array.from(vectors.getColumn(k))),
    };
  },
});

const symmetric = (matrix: Matrix) => Matrix.add(matrix, matrix.transpose()).div(2);
