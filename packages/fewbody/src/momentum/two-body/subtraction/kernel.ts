import { dot, largest } from "@kantor/base/public";
import { solveDense } from "@kantor/linalg/public";
import { matrixOf, product } from "../../../dense.ts";

/**
 * The equation K = v + V G₀ K, with terms u rᵀ taken out of its kernel until the rest, B, can be iterated (Tomio and
 * Adhikari 1981). With y = u + B y for each term, K = y₀ + Σ c y, where c = rᵀK solves a system of one row for each term.
 */
export class SubtractedKernel {
  private readonly n: number;
  private readonly rest: Float64Array;
  private readonly shell: number;
  private readonly terms: { u: Float64Array; r: Float64Array }[] = [];

  /** The first subtraction, V(p, k) γ(q) G₀(q) with γ(k) = 1, removes the pole. `shell` is the index of k. */
  constructor(potential: Float64Array, green: Float64Array, shell: number, gamma: ArrayLike<number>) {
    const n = (this.n = green.length);
    this.shell = shell;
    this.rest = new Float64Array(n * n);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) this.rest[i * n + j] = potential[i * n + j] * green[j];
    const u = green.map((_, i) => potential[i * n + shell]);
    const r = green.map((weight, j) => weight * gamma[j]);
    this.remove(u, r);
  }

  get subtractions(): number {
    return this.terms.length;
  }

  /** A late term of the series, which has the shape that grows fastest. */
  lateTerm(): Float64Array {
    let term = this.terms[0].u;
    for (let count = 0; count < 24; count++) {
      const next = term.map((_, i) => dot(term, this.rest.subarray(i * this.n)));
      const size = largest(next) || 1;
      term = next.map((value) => value / size);
    }
    return term;
  }

  /** Takes out the projection of every column on u, in the norm Σ weights f². */
  subtract(u: Float64Array, weights: Float64Array): void {
    const dual = u.map((value, i) => value * weights[i]);
    const norm = dot(dual, u);
    const r = product(1, this.n, this.n, dual, this.rest).map((value) => norm && value / norm);
    this.remove(u, r);
  }

  /** K on shell after 0, 1, 2, ... iterations, with the relative size of the last term of the series. */
  *iterate(): Generator<{ value: number; term: number }, never> {
    const { n, terms } = this;
    const m = terms.length;
    const rows = Float64Array.from(terms.flatMap(({ r }) => [...r]));
    let term = matrixOf(n, m, (i, s) => terms[s].u[i]);
    const y = term.slice();
    const first = terms.map(({ u }) => largest(u) || 1);
    for (;;) {
      const small = product(m, m, n, rows, y);
      const system = matrixOf(m, m, (i, j) => Number(i === j) - small[i * m + j]);
      const right = matrixOf(m, 1, (s) => small[s * m]);
      const c = solveDense(m, system, right, 1);
      yield {
        value: y[this.shell * m] + dot(c, y.subarray(this.shell * m)),
        term: largest(term.map((value, at) => value / first[at % m])),
      };
      term = product(n, m, n, this.rest, term);
      for (let at = 0; at < y.length; at++) y[at] += term[at];
    }
  }

  private remove(u: Float64Array, r: Float64Array): void {
    const { n, rest } = this;
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) rest[i * n + j] -= u[i] * r[j];
    this.terms.push({ u, r });
  }
}
