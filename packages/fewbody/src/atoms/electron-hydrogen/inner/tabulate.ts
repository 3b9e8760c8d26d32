// Shape functions as products of simple factors, and their tables.
import { remember } from "@kantor/base/public";
import type { ShapeFunctions } from "@kantor/fem/public";
import { legendreTable } from "../../../line-element.ts";

/** A shape function. */
export type Product = readonly Factor[];

/** constant + x ξ + y η, in the coordinates (ξ, η) of a reference cell. A line has η = 0. */
export type Affine = readonly [constant: number, x: number, y: number];

/** The function t, or with `kernel` k the polynomial P′(t) of degree k. Times t (1 - t), those have orthonormal slopes on [0, 1]. */
export interface Factor {
  readonly t: Affine;
  readonly kernel?: number;
}

/** A factor and its derivative by t, at each point. */
type Samples = readonly [values: Float64Array, slopes: Float64Array];

/** Samples each factor once. The kernels of one t share their recurrence. */
function sampleFactors(factors: ReadonlySet<Factor>, points: Float64Array, dimension: 1 | 2): Map<Factor, Samples> {
  const highest = 1 + Math.max(0, ...Array.from(factors, ({ kernel = 0 }) => kernel));
  const [samples, tables] = [new Map<Factor, Samples>(), new Map<Affine, Float64Array[]>()];
  for (const factor of factors) {
    const { t, kernel: k } = factor;
    const [values, slopes] = [new Float64Array(points.length / dimension), new Float64Array(points.length / dimension)];
    samples.set(factor, [values, slopes]);
    if (k === undefined || !tables.has(t)) {
      for (let q = 0; q < values.length; q++)
        values[q] = t[0] + t[1] * points[dimension * q] + (dimension === 2 ? t[2] * points[2 * q + 1] : 0);
      slopes.fill(1);
    }
    if (k === undefined) continue;
    const [first, second] = remember(tables, t, () => [1, 2].map((order) => legendreTable(values, highest, order)));
    for (let q = 0, at = k + 1; q < values.length; q++, at += highest + 1) {
      values[q] = first[at] / ((k + 1) * (k + 2));
      slopes[q] = second[at] / ((k + 1) * (k + 2));
    }
  }
  return samples;
}

/** Multiplies column f of the tables by a factor, with the product rule for the slopes. */
function multiplyColumn(
  [values, alongXi, alongEta]: Float64Array[],
  f: number,
  [, x, y]: Affine,
  [own, slopes]: Samples,
): void {
  for (let q = 0, at = f, stride = values.length / own.length; q < own.length; q++, at += stride) {
    alongXi[at] = alongXi[at] * own[q] + values[at] * slopes[q] * x;
    alongEta[at] = alongEta[at] * own[q] + values[at] * slopes[q] * y;
    values[at] *= own[q];
  }
}

/** The values and the slopes along ξ and η of products of factors, each as [point][product]. */
export function tabulate(products: readonly Product[], points: Float64Array, dimension: 1 | 2): Float64Array[] {
  const samples = sampleFactors(new Set(products.flat()), points, dimension);
  const tables = [1, 0, 0].map((start) => new Float64Array((points.length / dimension) * products.length).fill(start));
  products.forEach((factors, f) => {
    for (const factor of factors) multiplyColumn(tables, f, factor.t, samples.get(factor)!);
  });
  return tables;
}

/** Products as `localSpace` takes them, with first derivatives only. It asks for all tables at the same points. */
export function shapeFunctions(products: readonly Product[], degree: number, dimension: 1 | 2): ShapeFunctions {
  const known = new Map<Float64Array, Float64Array[]>();
  return {
    size: products.length,
    degree,
    tabulate: (points, [alongXi = 0, alongEta = 0] = []) =>
      remember(known, points, () => tabulate(products, points, dimension))[alongXi + 2 * alongEta],
  };
}
