import { modulus, over, plus, scaled, times, type Complex } from "../complex/scalar.ts";
import { hessenbergValues } from "./hessenberg.ts";

/** The zeros of Σ c[n] zⁿ by ascending modulus, as eigenvalues of its companion matrix. Leading terms at round-off are dropped. */
export function polynomialRoots(c: readonly Complex[]): Complex[] {
  const sizes = c.map(modulus);
  const n = sizes.findLastIndex((size) => size > 1e-15 * Math.max(...sizes));
  const columns = Array.from({ length: Math.max(n, 0) }, (_, j) => {
    const column = new Float64Array(2 * n + 2);
    [column[0], column[n + 1]] = scaled(over(c[n - 1 - j], c[n]), -1);
    column[j + 1] = 1;
    return column;
  });
  return hessenbergValues(columns).toReversed();
}

/** The zeros of Σ c[n] ((z - origin) / unit)ⁿ, by ascending modulus. */
export const mappedRoots = (c: readonly Complex[], origin: Complex, unit: number): Complex[] =>
  polynomialRoots(c)
    .map((root) => plus(origin, scaled(root, unit)))
    .sort((a, b) => modulus(a) - modulus(b));

/** Σ c[n] zⁿ */
export const polynomialAt = (c: readonly Complex[], z: Complex): Complex =>
  c.reduceRight((total, term) => plus(times(total, z), term), [0, 0]);
