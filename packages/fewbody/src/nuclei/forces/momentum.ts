import { largest, range, type Argument } from "@kantor/base/public";
import { MOMENTUM_TERMS, type MomentumFunction, type PairForce } from "./types.ts";

/** The power of the momentum in each operator. */
const DEGREES = [0, 0, 2, 4, 2, 2];

function checkTerm(term: Argument): MomentumFunction {
  if (typeof term.value !== "function") term.expected("a function of two momenta and their cosine");
  const given = term.value as MomentumFunction;
  const at: MomentumFunction = (outgoing, incoming, cosine) => {
    const value = given(outgoing, incoming, cosine);
    if (Number.isFinite(value)) return value;
    const place = `the momenta ${outgoing} and ${incoming} and the cosine ${cosine}`;
    term.fail(`${term.name} is ${String(value)} at ${place}, but it must be a finite number.`);
  };
  for (const [a, b] of [
    [0.3, 0.7],
    [0.9, 2.3],
  ]) {
    const [forth, back] = [at(a, b, 0.4), at(b, a, 0.4)];
    if (Math.abs(forth - back) <= 1e-10 * Math.abs(forth)) continue;
    term.fail(
      `${term.name} changes from ${forth} to ${back} when the momenta ${a} and ${b} are swapped, so the force is not Hermitian. Give both the same form factor.`,
    );
  }
  return at;
}

/** The momentum at which a term's share of the kernel peaks. */
function peakOf(at: MomentumFunction, degree: number, term: Argument): number {
  const momenta = range(36).map((j) => 2 ** (j / 2 - 4));
  const sizes = momenta.map((k) => k ** (degree + 1) * largest([-0.6, 0, 0.6].map((cosine) => at(k, k, cosine))));
  const peak = largest(sizes);
  if (sizes.at(-1)! > 0.1 * peak) {
    term.fail(`${term.name} does not fall off at large momenta. Multiply it by a cut-off function of both momenta.`);
  }
  return peak > 0 ? momenta[sizes.indexOf(peak)] : 1;
}

/** Checks `MomentumTerms`. */
export function momentumForce(terms: Argument): PairForce {
  terms.allow(MOMENTUM_TERMS);
  const functions = MOMENTUM_TERMS.map((term) => terms.optional(term) && checkTerm(terms.at(term)));
  const peaks = functions.flatMap((at, j) => (at ? [peakOf(at, DEGREES[j], terms.at(MOMENTUM_TERMS[j]))] : []));
  return {
    // The pion's range, or more.
    range: Math.max(2, 1 / Math.min(...peaks)),
    momentum: Math.max(0, ...peaks),
    coefficients(outgoing, incoming, cosine, target) {
      for (let j = 0; j < 6; j++) target[j] = functions[j]?.(outgoing, incoming, cosine) ?? 0;
    },
  };
}
