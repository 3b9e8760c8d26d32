import { InputError } from "@kantor/base";
import { readComplexList, readPoint } from "../complex/check.ts";
import { distance, minus, modulus, over, plus, scaled, times, type Complex, type Scalar } from "../complex/scalar.ts";
import { mappedRoots } from "../polynomial/roots.ts";

/** A ratio of two polynomials. */
export interface Rational {
  at(z: Scalar): Complex;
  /** The zeros of the denominator, by ascending modulus. */
  poles(): Complex[];
}

const ZERO: Complex = [0, 0];
const ONE: Complex = [1, 0];

/** The numerator and denominator of b₀ + (z - x₀) / (b₁ + (z - x₁) / ...), from the inside out. No step divides by 0. */
function evaluate(nodes: readonly Complex[], terms: readonly Complex[], z: Complex): Complex {
  let [top, bottom] = [ONE, ZERO];
  for (let i = terms.length - 1; i >= 0; i--) {
    const size = 1 / (modulus(top) + modulus(bottom));
    [top, bottom] = [scaled(plus(times(terms[i], top), times(minus(z, nodes[i]), bottom)), size), scaled(top, size)];
  }
  return modulus(bottom) === 0 ? [Infinity, 0] : over(top, bottom);
}

function denominator(nodes: readonly Complex[], terms: readonly Complex[]): Complex[] {
  let [top, bottom]: Complex[][] = [[ONE], []];
  for (let i = terms.length - 1; i >= 0; i--) {
    const next = Array.from({ length: Math.max(top.length, bottom.length && bottom.length + 1) }, (_, n) =>
      plus(times(terms[i], top[n] ?? ZERO), minus(bottom[n - 1] ?? ZERO, times(nodes[i], bottom[n] ?? ZERO))),
    );
    [top, bottom] = [next, top];
  }
  return bottom;
}

/**
 * The rational function through the given values: Schlessinger's point method, as Thiele's continued fraction. 2n + 1 points
 * give degree n over n, and 2n points give n over n - 1. Each step takes in the point that is missed most, and the fraction
 * ends early once it meets the others to round-off, so values of a lower degree cause no division by zero.
 */
export function continuedFraction(points: readonly Scalar[], values: readonly Scalar[]): Rational {
  const [xs, fs] = [readComplexList(points, "points", 500), readComplexList(values, "values", 500)];
  const counts = `There are ${xs.length} points and ${fs.length} values.`;
  if (xs.length !== fs.length) throw new InputError(`${counts} Give one value for each point.`, ["values"]);
  const twin = xs.findIndex((x, j) => xs.slice(0, j).some((other) => distance(x, other) === 0));
  if (twin >= 0) throw new InputError(`Point ${twin + 1} repeats an earlier one. Leave it out.`, ["points", twin]);
  const unit = Math.max(...xs.map((x) => distance(x, xs[0]))) || 1;
  const height = Math.max(...fs.map(modulus)) || 1;
  const local = (z: Complex): Complex => scaled(minus(z, xs[0]), 1 / unit);

  // Each point that is left carries its inverse difference.
  let left = xs.map((x, j) => ({ x: local(x), f: scaled(fs[j], 1 / height), rest: scaled(fs[j], 1 / height) }));
  const [nodes, terms]: Complex[][] = [[], []];
  while (left.length > 0) {
    const misses = left.map(({ x, f }) =>
      terms.length ? distance(evaluate(nodes, terms, x), f) || 0 : 2 - modulus(f),
    );
    const most = Math.max(...misses);
    const next = left[misses.indexOf(most)];
    if (most < 2e-15 || !Number.isFinite(modulus(next.rest))) break;
    nodes.push(next.x);
    terms.push(next.rest);
    left = left.filter((own) => own !== next);
    for (const own of left) {
      const gap = minus(own.rest, next.rest);
      own.rest =
        modulus(gap) === 0 ? [Infinity, 0] : modulus(gap) === Infinity ? ZERO : over(minus(own.x, next.x), gap);
    }
  }
  return {
    at: (z) => scaled(evaluate(nodes, terms, local(readPoint(z))), height),
    poles: () => mappedRoots(denominator(nodes, terms), xs[0], unit),
  };
}
