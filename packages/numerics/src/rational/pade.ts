import { Argument, largest, range } from "@kantor/base";
import { readComplexList, readPoint } from "../complex/check.ts";
import {
  distance,
  minus,
  modulus,
  over,
  plus,
  power,
  scaled,
  times,
  type Complex,
  type Scalar,
} from "../complex/scalar.ts";
import { polynomialAt, polynomialRoots } from "../polynomial/roots.ts";
import type { Rational } from "./fraction.ts";
import { decompose } from "./svd.ts";

/** How much of a series is to be trusted. */
export interface PadeOptions {
  /** How many digits of the coefficients are good, counted from the largest; default 14. */
  readonly digits?: number;
  /** The degree of the numerator less that of the denominator. By default the least from -1 or 0 on that fits. */
  readonly excess?: number;
  /** False keeps every pole, which gives the ordinary Padé approximant. */
  readonly filter?: boolean;
}

/** A rational function that has a given series. */
export interface PadeApproximant extends Rational {
  readonly excess: number;
  /** The residue at each of `poles()`. */
  readonly residues: Complex[];
  /** The largest difference between the given coefficients and the approximant's. */
  readonly residual: number;
}

function byPencil(c: readonly Complex[], excess: number, noise: number, filter: boolean): PadeApproximant {
  const isReal = c.every(([, im]) => im === 0);
  const start = Math.max(excess + 1, 0);
  const tail = c.slice(start);
  const count = c.length - 1 - excess;
  const height = Math.max(...c.map(modulus));

  let [poles, weights]: Complex[][] = [[], []];
  for (let l = Math.floor(count / 2); l > 0; l--) {
    const hankel = range(count - l).map((i) => range(l + 1).map((j): Complex => c[excess + 1 + i + j] ?? [0, 0]));
    const { values, last } = decompose(hankel, isReal);
    const rank = values.filter((value) => value > noise * Math.max(values[0], height)).length;
    if (filter && rank < l) {
      l = rank + 1;
      continue;
    }
    // The pencil of the l leading singular vectors has as eigenvalues the roots of the one vector that is left.
    const found = polynomialRoots(last.toReversed()).filter((pole) => modulus(pole) > (filter ? 1e-3 : 0));
    const powers = tail.map((_, i) => found.map((pole) => power(pole, -i)));
    if (found.length === 0 || !powers.flat(2).every((entry) => Math.abs(entry) < 1e150)) continue;
    const fit = decompose(powers, false);
    if (filter && fit.values.at(-1)! < noise * fit.values[0]) continue;
    [poles, weights] = [found, fit.solve(tail)];
    break;
  }

  // f = Σ c_i zⁱ up to i = start - 1, plus z^start Σ weight / (1 - z / pole).
  const overPoles = (term: (pole: Complex) => Complex): Complex =>
    poles.reduce<Complex>((total, pole, j) => plus(total, times(weights[j], term(pole))), [0, 0]);
  const coefficient = (i: number): Complex => overPoles((pole) => power(pole, -i));
  return {
    at(place) {
      const z = readPoint(place);
      if (poles.some((pole) => distance(pole, z) === 0)) return [Infinity, 0];
      return polynomialAt([...c.slice(0, start), overPoles((pole) => over(pole, minus(pole, z)))], z);
    },
    excess,
    poles: () => [...poles],
    residues: poles.map((pole, j) => scaled(times(weights[j], power(pole, start + 1)), -1)),
    residual: largest(tail.map((value, i) => distance(value, coefficient(i)))),
  };
}

/**
 * A Padé approximant without spurious poles, by the matrix pencil (Tylavsky, Li and Shi). Scale z so that the series has a
 * radius of convergence near 1.
 */
export function padeApproximant(coefficients: readonly Scalar[], options: PadeOptions = {}): PadeApproximant {
  const c = readComplexList(coefficients, "coefficients", 200);
  const given = new Argument(options).allow(["digits", "excess", "filter"]);
  const noise = 10 ** -(given.optional("digits")?.number(1, 16) ?? 14);
  const asked = given.optional("excess")?.whole(1 - c.length, c.length - 1);
  const { filter = true } = options;
  if (typeof filter !== "boolean") given.at("filter").expected("true or false");
  const allowed = Math.max(100 * noise, noise ** 0.75) * Math.max(...c.map(modulus));
  // Simple poles cannot stand for a polynomial part, so that needs a higher excess.
  for (let excess = asked ?? (c.length % 2) - 1; ; excess++) {
    const pade = byPencil(c, excess, noise, filter);
    if (asked !== undefined || !filter || pade.residual <= allowed) return pade;
  }
}
