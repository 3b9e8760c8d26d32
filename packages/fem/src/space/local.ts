import { InputError, range, remember, wholeNumber } from "@kantor/base";
import type { Element } from "@kantor/element";
import type { Mesh } from "@kantor/mesh";
import { checkMesh } from "../coefficient/setting.ts";
import type { DofMap } from "../dofs/dof-map.ts";
import { ComponentSpace } from "./space.ts";
import type { Space } from "./types.ts";

/** Some functions on the reference cell. Any element is such a set. */
export interface ShapeFunctions {
  readonly size: number;
  /** The highest degree, total on simplices and along each axis on cubes, from which the quadrature is chosen. */
  readonly degree: number;
  /** [point][function] at reference points; `derivative` is the order along each reference axis. */
  tabulate(points: Float64Array, derivative?: readonly number[]): Float64Array;
}

export function toElement({ cell }: Mesh, shapes: ShapeFunctions): Element {
  const size = wholeNumber(shapes.size, "The number of shape functions", 0);
  const degree = wholeNumber(shapes.degree, "The degree of the shape functions", 0);
  const tabulate: Element["tabulate"] = (points, derivative = new Array<number>(cell.dimension).fill(0)) => {
    const table = shapes.tabulate(points, derivative);
    const length = (points.length / cell.dimension) * size;
    if (table instanceof Float64Array && table.length === length) return table;
    throw new InputError(`tabulate must return a Float64Array of ${length} numbers: ${size} for each point.`);
  };
  const { factor, nodes } = shapes as Partial<Element>;
  const entityUnknowns = cell.entities.map((list, k) => list.map(() => (k === cell.dimension ? range(size) : [])));
  const layout = { size, basisSize: size, unknowns: [], vanishing: [], orders: [], entityUnknowns };
  return { name: "local", cell, degree, continuity: -1, tabulate, factor, nodes, ...layout };
}

/** The map of degrees of freedom in which each basis function of each cell is one of its own. */
function unjoinedDofs(mesh: Mesh, elements: readonly Element[]): DofMap {
  const firstRows = new Int32Array(mesh.cellCount + 1);
  elements.forEach((element, cell) => (firstRows[cell + 1] = firstRows[cell] + element.size));
  const size = firstRows[mesh.cellCount];
  const starts = new Int32Array(size + 1).map((_, row) => row);
  const columns = Int32Array.from(elements.flatMap((element) => range(element.size)));
  const cliques = { cliqueStarts: firstRows, cliques: starts.subarray(0, size) };
  return {
    mesh,
    elements,
    channels: 1,
    parts: 1,
    size,
    ...cliques,
    firstRows,
    starts,
    columns,
    values: new Float64Array(size).fill(1),
  };
}

/**
 * A real space that joins no cells: each has its own shape functions, numbered cell by cell. It gives discontinuous
 * functions, and with `elementMatrices` serves a basis that the caller joins.
 */
export function localSpace(mesh: Mesh, shapesOf: (cell: number) => ShapeFunctions): Space {
  checkMesh(mesh);
  const known = new Map<ShapeFunctions, Element>();
  const all = range(mesh.cellCount).map((cell) => {
    const shapes = typeof shapesOf === "function" ? shapesOf(cell) : undefined;
    if (typeof shapes?.tabulate === "function") return shapes;
    throw new InputError(
      `localSpace needs a function that gives { size, degree, tabulate }, but got none for cell ${cell}.`,
    );
  });
  const elements = all.map((shapes) => remember(known, shapes, () => toElement(mesh, shapes)));
  const field = { name: "u", shape: [], components: [{ dofs: unjoinedDofs(mesh, elements), fixed: new Map() }] };
  return new ComponentSpace(mesh, [field], false, (finer, parents) => localSpace(finer, (cell) => all[parents[cell]]));
}
