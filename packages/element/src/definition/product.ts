import { InputError, lazy, LimitError, range, remember } from "@kantor/base";
import { referenceCell, tuples, type ReferenceCell } from "@kantor/mesh";
import { tableShape } from "../polynomials/table.ts";
import type { Element } from "./element.ts";
import { normalDerivativeAt, valueAt } from "./functionals.ts";
import { entityCorners } from "./sites.ts";

const MOST_UNKNOWNS = 2_000_000;

/** The unknowns of an interval element: those at each end, and the interior ones from left to right. */
function sortUnknowns({ entityUnknowns, unknowns }: Element): { ends: number[][]; interior: number[] } {
  const interior = entityUnknowns[1][0].toSorted((i, j) => unknowns[i].point[0] - unknowns[j].point[0]);
  return { ends: entityUnknowns[0], interior };
}
const sorted = new WeakMap<Element, ReturnType<typeof sortUnknowns>>();

/**
 * The basis functions of a product on the entity with these `corners` (its origin, then the end of each of its axes).
 * They run along the entity's axes first, then through the derivatives across it, by the order of `axes`.
 */
export function productUnknowns(factor: Element, corners: readonly number[], axes: readonly number[]): number[] {
  const origin = corners[0];
  const { ends, interior } = remember(sorted, factor, () => sortUnknowns(factor));
  const along = corners.slice(1).map((corner) => Math.log2(corner ^ origin));
  let indices = [0];
  for (const axis of [...along, ...axes.filter((a) => !along.includes(a))]) {
    const side = (origin >> axis) & 1;
    const line = !along.includes(axis) ? ends[side] : side ? interior.toReversed() : interior;
    const stride = factor.size ** axis;
    const next: number[] = [];
    for (const i of line) for (const index of indices) next.push(index + i * stride);
    indices = next;
  }
  return indices;
}

/**
 * The product of an interval element with itself on a cube. Its interior unknowns must be values placed symmetrically
 * about 1/2, as those of Lagrange and Hermite elements are.
 */
export function tensorProduct(factor: Element, dimension: number): Element {
  const cell: ReferenceCell = referenceCell("cube", dimension);
  if (factor.cell.dimension !== 1)
    throw new InputError(`The factor of a product must be on the interval; "${factor.name}" is not.`);
  if (dimension === 1) return factor;
  const n = factor.size;
  const place = (i: number): number => factor.unknowns[i].point[0];
  const { interior } = sortUnknowns(factor);
  const mirrored = interior.every(
    (i, m) => factor.orders[i] === 0 && Math.abs(place(i) + place(interior.at(-1 - m)!) - 1) < 1e-12,
  );
  if (!mirrored || factor.basisSize !== n) {
    throw new InputError(
      `The factor "${factor.name}" needs interior values placed symmetrically and no vanishing functionals. ` +
        "Otherwise define the element on the cube itself, with tensorPolynomials.",
    );
  }
  const size = n ** dimension;
  if (size > MOST_UNKNOWNS) {
    throw new LimitError(
      `Element "${factor.name}" of degree ${factor.degree} in ${dimension} dimensions has ${size} unknowns in one cell, ` +
        `and the limit is ${MOST_UNKNOWNS}. Lower the degree.`,
    );
  }
  const axes = range(dimension);
  const digit = (index: number, axis: number): number => Math.floor(index / n ** axis) % n;
  const orders = lazy(() =>
    axes.reduce((heads) => factor.orders.flatMap((order) => heads.map((head) => head + order)), [0]),
  );
  const nodes = lazy(() =>
    new Float64Array(size * dimension).map((_, i) => place(digit(Math.floor(i / dimension), i % dimension))),
  );
  const entityUnknowns = lazy(() =>
    cell.entities.map((entities, k) =>
      entities.map((_, entity) => productUnknowns(factor, entityCorners(cell, k, entity), axes)),
    ),
  );
  const unknowns = lazy(() =>
    tuples(axes.map(() => n)).map((index) => {
      const across = index.filter((i) => !interior.includes(i)).map((i) => factor.orders[i]);
      const point = index.map(place);
      return across.some((order) => order > 0) ? normalDerivativeAt(point, across) : valueAt(point);
    }),
  );

  return Object.freeze({
    name: factor.name,
    cell,
    degree: factor.degree,
    continuity: factor.continuity,
    size,
    basisSize: size,
    vanishing: [],
    factor,
    get unknowns() {
      return unknowns();
    },
    get entityUnknowns() {
      return entityUnknowns();
    },
    get orders() {
      return orders();
    },
    get nodes() {
      return factor.nodes && nodes();
    },
    tabulate(points: Float64Array, derivative?: readonly number[]) {
      const { count, orders } = tableShape(dimension, points, derivative);
      const table = new Float64Array(count * size);
      const along = (a: number): Float64Array => new Float64Array(count).map((_, q) => points[q * dimension + a]);
      const lines = axes.map((a) => factor.tabulate(along(a), [orders[a]]));
      for (let q = 0, at = 0; q < count; q++, at += size) {
        table[at] = 1;
        for (let a = 0, length = 1; a < dimension; a++, length *= n) {
          for (let i = n - 1; i >= 0; i--) {
            const value = lines[a][q * n + i];
            for (let j = 0; j < length; j++) table[at + i * length + j] = value * table[at + j] + 0;
          }
        }
      }
      return table;
    },
  });
}
