import { dot, InputError, range, sum } from "@kantor/base";
import type { Tabulate } from "../polynomials/table.ts";

/** A point or a direction. */
export type Vector = readonly number[];

/** A value or a physical derivative at a reference point. It belongs to the smallest entity that holds the point. */
export interface Functional {
  readonly point: readonly number[];
  /** Order along each coordinate axis. */
  readonly derivative?: readonly number[];
  /** Order along each unit normal of the entity. */
  readonly across?: readonly number[];
  /** Order along each unit tangent of the entity. */
  readonly along?: readonly number[];
}

/** The value at a point of the reference cell. */
export function valueAt(point: ArrayLike<number>): Functional {
  return { point: numbers(point, "point") };
}

/** A partial derivative along the physical axes: `derivativeAt(vertex, [1, 1])` is ∂²u/∂x∂y. */
export function derivativeAt(point: ArrayLike<number>, derivative: readonly number[]): Functional {
  return { ...valueAt(point), derivative: numbers(derivative, "derivative") };
}

/**
 * A derivative across the edge or face that holds `point`: by default ∂u/∂n. `across` is the order along each of its unit
 * normals and `along` the order along each unit tangent. A normal depends on the entity alone, so it need not point outward.
 */
export function normalDerivativeAt(
  point: ArrayLike<number>,
  across: readonly number[] = [1],
  along: readonly number[] = [],
): Functional {
  return { ...valueAt(point), across: numbers(across, "order across"), along: numbers(along, "order along") };
}

function numbers(list: ArrayLike<number>, name: string): number[] {
  if (typeof list === "object" && typeof list?.length === "number") return Array.from(list);
  throw new InputError(`The ${name} of a functional must be a list of numbers, but it is ${String(list)}.`);
}

/** Each of `vectors` as many times as its order says. */
export const repeated = <T>(vectors: readonly T[], orders: readonly number[]): T[] =>
  orders.flatMap((order, i) => new Array<T>(order).fill(vectors[i]));

export const unitVectors = (dimension: number): number[][] =>
  range(dimension).map((a) => range(dimension).map((b) => Number(a === b)));

type DerivativeTerm = { orders: number[]; weight: number };

/** Π (v · ∇) over the directions v, as Σ weight ∂^orders. */
export function expandDerivative(directions: readonly Vector[], dimension: number): DerivativeTerm[] {
  let terms = [{ orders: new Array<number>(dimension).fill(0), weight: 1 }];
  for (const direction of directions) {
    const next: DerivativeTerm[] = [];
    for (const term of terms) {
      for (let a = 0; a < dimension; a++) {
        if (direction[a] === 0) continue;
        const orders = term.orders.with(a, term.orders[a] + 1);
        const same = next.find((other) => other.orders.every((order, b) => order === orders[b]));
        if (same) same.weight += term.weight * direction[a];
        else next.push({ orders, weight: term.weight * direction[a] });
      }
    }
    terms = next;
  }
  return terms;
}

/** The derivative of every tabulated function along the reference `directions` at one point. */
export function differentiate(tabulate: Tabulate, point: Vector, directions: readonly Vector[]): Float64Array {
  const terms = expandDerivative(directions, point.length);
  const tables = terms.map(({ orders }) => tabulate(Float64Array.from(point), orders));
  return tables[0].map((_, j) => sum(terms.map(({ weight }, t) => weight * tables[t][j])));
}

/**
 * Orthonormal tangents of an entity with these edges, then its normals: what is left of the coordinate axes, taken in
 * order. The normals depend only on the span of the edges, and are the other axes when the entity is axis-aligned.
 */
export function entityFrame(edges: readonly Vector[], dimension: number): number[][] {
  const frame: number[][] = [];
  const add = (vector: readonly number[], least: number): void => {
    let rest = [...vector];
    for (const unit of [...frame, ...frame]) {
      const part = dot(rest, unit);
      rest = rest.map((x, a) => x - part * unit[a]);
    }
    const length = Math.hypot(...rest);
    if (length >= least) frame.push(rest.map((x) => x / length));
  };
  for (const edge of edges) add(edge, 0);
  // Any bound below 1/√d leaves enough axes; this one is no sine of a common angle, so round-off decides nothing.
  for (const axis of unitVectors(dimension)) add(axis, 0.6137 / Math.sqrt(dimension));
  return frame;
}
