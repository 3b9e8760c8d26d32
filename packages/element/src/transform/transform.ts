import { InputError } from "@kantor/base";
import type { Mesh } from "@kantor/mesh";
import type { CellTransform, Element } from "../definition/element.ts";
import { generalTransform } from "./general.ts";
import { isAscending } from "./geometry.ts";
import { productTransform } from "./product.ts";

/**
 * The map from a cell's unknowns, as its neighbours share them, to the coefficients of the reference basis; undefined
 * for the identity. Throws an InputError if the element cannot be conforming on this cell.
 */
export function cellTransform(element: Element, mesh: Mesh, cell: number): CellTransform | undefined {
  if (element.cell.shape !== mesh.cell.shape || element.cell.dimension !== mesh.dimension) {
    throw new InputError(
      `Element "${element.name}" was built for another cell than the mesh has. Use family.on(mesh.cell).`,
    );
  }
  if (!(Number.isInteger(cell) && cell >= 0 && cell < mesh.cellCount)) {
    throw new InputError(`There is no cell ${cell}: the mesh has ${mesh.cellCount}, numbered from 0.`);
  }
  const complete = element.size === element.basisSize;
  const nodal = complete && (element.factor ?? element).nodes !== undefined;
  if (nodal && (mesh.dimension === 1 || isAscending(mesh, cell))) return undefined;
  const product = element.factor || (complete && mesh.dimension === 1);
  const transform = product ? productTransform(element, mesh, cell) : generalTransform(element, mesh, cell);
  const { columns, values } = transform;
  const identity = complete && columns.length === element.size && columns.every((j, i) => j === i && values[i] === 1);
  return identity ? undefined : transform;
}
