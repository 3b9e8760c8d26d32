// What the estimates of round-off are made from.
import type { CellIntegral } from "../cell/discrete.ts";
import type { MappedRule } from "../quadrature/mapped-rule.ts";

/** The round-off of a sum over a cell's points, in units of ε times the sum of its terms' sizes. */
export const SUM_ROUNDING = 8;

/**
 * The constant of the inverse inequality: about the largest kinetic energy of a function of unit norm on a cell.
 * Errors ε in the values give derivatives of this size.
 */
export function inverseInequality({ mapped, terms }: CellIntegral, weights: Float64Array, degree: number): number {
  const sum = (values: Float64Array): number => {
    let total = 0;
    for (let i = 0; i < values.length; i++) total += Math.abs(values[i]);
    return total;
  };
  const diagonal = terms.filter(({ test, trial }) => test > 0 && test === trial);
  const order = diagonal.some(({ test }) => test > mapped.dimension) ? 2 : 1;
  return (diagonal.reduce((total, { values }) => total + sum(values), 0) / sum(weights)) * degree ** (2 * order);
}

/** |x| over the size of the cell. Points, and the places of jumps, are rounded to ε times this share of it. */
export function remoteness({ dimension: d, inverse, points, count }: MappedRule): number {
  let share = 0;
  for (let k = 0; k < d * d; k++)
    share += Math.abs(inverse[k]) * Math.max(Math.abs(points[k % d]), Math.abs(points[(count - 1) * d + (k % d)]));
  return share;
}
