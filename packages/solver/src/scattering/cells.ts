import { applyTerm, cellIntegrals, jetsOf, massWeights, systemMatrices, type CellIntegral } from "@kantor/fem";
import type { Analysis } from "@kantor/linalg";
import type { Discrete } from "../equation/discretise.ts";
import { analyseWithin } from "../solve/size.ts";

/** The form on a cell at the points of a rule. */
export interface Integrand {
  readonly integrals: CellIntegral[];
  /** Those of the mass. */
  readonly weights: Float64Array;
}

/** A cell's part of A, and of B for one channel. */
export interface CellMatrices {
  readonly real: Float64Array;
  readonly imaginary?: Float64Array;
  readonly mass: Float64Array;
}

/** All of a discrete equation that does not depend on the energy. It is kept as far as memory allows. */
export interface Cells {
  /** Complex, whether or not the equation is. */
  readonly discrete: Discrete;
  readonly analysis: Analysis;
  /** A is its own transpose. */
  readonly symmetric: boolean;
  matrices(cell: number): CellMatrices;
  integrand(cell: number, rich?: boolean): Integrand;
}

export function prepareCells(discrete: Discrete, symmetric: boolean, memory: number): Cells {
  const { operator, space } = discrete;
  let room = Math.min(memory / 4, 2 ** 29) / 8;
  const kept = <T>(compute: (key: number) => T, length: (value: T) => number): ((key: number) => T) => {
    const known: T[] = [];
    return (key) => {
      if (known[key]) return known[key];
      const value = compute(key);
      if ((room -= length(value)) > 0) known[key] = value;
      return value;
    };
  };
  const stiff = systemMatrices(discrete, 1, 0);
  const mass = systemMatrices({ ...discrete, space: { ...space, channels: 1 } }, 0, 1);
  const absorbs = [...operator.coefficients, ...operator.sides.flatMap((side) => side.robin)].some(
    (field) => field.imaginary,
  );
  const matrices = kept(
    (cell): CellMatrices => {
      const count = space.cliqueStarts[cell + 1] - space.cliqueStarts[cell];
      const real = new Float64Array((count * space.channels) ** 2);
      const found = { real, imaginary: absorbs ? real.slice() : undefined, mass: new Float64Array(count ** 2) };
      stiff.fill(cell, real, found.imaginary);
      mass.fill(cell, found.mass, undefined);
      return found;
    },
    ({ real }) => real.length * (absorbs ? 2 : 1),
  );
  const integrands = kept(
    (key): Integrand => {
      const integrals = cellIntegrals(discrete, key >> 1, "form", key % 2 === 1);
      return { integrals, weights: massWeights(operator, integrals[0].mapped) };
    },
    ({ integrals }) => integrals[0].terms.reduce((sum, { values }) => sum + values.length, 0),
  );
  return {
    discrete,
    analysis: analyseWithin(discrete, 4 * space.channels, memory),
    symmetric,
    matrices,
    integrand: (cell, rich = false) => integrands(2 * cell + Number(rich)),
  };
}

/** A - E B between functions on a cell and each of its basis functions, from values at points and not from the matrix. */
export function shiftedAction(
  { discrete, integrand }: Cells,
  cell: number,
  energy: number,
  coefficients: Float64Array,
  rich = false,
): Float64Array {
  const action = new Float64Array(coefficients.length);
  const { integrals, weights } = integrand(cell, rich);
  const shift = { test: 0, trial: 0, imaginary: false, size: 1, values: weights.map((weight) => -energy * weight) };
  integrals.forEach((integral, index) => {
    const { basis } = integral;
    const [jets, lanes] = [jetsOf(integral, coefficients), coefficients.length / basis.size];
    const sums: Float64Array[] = [];
    for (const term of index === 0 ? [...integral.terms, shift] : integral.terms) {
      const [flux, sum] = [applyTerm(term, jets(term.trial), basis.count, lanes, discrete.space), sums[term.test]];
      if (sum) for (let k = 0; k < sum.length; k++) sum[k] += flux[k];
      else sums[term.test] = flux.slice(0, basis.count * lanes);
    }
    sums.forEach((sum, test) => basis.integrate(test, sum, lanes, action, true));
  });
  return action;
}
