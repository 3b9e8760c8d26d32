import type { Element } from "@kantor/element";
import { multiply } from "@kantor/linalg";
import type { Rule } from "@kantor/numerics";
import { jetOrders } from "../form/terms.ts";
import { scratch } from "../quadrature/scratch.ts";
import type { Basis } from "./basis.ts";

/** A row-major matrix that acts along one axis. */
interface Factor {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

/** Entries of an element matrix that are made in one product. */
export const MOST_AT_ONCE = 1 << 20;
const stages = [scratch(), scratch()];
const [slab, product] = [scratch(), scratch()];

/** Applies a Kronecker product to an array whose fastest index is the lane, then axis 0. The last axis goes first. */
function contract(
  factors: readonly Factor[],
  from: Float64Array,
  lanes: number,
  target: Float64Array,
  accumulate: boolean,
): void {
  let inner = factors.reduce((total, factor) => total * factor.columns, lanes);
  let batches = 1;
  for (let a = factors.length - 1; a >= 0; a--) {
    const { rows, columns, values } = factors[a];
    inner /= columns;
    const to = a === 0 ? target : stages[a & 1](batches * rows * inner);
    // With one lane, the batches are the rows of a single product.
    if (inner === 1)
      multiply(batches, rows, columns, from, values, to, { transposeB: true, accumulate: accumulate && a === 0 });
    else multiply(rows, inner, columns, values, from, to, { batches, accumulate: accumulate && a === 0 });
    from = to;
    batches *= rows;
  }
}

function transposed({ rows, columns, values }: Factor): Factor {
  return {
    rows: columns,
    columns: rows,
    values: values.map((_, k) => values[(k % rows) * columns + Math.floor(k / rows)]),
  };
}

/** A product basis on a product rule, by sum factorisation (Orszag 1980): O(n^(d+1)) to evaluate and O(n^(2d+1)) for a matrix. */
export function productBasis(line: Element, rules: readonly Rule[]): Basis {
  const d = rules.length;
  const n = line.size;
  const orders = jetOrders(d);
  const tables = rules.map(({ points }) =>
    [0, 1, 2].map((order): Factor => ({ rows: points.length, columns: n, values: line.tabulate(points, [order]) })),
  );
  const backward = tables.map((byOrder) => byOrder.map(transposed));
  const pairs = rules.map(() => [0, 1, 2].map((): Factor[] => []));
  /** φ_i^(left) φ_j^(right) as [i][j][point]. */
  const pair = (a: number, left: number, right: number): Factor => {
    const count = rules[a].weights.length;
    const entry = (_: number, k: number): number => {
      const [q, ij] = [k % count, Math.floor(k / count)];
      return tables[a][left].values[q * n + Math.floor(ij / n)] * tables[a][right].values[q * n + (ij % n)];
    };
    return (pairs[a][left][right] ??= {
      rows: n * n,
      columns: count,
      values: new Float64Array(n * n * count).map(entry),
    });
  };
  const offsets = (axes: number): Int32Array =>
    new Int32Array(n ** axes).map((_, index) => {
      let offset = 0;
      for (let stride = 1; index > 0; index = Math.floor(index / n), stride *= n * n) offset += (index % n) * stride;
      return offset;
    });
  const layouts = [d, d - 1].map((axes) => ({
    columns: offsets(axes),
    rows: offsets(axes).map((offset) => offset * n),
  }));
  const count = rules.reduce((total, rule) => total * rule.weights.length, 1);

  return {
    size: n ** d,
    count,
    evaluate: (jet, coefficients, lanes, target) =>
      contract(
        orders[jet].map((order, a) => tables[a][order]),
        coefficients,
        lanes,
        target,
        false,
      ),
    integrate: (jet, values, lanes, target, accumulate) =>
      contract(
        orders[jet].map((order, a) => backward[a][order]),
        values,
        lanes,
        target,
        accumulate,
      ),
    matrix(terms, used, take) {
      const { size } = terms[0];
      const factors = terms.map(({ test, trial }) => rules.map((_, a) => pair(a, orders[test][a], orders[trial][a])));
      if (n ** (2 * d) * size <= MOST_AT_ONCE) {
        const values = product(n ** (2 * d) * size);
        terms.forEach((term, t) => contract(factors[t], term.values, size, values, t > 0));
        return take({ values, ...layouts[0], firstRow: 0, firstColumn: 0 });
      }
      // A large matrix comes in one part for each pair of indices along the last axis.
      const layer = n ** (d - 1);
      const values = product(layer * layer * size);
      const last = rules[d - 1].weights.length;
      const reduced = slab((count / last) * size);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < n; j++) {
          if (!used(i * layer, layer) || !used(j * layer, layer)) continue;
          terms.forEach((term, t) => {
            multiply(
              1,
              (count / last) * size,
              last,
              factors[t][d - 1].values.subarray((i * n + j) * last),
              term.values,
              reduced,
            );
            contract(factors[t].slice(0, -1), reduced, size, values, t > 0);
          });
          take({ values, ...layouts[1], firstRow: i * layer, firstColumn: j * layer });
        }
      }
    },
  };
}
