import type { DofMap } from "../dofs/dof-map.ts";
import { applyTerm, jetsOf } from "./action.ts";
import { cellIntegrals, massWeights, type CellIntegral, type DiscreteProblem } from "./discrete.ts";

/** The bilinear form and the mass on a cell, at the points of a rule. */
export interface CellForms {
  readonly integrals: CellIntegral[];
  /** Those of the mass. */
  readonly weights: Float64Array;
}

export function cellForms(discrete: DiscreteProblem, cell: number, rich: boolean): CellForms {
  const integrals = cellIntegrals(discrete, cell, "form", rich);
  return { integrals, weights: massWeights(discrete.operator, integrals[0].mapped) };
}

/**
 * A − shift·B between functions on a cell and each of its basis functions, from values at points and not from the
 * matrix. The terms are added up at each point first, where a potential and the shift may cancel.
 */
export function shiftedAction(
  space: DofMap,
  { integrals, weights }: CellForms,
  shift: number,
  coefficients: Float64Array,
): Float64Array {
  const action = new Float64Array(coefficients.length);
  const mass = { test: 0, trial: 0, imaginary: false, size: 1, values: weights.map((weight) => -shift * weight) };
  integrals.forEach((integral, index) => {
    const { basis } = integral;
    const [jets, lanes] = [jetsOf(integral, coefficients), coefficients.length / basis.size];
    const sums: Float64Array[] = [];
    for (const term of index === 0 ? [...integral.terms, mass] : integral.terms) {
      const [flux, sum] = [applyTerm(term, jets(term.trial), basis.count, lanes, space), sums[term.test]];
      if (sum) for (let k = 0; k < sum.length; k++) sum[k] += flux[k];
      else sums[term.test] = flux.slice(0, basis.count * lanes);
    }
    sums.forEach((sum, test) => basis.integrate(test, sum, lanes, action, true));
  });
  return action;
}
