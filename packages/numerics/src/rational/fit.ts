import { Argument, dot, range, sum } from "@kantor/base";
import { readPoint } from "../complex/check.ts";
import { minus, modulus, over, plus, scaled, times, type Complex } from "../complex/scalar.ts";
import { mappedRoots } from "../polynomial/roots.ts";
import type { Rational } from "./fraction.ts";
import { decompose } from "./svd.ts";

const MOST_DEGREE = 40;

/** Where and how a function is fitted. */
export interface RationalFitOptions {
  readonly interval: readonly [from: number, to: number];
  /** The degrees of the numerator P and of the denominator Q. */
  readonly degrees: readonly [numerator: number, denominator: number];
  /** `moment` (the default) makes the first moments of f Q - P vanish, and `norm` makes its norm least. */
  readonly method?: "moment" | "norm";
  /** At how many Chebyshev points f is sampled; by default four for each coefficient. */
  readonly samples?: number;
}

/** A rational function that follows another on an interval. */
export interface RationalFit extends Rational {
  /** The largest |f - P/Q| at the samples. */
  readonly residual: number;
}

/** Σ c[n] T_n(x), by Clenshaw's recurrence. */
function chebyshevAt(c: readonly number[], x: Complex): Complex {
  let value: Complex = [0, 0];
  let later = value;
  for (let n = c.length - 1; n >= 0; n--)
    [value, later] = [plus([c[n], 0], minus(scaled(times(x, value), n ? 2 : 1), later)), value];
  return value;
}

/** The same sum in powers of x. */
function toPowers(c: readonly number[]): Complex[] {
  let [value, later] = [c.map(() => 0), c.map(() => 0)];
  for (let n = c.length - 1; n >= 0; n--)
    [value, later] = [later.map((old, j) => (j ? (n ? 2 : 1) * value[j - 1] : c[n]) - old), value];
  return value.map((term) => [term, 0]);
}

/** Fits P/Q to a real function on an interval, with both in Chebyshev polynomials and Q = 1 + ... (Schlessinger 1968). */
export function fitRational(f: (x: number) => number, options: RationalFitOptions): RationalFit {
  const given = new Argument(options).allow(["interval", "degrees", "method", "samples"]);
  if (typeof f !== "function") new Argument(f, ["f"]).expected("a function of x");
  const [interval, degrees] = [given.at("interval"), given.at("degrees")];
  const [from, to] = interval.list("[from, to]", 2).map((end) => end.finite());
  if (!(from < to)) interval.expected("[from, to] with from below to");
  const [top, bottom] = degrees.list("[numerator, denominator]", 2).map((own) => own.whole(0, MOST_DEGREE));
  given.optional("method")?.keyword(["moment", "norm"]);
  const count = given.optional("samples")?.whole(top + bottom + 1, 2000) ?? 4 * (top + bottom + 1);

  const [centre, half] = [(from + to) / 2, (to - from) / 2];
  const angles = range(count).map((j) => (Math.PI * (j + 0.5)) / count);
  const places = angles.map((angle) => centre + half * Math.cos(angle));
  const values = places.map((x) => new Argument(f(x), [`f(${x})`]).finite());
  const T = range(count).map((n) => angles.map((angle) => Math.cos(n * angle)));
  // moments[k][j] is coefficient j of f T_k. P takes up those to j = top; of the rest, Q zeroes the next or shrinks all.
  const moments = range(bottom + 1).map((k) => {
    const product = values.map((value, j) => value * T[k][j]);
    return T.map((row, j) => (dot(row, product) * (j ? 2 : 1)) / count);
  });
  const rest = range(options.method === "norm" ? count : top + bottom + 1).slice(top + 1);
  const system = rest.map((j) => moments.slice(1).map((own): Complex => [own[j], 0]));
  const solved = bottom ? decompose(system, true).solve(rest.map((j) => [-moments[0][j], 0])) : [];
  const q = [1, ...solved.map(([re]) => re)];
  const p = range(top + 1).map((j) => sum(moments.map((own, k) => q[k] * own[j])));
  const at: Rational["at"] = (z) => {
    const x = scaled(minus(readPoint(z), [centre, 0]), 1 / half);
    const divisor = chebyshevAt(q, x);
    return modulus(divisor) === 0 ? [Infinity, 0] : over(chebyshevAt(p, x), divisor);
  };
  return {
    at,
    poles: () => mappedRoots(toPowers(q), [centre, 0], half),
    residual: Math.max(...places.map((x, j) => Math.abs(at(x)[0] - values[j]))),
  };
}
