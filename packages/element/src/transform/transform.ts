import { InputError, range, remember } from "@kantor/base";
import type { Mesh } from "@kantor/mesh";
import type { CellTransform, Element } from "../definition/element.ts";
import { productUnknowns } from "../definition/product.ts";
import { generalTransform } from "./general.ts";
import { affineAxes, isAscending, NEGLIGIBLE_SKEW, orientedCorners, skewError } from "./geometry.ts";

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

const counting = new WeakMap<Element, Int32Array>();

/**
 * For products, and for an interval as its own factor, each coefficient is one unknown times Π h_a^(order along a),
 * where h_a is the signed length of the cell along reference axis a.
 */
function productTransform(element: Element, mesh: Mesh, cell: number): CellTransform {
  const { size, factor = element } = element;
  const values = new Float64Array(size).fill(1);
  let axes = range(mesh.dimension);
  if (!factor.nodes) {
    const edges = affineAxes(element, mesh, cell);
    const directions = edges.map((edge) => {
      const length = Math.hypot(...edge);
      const parts = axes.filter((a) => Math.abs(edge[a]) > NEGLIGIBLE_SKEW * length);
      if (parts.length !== 1) throw skewError(element, cell);
      return parts[0];
    });
    for (let a = 0, length = 1; a < edges.length; a++, length *= factor.size) {
      for (let i = factor.size - 1; i >= 0; i--) {
        const scale = edges[a][directions[a]] ** factor.orders[i];
        for (let j = 0; j < length; j++) values[i * length + j] = scale * values[j];
      }
    }
    axes = axes.toSorted((a, b) => directions[a] - directions[b]);
  }
  const starts = remember(counting, element, () => Int32Array.from(range(size + 1)));
  if (factor === element || (isAscending(mesh, cell) && axes.every((a, i) => a === i))) {
    return { starts, columns: starts.subarray(0, size), values };
  }
  const columns = new Int32Array(size);
  element.entityUnknowns.forEach((entities, k) =>
    entities.forEach((unknowns, entity) => {
      if (unknowns.length === 0) return;
      const rows = productUnknowns(factor, orientedCorners(mesh, cell, k, entity), axes);
      for (let i = 0; i < rows.length; i++) columns[rows[i]] = unknowns[i];
    }),
  );
  return { starts, columns, values };
}
