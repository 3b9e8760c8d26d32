import { InputError, range } from "@kantor/base";
import { isAffine, type Mesh } from "@kantor/mesh";
import type { Element } from "../definition/element.ts";
import { entityFrame, unitVectors } from "../definition/functionals.ts";
import { combine, edgesFrom, entityCorners, referencePoints, type Site } from "../definition/sites.ts";

/** Relative size of a skew that counts as round-off in a mesh's coordinates. */
export const NEGLIGIBLE_SKEW = 1e-9;

const vertexNumber = (mesh: Mesh, cell: number, local: number): number =>
  mesh.cells[cell * mesh.cell.vertices.length + local];

/** Whether the cell lists its vertices by ascending number, so that each entity has the orientation all agree on. */
export function isAscending(mesh: Mesh, cell: number): boolean {
  const count = mesh.cell.vertices.length;
  for (let at = cell * count + 1; at < (cell + 1) * count; at++) if (mesh.cells[at] < mesh.cells[at - 1]) return false;
  return true;
}

/**
 * The corners of an entity as every cell round it sees them: its vertex of lowest number is the origin, and the axes
 * lead to that vertex's neighbours by ascending number. A cell's interior is its own, and simplices are stored this way.
 */
export function orientedCorners(mesh: Mesh, cell: number, k: number, entity: number): number[] {
  const corners = entityCorners(mesh.cell, k, entity);
  if (mesh.cell.shape === "simplex" || k === mesh.dimension) return corners;
  const byNumber = (a: number, b: number): number => vertexNumber(mesh, cell, a) - vertexNumber(mesh, cell, b);
  const origin = mesh.cell.entities[k][entity].reduce((a, b) => (byNumber(a, b) < 0 ? a : b));
  const neighbours = corners.slice(1).map((corner) => origin ^ corner ^ corners[0]);
  return [origin, ...neighbours.sort(byNumber)];
}

/** The coordinates of these local vertices. */
export function physicalVertices(mesh: Mesh, cell: number, locals: readonly number[]): number[][] {
  const axes = range(mesh.dimension);
  return locals.map((v) => axes.map((a) => mesh.coordinates[vertexNumber(mesh, cell, v) * mesh.dimension + a]));
}

const physicalEdges = (mesh: Mesh, cell: number, corners: readonly number[]): number[][] =>
  edgesFrom(physicalVertices(mesh, cell, corners));

/** The image of each reference axis: the columns of the Jacobian, which derivative unknowns need to be constant. */
export function affineAxes(element: Element, mesh: Mesh, cell: number): number[][] {
  if (isAffine(mesh, cell)) return physicalEdges(mesh, cell, entityCorners(mesh.cell, mesh.dimension, 0));
  throw new InputError(
    `Element "${element.name}" has derivatives as unknowns, so it cannot be conforming on cell ${cell}, which is curved or ` +
      "not an affine image of the reference cell. Use Lagrange elements, or a mesh of straight simplices or of boxes.",
  );
}

/** The error for derivative unknowns that do not carry over to a cell at an angle to the axes. */
export function skewError(element: Element, cell: number): InputError {
  return new InputError(
    `Element "${element.name}" has only some of the partial derivatives of an order as unknowns, so it cannot be conforming ` +
      `on cell ${cell}, which is not an axis-aligned box. Use Lagrange elements, or simplices with Hermite, Argyris or Bell elements.`,
  );
}

/** The reference point at which this cell meets a shared unknown. */
export function placedPoint(mesh: Mesh, cell: number, { k, entity, local }: Site): number[] {
  return combine(referencePoints(mesh.cell, orientedCorners(mesh, cell, k, entity)), local);
}

/** The physical unit vectors that a site's orders refer to. */
export function physicalFrame(mesh: Mesh, cell: number, { framed, k, entity }: Site): number[][] {
  if (!framed) return unitVectors(mesh.dimension);
  return entityFrame(physicalEdges(mesh, cell, orientedCorners(mesh, cell, k, entity)), mesh.dimension);
}
