import { multiply } from "@kantor/linalg";
import type { DofMap } from "../dofs/dof-map.ts";
import type { Term } from "../form/terms.ts";
import { scratch } from "../quadrature/scratch.ts";
import type { Basis } from "./basis.ts";
import { cellIntegrals, type CellIntegral, type DiscreteProblem } from "./discrete.ts";

type Shape = Pick<DofMap, "channels" | "parts">;

const jetBuffers: ReturnType<typeof scratch>[] = [];
const [fluxBuffer, turnBuffer] = [scratch(), scratch()];

/** Reference derivatives at a integral's points, [point][lane], each computed once. Valid until the next call. */
export function jetsOf(
  { basis }: Pick<CellIntegral, "basis">,
  coefficients: Float64Array,
): (jet: number) => Float64Array {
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
  for (const integral of cellIntegrals(discrete, cell, "form", rich)) {
    const { basis } = integral;
    const lanes = coefficients.length / basis.size;
    const jets = jetsOf(integral, coefficients);
    for (const term of integral.terms) {
      basis.integrate(
        term.test,
        applyTerm(term, jets(term.trial), basis.count, lanes, discrete.space),
        lanes,
        action,
        true,
      );
    }
  }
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
