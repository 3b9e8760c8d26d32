import { InputError, range, sum } from "@kantor/base";
import type { ReferenceCell } from "@kantor/mesh";
import { entityFrame, unitVectors, type Functional, type Vector } from "./functionals.ts";

/** A functional with its place on the reference cell worked out. */
export interface Site {
  point: readonly number[];
  /** Dimension and number of the entity that holds the point. */
  k: number;
  entity: number;
  /** The point in the entity's own coordinates. */
  local: number[];
  /** Whether `orders` follow the entity's tangents and then its normals, rather than the coordinate axes. */
  framed: boolean;
  orders: number[];
}

const CLOSE = 1e-12;

export const samePoint = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((x, i) => Math.abs(x - b[i]) <= CLOSE);

export const sameDerivative = (a: Site, b: Site): boolean => a.framed === b.framed && samePoint(a.orders, b.orders);

/** The origin of an entity's own coordinates, then the vertex at the end of each of its axes. */
export function entityCorners(cell: ReferenceCell, k: number, entity: number): number[] {
  const vertices = cell.entities[k][entity];
  return [vertices[0], ...range(k).map((a) => vertices[cell.shape === "cube" ? 1 << a : a + 1])];
}

export const referencePoints = (cell: ReferenceCell, vertices: readonly number[]): number[][] =>
  vertices.map((v) => cell.vertices[v]);

/** Vectors from the first point to each of the others. */
export const edgesFrom = ([origin, ...ends]: readonly Vector[]): number[][] =>
  ends.map((end) => end.map((x, a) => x - origin[a]));

/** The point with coordinates `local` along the edges from the first of `corners`. */
export function combine(corners: readonly Vector[], local: readonly number[]): number[] {
  const edges = edgesFrom(corners);
  return corners[0].map((x, a) => x + sum(local.map((t, m) => t * edges[m][a])));
}

/** The point of the reference cell that has coordinates `local` in entity number `entity` of dimension `k`. */
export function entityPoint(cell: ReferenceCell, k: number, entity: number, local: readonly number[]): number[] {
  if (!cell.entities[k]?.[entity] || local.length !== k) {
    throw new InputError(`There is no point [${String(local)}] on entity ${entity} of dimension ${k} of this cell.`);
  }
  return combine(referencePoints(cell, entityCorners(cell, k, entity)), local);
}

/** The vectors that a site's orders refer to, on the reference cell. */
export function referenceFrame(cell: ReferenceCell, { framed, k, entity }: Site): number[][] {
  if (!framed) return unitVectors(cell.dimension);
  return entityFrame(edgesFrom(referencePoints(cell, entityCorners(cell, k, entity))), cell.dimension);
}

/** Finds the entity of a functional. `label` names it in errors. */
export function locate(cell: ReferenceCell, functional: Functional, label: string): Site {
  const d = cell.dimension;
  const fail = (reason: string): never => {
    throw new InputError(`${label} ${reason}`);
  };
  if (!Array.isArray(functional?.point))
    fail("is not a functional. Make it with valueAt, derivativeAt or normalDerivativeAt.");
  const { point, derivative, across = [], along = [] } = functional;
  if (point.length !== d || !point.every(Number.isFinite))
    fail(`is at [${String(point)}], but needs ${d} finite coordinates.`);
  const cube = cell.shape === "cube";
  const distances = cube ? [...point, ...point.map((x) => 1 - x)] : [1 - sum(point), ...point];
  if (distances.some((x) => x < -CLOSE)) fail(`is at [${String(point)}], outside the reference ${cell.shape}.`);
  const touches = (v: number): boolean =>
    cube ? range(d).every((a) => distances[(v >> a) & 1 ? a : d + a] > CLOSE) : distances[v] > CLOSE;
  const vertices = range(cell.vertices.length).filter(touches);
  const k = cube ? Math.log2(vertices.length) : vertices.length - 1;
  const entity = cell.entities[k].findIndex((other) => vertices.every((v, i) => v === other[i]));
  const local = cube ? point.filter((x) => x > CLOSE && 1 - x > CLOSE) : vertices.slice(1).map((v) => distances[v]);

  if (derivative && derivative.length !== d)
    fail(`has the derivative [${String(derivative)}], but needs an order for each of ${d} axes.`);
  if (across.length > d - k || along.length > k) {
    fail(
      `lies on an entity of dimension ${k}, with ${d - k} normals and ${k} tangents, but has orders for ${across.length} and ${along.length}.`,
    );
  }
  const orders = derivative ? [...derivative] : range(d).map((a) => (a < k ? along[a] : across[a - k]) ?? 0);
  if (!orders.every((order) => Number.isInteger(order) && order >= 0 && order <= 100)) {
    fail(`has the orders [${String(orders)}], which must be whole numbers from 0 to 100.`);
  }
  return { point, k, entity, local, framed: !derivative && k > 0 && sum(orders) > 0, orders };
}

/** The unknowns of each entity, listed alike on all entities of one dimension, since neighbours share them. */
export function groupByEntity(cell: ReferenceCell, sites: readonly Site[], name: string): number[][][] {
  const groups = cell.entities.map((entities) => entities.map((): number[] => []));
  sites.forEach(({ k, entity }, i) => groups[k][entity].push(i));
  return groups.map((entities, k) =>
    entities.map((own, entity) => {
      if (entity === 0) return own;
      const match = (i: number): number | undefined =>
        own.find((j) => samePoint(sites[i].local, sites[j].local) && sameDerivative(sites[i], sites[j]));
      const ordered = entities[0].map(match).filter((j) => j !== undefined);
      if (ordered.length === own.length && own.length === entities[0].length) return ordered;
      throw new InputError(
        `Element "${name}" has different unknowns on the entities with vertices [${String(cell.entities[k][0])}] and ` +
          `[${String(cell.entities[k][entity])}], so neighbouring cells could not share them. Give every entity of ` +
          `dimension ${k} the same functionals at the same places, measured from its lowest vertex (see entityPoint).`,
      );
    }),
  );
}
