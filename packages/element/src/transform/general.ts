import { dot, InputError, largest, range, remember, sum } from "@kantor/base";
import type { Mesh } from "@kantor/mesh";
import type { CellTransform, Element } from "../definition/element.ts";
import { differentiate, expandDerivative, repeated, type Vector } from "../definition/functionals.ts";
import { locate, referenceFrame, sameDerivative, samePoint, type Site } from "../definition/sites.ts";
import { denseInverse } from "../inverse.ts";
import { affineAxes, isAscending, NEGLIGIBLE_SKEW, physicalFrame, placedPoint, skewError } from "./geometry.ts";

/** Weights by column. */
type Row = Map<number, number>;

/** What the transforms of all cells share. */
interface TransformTables {
  sites: Site[];
  frames: number[][][];
  /** For each site, the partial derivatives at its point, by their orders. */
  siblings: Map<string, number>[];
  /** Reference derivatives of the basis, by site, point and orders in the site's frame. */
  tables: Map<string, Row>;
}

const known = new WeakMap<Element, TransformTables>();

function makeTables({ cell, unknowns, vanishing }: Element): TransformTables {
  const sites = [...unknowns, ...vanishing].map((functional) => locate(cell, functional, "A functional"));
  const partials = [...sites.entries()].filter(([, site]) => !site.framed);
  const siblings = sites.map(({ point }) => {
    const here = partials.filter(([, other]) => samePoint(point, other.point));
    return new Map(here.map(([j, { orders }]) => [orders.join(), j]));
  });
  return { sites, siblings, frames: sites.map((site) => referenceFrame(cell, site)), tables: new Map() };
}

/**
 * Values and partial derivatives at the reference element's own points follow from the chain rule. The other functionals
 * (normal derivatives, and points that an entity's orientation moves elsewhere) are applied to the basis, and the
 * small system is solved for their coefficients.
 */
export function generalTransform(element: Element, mesh: Mesh, cell: number): CellTransform {
  const shared = remember(known, element, () => makeTables(element));
  const { sites, siblings } = shared;
  const axes = sites.some((site) => sum(site.orders) > 0) ? affineAxes(element, mesh, cell) : [];
  const points = sites.map((site) => site.point);
  /** The unknown that stands at each reference site, or -1 if the entity's orientation leaves none there. */
  const standing = range(sites.length);
  if (!isAscending(mesh, cell)) {
    for (const unknowns of element.entityUnknowns.slice(1, -1).flat()) {
      for (const j of unknowns) points[j] = placedPoint(mesh, cell, sites[j]);
      const found = unknowns.map((i) =>
        unknowns.find((j) => samePoint(points[j], sites[i].point) && sameDerivative(sites[i], sites[j])),
      );
      const closed = unknowns.every((i, m) => !sites[i].framed && found[m] !== undefined);
      unknowns.forEach((i, m) => (standing[i] = closed ? found[m]! : -1));
    }
  }
  const rows = sites.map((): Row => new Map());
  const solved: number[] = [];
  sites.forEach((site, i) => {
    if (site.framed || standing[i] < 0) solved.push(i);
    if (site.framed) return;
    const directions = repeated(axes, site.orders);
    for (const { orders, weight } of expandDerivative(directions, mesh.dimension)) {
      const sibling = siblings[i].get(orders.join());
      if (sibling === undefined) {
        if (Math.abs(weight) > directions.reduce((t, v) => t * Math.hypot(...v), NEGLIGIBLE_SKEW))
          throw skewError(element, cell);
      } else if (standing[i] >= 0 && standing[sibling] < element.size) rows[i].set(standing[sibling], weight);
    }
  });

  if (solved.length > 0) {
    const inverseAxes = axes.length > 0 ? inverseOf(element, cell, axes) : [];
    const applied = solved.map((j) =>
      applyToBasis(element, shared, j, points[j], physicalFrame(mesh, cell, sites[j]), inverseAxes),
    );
    const system = applied.map((row) => solved.map((i) => row.get(i) ?? 0));
    const inverse = inverseOf(element, cell, system);
    const sides = solved.map((j, m) => {
      const side: Row = new Map(j < element.size ? [[j, 1]] : []);
      for (const [i, weight] of applied[m]) addRow(side, -weight, rows[i]);
      return side;
    });
    solved.forEach((i, m) => sides.forEach((side, n) => addRow(rows[i], inverse[m][n], side)));
  }
  return pack(rows);
}

/** Physical functional j of every reference basis function. Column a of `inverseAxes` holds the gradient of ξ_a. */
function applyToBasis(
  element: Element,
  shared: TransformTables,
  j: number,
  point: Vector,
  frame: number[][],
  inverseAxes: number[][],
): Row {
  const { k, framed, orders } = shared.sites[j];
  const reference = shared.frames[j];
  const directions = repeated(range(orders.length), orders).map((m) => {
    const pulled = frame[m].map((_, a) => sum(inverseAxes.map((row, b) => row[a] * frame[m][b])));
    const noise = 1e-15 * Math.hypot(...pulled);
    // A tangent stays a tangent, whatever the round-off.
    return reference.map((unit, n) =>
      (framed && m < k && n >= k) || Math.abs(dot(unit, pulled)) < noise ? 0 : dot(unit, pulled),
    );
  });
  const row: Row = new Map();
  for (const term of expandDerivative(directions, orders.length)) {
    const table = remember(shared.tables, `${j} ${point.join()} ${term.orders.join()}`, () => {
      const values = differentiate(element.tabulate, point, repeated(reference, term.orders));
      const noise = 1e-11 * largest(values);
      return new Map([...values.entries()].filter(([, value]) => Math.abs(value) > noise));
    });
    addRow(row, term.weight, table);
  }
  return row;
}

/** The inverse of a matrix whose rows may differ in size by any factor. */
export function inverseOf(element: Element, cell: number, matrix: number[][]): number[][] {
  const n = matrix.length;
  const scales = matrix.map((row) => 1 / Math.hypot(...row));
  const inverse = denseInverse(n, Float64Array.from(matrix.flatMap((row, i) => row.map((x) => x * scales[i]))));
  if (inverse?.every((x) => Math.abs(x) < 1e14))
    return matrix.map((_, i) => scales.map((scale, j) => inverse[i * n + j] * scale));
  throw new InputError(
    `The unknowns of element "${element.name}" do not fix a polynomial on cell ${cell}. Check that the cell is not flat.`,
  );
}

function addRow(target: Row, weight: number, row: Row): void {
  if (weight !== 0) for (const [j, value] of row) target.set(j, (target.get(j) ?? 0) + weight * value);
}

function pack(rows: Row[]): CellTransform {
  const starts = new Int32Array(rows.length + 1);
  const columns: number[] = [];
  const values: number[] = [];
  rows.forEach((row, i) => {
    for (const [j, value] of row) {
      if (value === 0) continue;
      columns.push(j);
      values.push(value);
    }
    starts[i + 1] = columns.length;
  });
  return { starts, columns: Int32Array.from(columns), values: Float64Array.from(values) };
}
