import { dot, InputError } from "@kantor/base";
import { cached } from "../arrays.ts";
import { showPoint, vertexPoint, type Mesh } from "../mesh.ts";
import { centreOf, embedPoints, facetNormal, facetsOf, referenceCell, type ReferenceCell } from "../reference.ts";
import { entities, neighbours } from "../topology/entities.ts";
import { invertJacobian } from "./jacobian.ts";
import { lattice } from "./lattice.ts";
import { isAffine, mapPoints } from "./map.ts";

/** How messages name a cell, in lower case: "cell 3", or "element 17 (line 40)". */
export type CellLabel = (cell: number) => string;

const workspace = cached((cell: ReferenceCell) => {
  const d = cell.dimension;
  const facetCentre = centreOf(referenceCell(cell.shape, d - 1));
  return {
    centre: Float64Array.from(centreOf(cell)),
    facetCentres: facetsOf(cell).map((_, facet) => embedPoints(cell, d - 1, facet, facetCentre, 1)),
    normals: facetsOf(cell).map((_, facet) => facetNormal(cell, facet)),
    point: new Float64Array(d),
    jacobian: new Float64Array(d * d),
    inverse: new Float64Array(d * d),
  };
});

/** det J at a reference point; the point's image and the inverse of J are left in the workspace. */
export function determinantAt(mesh: Mesh, cell: number, reference: ArrayLike<number>): number {
  const { point, jacobian, inverse } = workspace(mesh.cell);
  mapPoints(mesh, cell, reference, 1, point, jacobian);
  return invertJacobian(mesh.dimension, jacobian, 0, inverse);
}

/** Whether the cell is so thin that the round-off of its coordinates is a fair part of its thickness. */
export function isCollapsed(mesh: Mesh, cell: number): boolean {
  const d = mesh.dimension;
  const { centre, point, jacobian, inverse } = workspace(mesh.cell);
  const determinant = Math.abs(determinantAt(mesh, cell, centre));
  if (!(determinant > 0 && determinant < Infinity)) return true;
  let blur = 0;
  for (let i = 0; i < d; i++) {
    let magnitude = Math.abs(point[i]);
    for (let j = 0; j < d; j++) magnitude += Math.abs(jacobian[i * d + j]);
    for (let j = 0; j < d; j++) blur += Number.EPSILON * magnitude * Math.abs(inverse[j * d + i]);
  }
  return !(blur < 0.25);
}

/** A place of the cell, for a message. */
export const placeOf = (mesh: Mesh, cell: number): string =>
  showPoint(vertexPoint(mesh, mesh.cells[cell * mesh.cell.vertices.length]));

/** det J is sampled on a lattice finer than the map's. It may touch zero, as at the tip of a sector, but not change sign. */
function checkFold(mesh: Mesh, cell: number, label: CellLabel): void {
  const { centre, point } = workspace(mesh.cell);
  const degree = mesh.curvature?.displacements[cell] ? mesh.curvature.degree : 1;
  const fineness = mesh.dimension > 3 ? degree : degree === 1 ? mesh.dimension - 1 : degree + 8 - mesh.dimension;
  let [least, most] = [0, 0];
  for (const node of [centre, ...lattice(mesh.cell, fineness).nodes]) {
    const determinant = determinantAt(mesh, cell, node);
    [least, most] = [Math.min(least, determinant), Math.max(most, determinant)];
    if (Math.min(-least, most) > 1e-9 * Math.max(-least, most)) {
      throw new InputError(
        `The mesh's ${label(cell)} folds over itself near ${showPoint([...point])}: det J runs from ${least.toPrecision(3)} ` +
          `to ${most.toPrecision(3)}. Check the order of its nodes, or use smaller cells there.`,
      );
    }
  }
}

/** J^-T N at the facet's centre. */
function outwardNormal(mesh: Mesh, code: number): number[] {
  const { facetCentres, normals, inverse } = workspace(mesh.cell);
  const facet = code % normals.length;
  determinantAt(mesh, (code - facet) / normals.length, facetCentres[facet]);
  return mesh.axes.map((_, i) =>
    normals[facet].reduce((n, component, j) => n + component * inverse[j * mesh.dimension + i], 0),
  );
}

function checkNeighbours(mesh: Mesh, label: CellLabel): void {
  const cellOf = (code: number): number => Math.floor(code / facetsOf(mesh.cell).length);
  const { ofCell } = entities(mesh, mesh.dimension - 1);
  const across = neighbours(mesh);
  across.forEach((other, code) => {
    if (other < 0) return;
    if (across[other] !== code) {
      const sharing = [...ofCell.keys()].filter((at) => ofCell[at] === ofCell[code]).slice(0, 3);
      throw new InputError(
        `The mesh's ${sharing.map((at) => label(cellOf(at))).join(", ")} share one facet, near ${placeOf(mesh, cellOf(code))}, ` +
          "but a facet has only two sides. Remove the repeated or overlapping cell.",
      );
    }
    if (other < code) return;
    if (dot(outwardNormal(mesh, code), outwardNormal(mesh, other)) > 0) {
      throw new InputError(
        `The mesh folds over itself near ${placeOf(mesh, cellOf(code))}: ${label(cellOf(code))} and ${label(cellOf(other))} lie on ` +
          "the same side of the facet they share. Remove the repeated cell, or move the misplaced node.",
      );
    }
  });
}

/** Throws at the first cell that is flat, folded, or laid over a neighbour. */
export function checkGeometry(mesh: Mesh, label: CellLabel = (cell) => `cell ${cell}`): void {
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (!isAffine(mesh, cell)) checkFold(mesh, cell, label);
    if (isCollapsed(mesh, cell)) {
      throw new InputError(
        `The mesh's ${label(cell)}, at ${placeOf(mesh, cell)}, has no ${["length", "area"][mesh.dimension - 1] ?? "volume"} ` +
          "that double precision can hold. Check its nodes and their coordinates.",
      );
    }
  }
  checkNeighbours(mesh, label);
}
