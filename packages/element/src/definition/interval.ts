import { range } from "@kantor/base";
import { tableShape, type Tabulate } from "../polynomials/table.ts";
import type { Site } from "./sites.ts";

/**
 * The dual basis of Hermite interpolation on a line in product form, which keeps relative accuracy near the nodes
 * (Gusev et al. 2020). With w_i = Π_(j≠i) (x - x_j)^(m_j), the function for derivative κ at a node of multiplicity m is
 * w_i (x - x_i)^κ / κ! times the Taylor series of 1 / w_i about x_i, cut after m - κ terms.
 * Undefined unless each point carries the orders 0 to m - 1, once each.
 */
export function intervalBasis(sites: readonly Site[]): Tabulate | undefined {
  const n = sites.length;
  const roots = sites.map(({ point }) => point[0]);
  const orders = sites.map((site) => site.orders[0]);
  const ordersAt = (x: number): number[] => orders.filter((_, j) => roots[j] === x).sort((a, b) => a - b);
  const crowded = roots.some((x) => roots.some((y) => x !== y && Math.abs(x - y) < 1e-9));
  if (crowded || !roots.every((x) => ordersAt(x).every((order, i) => order === i))) return undefined;

  const functions = roots.map((node, i) => {
    const others = Float64Array.from(roots.filter((x) => x !== node));
    const series = new Float64Array(n - others.length - orders[i]).fill(1, 0, 1);
    let scale = factorial(orders[i]);
    for (const x of others) {
      scale *= node - x;
      for (let r = 1; r < series.length; r++) series[r] -= series[r - 1] / (node - x);
    }
    return { others, scale, series: Float64Array.from([...new Array<number>(orders[i]).fill(0), ...series]) };
  });

  return (points, derivative) => {
    const shape = tableShape(1, points, derivative);
    const [count, order] = [shape.count, shape.orders[0]];
    const table = new Float64Array(count * n);
    if (order >= n) return table;
    // Taylor coefficients about the point, up to the order wanted.
    const jet = new Float64Array(order + 1);
    const times = (offset: number): void => {
      for (let r = order; r > 0; r--) jet[r] = jet[r] * offset + jet[r - 1];
      jet[0] *= offset;
    };
    const multiplier = factorial(order);
    for (let q = 0; q < count; q++) {
      const x = points[q];
      for (let i = 0; i < n; i++) {
        const { others, scale, series } = functions[i];
        if (x === roots[i] && order < series.length) {
          table[q * n + i] = Number(order === orders[i]);
          continue;
        }
        jet.fill(0);
        for (let r = series.length - 1; r >= 0; r--) {
          times(x - roots[i]);
          jet[0] += series[r];
        }
        for (let j = 0; j < others.length; j++) times(x - others[j]);
        // Adding zero turns -0 into 0.
        table[q * n + i] = (multiplier * jet[order]) / scale + 0;
      }
    }
    return table;
  };
}

const factorial = (n: number): number => range(n).reduce((product, i) => product * (i + 1), 1);
