import { remember } from "@kantor/base";
import type { Element } from "@kantor/element";
import { multiply } from "@kantor/linalg";
import type { Rule } from "@kantor/numerics";
import { jetOrders } from "../form/terms.ts";
import { scratch } from "../quadrature/scratch.ts";
import { MOST_AT_ONCE, productBasis } from "./product-basis.ts";
import type { ReferenceTerm } from "./pullback.ts";

/** Part of a cell matrix: entry (firstRow + i, firstColumn + j) starts at `values[(rows[i] + columns[j]) * size]`. */
export interface MatrixPart {
  readonly values: Float64Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly firstRow: number;
  readonly firstColumn: number;
}

/** An element's basis at the points of a rule. Arrays hold `lanes` numbers for each function or point. */
export interface Basis {
  readonly size: number;
  readonly count: number;
  /** One reference derivative at the points, from coefficients. */
  evaluate(jet: number, coefficients: Float64Array, lanes: number, target: Float64Array): void;
  /** The transpose of `evaluate`. */
  integrate(jet: number, values: Float64Array, lanes: number, target: Float64Array, accumulate: boolean): void;
  /** The matrix of terms of one size, in parts. Parts whose rows or columns are not `used` may be left out. */
  matrix(
    terms: readonly ReferenceTerm[],
    used: (first: number, count: number) => boolean,
    take: (part: MatrixPart) => void,
  ): void;
}

const [weighted, product] = [scratch(), scratch()];

function addMultiple(factor: number, source: Float64Array, target: Float64Array): void {
  for (let k = 0; k < source.length; k++) target[k] += factor * source[k];
}

function tabulatedBasis(element: Element, rule: Rule): Basis {
  const n = element.basisSize;
  const count = rule.weights.length;
  const tables: Float64Array[] = [];
  const table = (jet: number): Float64Array =>
    (tables[jet] ??= element.tabulate(rule.points, jetOrders(rule.dimension)[jet]));
  const columns = new Int32Array(n).map((_, j) => j);
  const rows = columns.map((i) => i * n);

  /** Adds Bᵀ (Σ c B) for scalar terms with one test derivative. */
  const addProduct = (
    terms: readonly Pick<ReferenceTerm, "test" | "trial" | "values">[],
    target: Float64Array,
  ): void => {
    const right = weighted(count * n).fill(0, 0, count * n);
    for (const { trial, values } of terms) {
      const basis = table(trial);
      for (let q = 0, at = 0; q < count; q++)
        for (let j = 0, c = values[q]; j < n; j++, at++) right[at] += c * basis[at];
    }
    multiply(n, n, count, table(terms[0].test), right, target, { transposeA: true, accumulate: true });
  };
  /** The blocks Σ φᵢ φⱼ c, row by row. With the same derivatives on both sides, block (j, i) is block (i, j). */
  const takeBlocks = (terms: readonly ReferenceTerm[], take: (part: MatrixPart) => void): void => {
    const { size } = terms[0];
    const mirrored = terms.every(({ test, trial }) => test === trial);
    const most = Math.max(n, Math.min(n * n, Math.floor(MOST_AT_ONCE / Math.max(size, count))));
    const [pairs, values] = [weighted(most * count), product(most * size)];
    for (let from = 0, to = 0; from < n; from = to) {
      const parts: MatrixPart[] = [];
      for (let length = 0; to < n && length + n <= most; to++) {
        const [line, first] = [Int32Array.of(length), mirrored ? to : 0];
        parts.push({ values, rows: line, columns: columns.subarray(0, n - first), firstRow: to, firstColumn: first });
        if (mirrored)
          parts.push({ values, rows: columns.subarray(1, n - to), columns: line, firstRow: to + 1, firstColumn: to });
        length += n - first;
      }
      terms.forEach((term, t) => {
        const [left, right] = [table(term.test), table(term.trial)];
        let at = 0;
        for (let i = from; i < to; i++)
          for (let j = mirrored ? i : 0; j < n; j++)
            for (let q = 0; q < count; q++) pairs[at++] = left[q * n + i] * right[q * n + j];
        multiply(at / count, size, count, pairs, term.values, values, { accumulate: t > 0 });
      });
      parts.forEach(take);
    }
  };
  const uniform: Float64Array[][] = [];
  const uniformMatrix = ({ test, trial }: ReferenceTerm): Float64Array => {
    const row = (uniform[test] ??= []);
    if (!row[trial]) {
      row[trial] = new Float64Array(n * n);
      addProduct([{ test, trial, values: rule.weights }], row[trial]);
    }
    return row[trial];
  };

  return {
    size: n,
    count,
    evaluate: (jet, coefficients, lanes, target) => multiply(count, lanes, n, table(jet), coefficients, target),
    integrate: (jet, values, lanes, target, accumulate) =>
      multiply(n, lanes, count, table(jet), values, target, { transposeA: true, accumulate }),
    matrix(terms, _, take) {
      if (terms[0].size > 1) return takeBlocks(terms, take);
      const values = product(n * n).fill(0, 0, n * n);
      const varying: ReferenceTerm[][] = [];
      for (const term of terms) {
        if (!term.uniform) (varying[term.test] ??= []).push(term);
        else addMultiple(term.factor, uniformMatrix(term), values);
      }
      varying.forEach((group) => addProduct(group, values));
      take({ values, rows, columns, firstRow: 0, firstColumn: 0 });
    },
  };
}

/** The matrix of scalar terms between two different bases at the same points. */
export function mixedMatrix(test: Basis, trial: Basis, terms: readonly ReferenceTerm[]): MatrixPart {
  const { size: n, count } = trial;
  const identity = new Float64Array(n * n);
  for (let j = 0; j < n; j++) identity[j * n + j] = 1;
  const [table, values] = [weighted(count * n), product(test.size * n)];
  terms.forEach((term, t) => {
    trial.evaluate(term.trial, identity, n, table);
    for (let q = 0, at = 0; q < count; q++) for (let j = 0; j < n; j++) table[at++] *= term.values[q];
    test.integrate(term.test, table, n, values, t > 0);
  });
  const rows = new Int32Array(test.size).map((_, i) => i * n);
  return { values, rows, columns: new Int32Array(n).map((_, j) => j), firstRow: 0, firstColumn: 0 };
}

const bases = new WeakMap<Element, WeakMap<Rule, Basis>>();

export function basisAt(element: Element, rule: Rule): Basis {
  const byRule = remember(bases, element, () => new WeakMap<Rule, Basis>());
  return remember(byRule, rule, () =>
    element.factor && rule.factors ? productBasis(element.factor, rule.factors) : tabulatedBasis(element, rule),
  );
}
