import { dot, range, sum } from "@kantor/base";
import { orthogonalPolynomials } from "../../packages/element/src/polynomials/orthogonal.ts";
import { collapsedRule } from "../../packages/numerics/src/quadrature/collapsed.ts";
import { expandOrbits } from "../../packages/element/src/quadrature/rules.ts";

/** The symmetric polynomials up to a degree, orthonormal in the mean over the simplex. The first is 1. */
export interface Moments {
  readonly dimension: number;
  readonly size: number;
  at(barycentric: readonly number[]): Float64Array;
}

/** Σ (λ_i - 1/(d+1))^k for k from 2 to d + 1, which generate the symmetric polynomials. */
function powerSums(barycentric: readonly number[]): Float64Array {
  const n = barycentric.length;
  const sums = new Float64Array(n + 1);
  for (const x of barycentric) for (let k = 0, power = 1; k <= n; k++, power *= x - 1 / n) sums[k] += power;
  return sums;
}

/**
 * A symmetric rule is exact if it is exact for symmetric polynomials. Their basis comes from Arnoldi's process: each
 * function is a power sum times an earlier one, made orthogonal to all before it.
 */
export function symmetricMoments(dimension: number, degree: number): Moments {
  const { points, weights } = collapsedRule(dimension, 2 * degree);
  const volume = sum([...weights]);
  const samples = range(weights.length).map((q) => {
    const point = [...points.subarray(q * dimension, (q + 1) * dimension)];
    return powerSums([1 - sum(point), ...point]);
  });
  const columns = [weights.map((weight) => Math.sqrt(weight / volume))];
  const steps = [{ degree: 0, power: dimension + 1, parent: 0, parts: new Float64Array(0), norm: 1 }];
  for (let total = 2; total <= degree; total++) {
    for (const [parent, earlier] of [...steps.entries()]) {
      const power = total - earlier.degree;
      if (power < 2 || power > earlier.power) continue;
      const column = columns[parent].map((value, q) => value * samples[q][power]);
      const parts = new Float64Array(columns.length);
      for (const [j, unit] of [...columns.entries(), ...columns.entries()]) {
        const part = dot(column, unit);
        parts[j] += part;
        for (let q = 0; q < column.length; q++) column[q] -= part * unit[q];
      }
      const norm = Math.sqrt(dot(column, column));
      columns.push(column.map((value) => value / norm));
      steps.push({ degree: total, power, parent, parts, norm });
    }
  }
  return {
    dimension,
    size: steps.length,
    at(barycentric) {
      const sums = powerSums(barycentric);
      const values = new Float64Array(steps.length).fill(1);
      for (let i = 1; i < steps.length; i++) {
        const { power, parent, parts, norm } = steps[i];
        values[i] = (sums[power] * values[parent] - dot(parts, values)) / norm;
      }
      return values;
    },
  };
}

/** The same functions expanded in Dubiner's polynomials: slow, but free of the digits that Arnoldi's recurrence loses. */
export function accurateMoments({ dimension, size, at }: Moments, degree: number): Moments {
  const dubiner = orthogonalPolynomials({ shape: "simplex", dimension }, degree);
  const { points, weights } = collapsedRule(dimension, 2 * degree);
  const expansions = range(size).map(() => new Float64Array(dubiner.size));
  weights.forEach((weight, q) => {
    const point = points.subarray(q * dimension, (q + 1) * dimension);
    const row = dubiner.tabulate(point);
    // The constant is left out, which makes each mean exactly zero.
    at([1 - sum([...point]), ...point]).forEach((value, j) => {
      for (let i = 1; i < row.length; i++) expansions[j][i] += weight * value * row[i];
    });
  });
  return {
    dimension,
    size,
    at(barycentric) {
      const orbit = expandOrbits(dimension, [[1, ...barycentric]]);
      const table = dubiner.tabulate(orbit.points);
      const mean = new Float64Array(dubiner.size);
      table.forEach((value, i) => (mean[i % dubiner.size] += value / orbit.weights.length));
      return Float64Array.from(expansions, (expansion, j) => (j === 0 ? 1 : dot(expansion, mean)));
    },
  };
}
