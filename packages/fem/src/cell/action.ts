import { multiply } from "@kantor/linalg";
import type { DofMap } from "../dofs/dof-map.ts";
import type { Term } from "../form/terms.ts";
import { scratch } from "../quadrature/scratch.ts";
import type { Basis } from "./basis.ts";
import { cellIntegrals, massWeights, type CellIntegral, type DiscreteProblem } from "./discrete.ts";

type Shape = Pick<DofMap, "channels" | "parts">;

const jetBuffers: ReturnType<typeof scratch>[] = [];
const [fluxBuffer, turnBuffer] = [scratch(), scratch()];

/** Reference derivatives at an integral's points, [point][lane], each computed once. Valid until the next call. */
export function jetsOf({ basis }: { basis: Basis }, coefficients: Float64Array): (jet: number) => Float64Array {
  const lanes = coefficients.length / basis.size;
  const known: Float64Array[] = [];
  return (jet) => {
    if (!known[jet])
      basis.evaluate(jet, coefficients, lanes, (known[jet] = (jetBuffers[jet] ??= scratch())(basis.count * lanes)));
    return known[jet];
  };
}

/** c · u at each point, where the lanes of u are [vector][part][channel]. Valid until the next call. */
export function applyTerm(
  term: Term,
  u: Float64Array,
  count: number,
  lanes: number,
  { channels }: Shape,
): Float64Array {
  const { values, size } = term;
  if (term.imaginary) {
    const turned = turnBuffer(count * lanes);
    for (let at = 0; at < count * lanes; at += 2 * channels) {
      for (let c = at; c < at + channels; c++) [turned[c], turned[c + channels]] = [-u[c + channels], u[c]];
    }
    u = turned;
  }
  const flux = fluxBuffer(count * lanes);
  for (let q = 0, at = 0; q < count; q++) {
    if (size === 1) for (let lane = 0, c = values[q]; lane < lanes; lane++, at++) flux[at] = c * u[at];
    else {
      const [from, to] = [u.subarray(q * lanes), flux.subarray(q * lanes)];
      multiply(lanes / channels, channels, channels, from, values.subarray(q * size), to, { transposeB: true });
    }
  }
  return flux;
}

/** The form between functions on one cell and each of its basis functions, in the layout of `coefficients`. */
export function cellAction(
  discrete: DiscreteProblem,
  cell: number,
  coefficients: Float64Array,
  rich = false,
): Float64Array {
  const action = new Float64Array(coefficients.length);
  for (const { basis, terms } of cellIntegrals(discrete, cell, "form", rich))
    addAction(discrete.space, basis, basis, terms, coefficients, action);
  return action;
}

/** Adds to `action` some terms between functions, given in the basis `trial`, and each function of the basis `test`. */
export function addAction(
  shape: Shape,
  test: Basis,
  trial: Basis,
  terms: readonly Term[],
  coefficients: Float64Array,
  action: Float64Array,
): void {
  const lanes = coefficients.length / trial.size;
  const jets = jetsOf({ basis: trial }, coefficients);
  for (const term of terms) {
    const flux = applyTerm(term, jets(term.trial), test.count, lanes, shape);
    test.integrate(term.test, flux, lanes, action, true);
  }
}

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

/** The load on each basis function of a cell: [basis function][part][channel]. */
export function cellLoad(discrete: DiscreteProblem, cell: number, rich = false): Float64Array {
  const { channels, parts, elements } = discrete.space;
  const load = new Float64Array(elements[cell].basisSize * parts * channels);
  for (const { basis, terms } of cellIntegrals(discrete, cell, "load", rich))
    addLoad(discrete.space, basis, terms, load);
  return load;
}

/** Adds the element vector of some terms to `load`, which is [basis function][part][channel]. */
export function addLoad({ channels, parts }: Shape, basis: Basis, terms: readonly Term[], load: Float64Array): void {
  const lanes = parts * channels;
  for (const { test, imaginary, size, values } of terms) {
    const spread = fluxBuffer(basis.count * lanes).fill(0, 0, basis.count * lanes);
    for (let q = 0; q < basis.count; q++) {
      for (let c = 0; c < channels; c++)
        spread[q * lanes + (imaginary ? channels : 0) + c] = values[q * size + (c % size)];
    }
    basis.integrate(test, spread, lanes, load, true);
  }
}
