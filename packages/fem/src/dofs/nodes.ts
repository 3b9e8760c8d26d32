import { InputError } from "@kantor/base";
import { mapPoints } from "@kantor/mesh";
import type { DofMap } from "./dof-map.ts";

/** For a nodal element, visits each degree of freedom that is the value at one of the cell's nodes. */
export function forEachNode(space: DofMap, cell: number, visit: (dof: number, node: number) => void): void {
  const { starts, columns, values, firstRows, cliques, cliqueStarts } = space;
  for (let row = firstRows[cell]; row < firstRows[cell + 1]; row++) {
    const k = starts[row];
    if (starts[row + 1] === k + 1 && values[k] === 1)
      visit(cliques[cliqueStarts[cell] + columns[k]], row - firstRows[cell]);
  }
}

/** The node of each degree of freedom as [degree of freedom][axis], if all elements are nodal. */
export function nodesOf(space: DofMap): Float64Array | undefined {
  const { mesh, elements } = space;
  if (!elements.every(({ nodes }) => nodes)) return undefined;
  const d = mesh.dimension;
  const most = elements.reduce((size, { basisSize }) => Math.max(size, basisSize), 0);
  const [points, all] = [new Float64Array(most * d), new Float64Array(space.size * d)];
  elements.forEach(({ nodes, basisSize }, cell) => {
    mapPoints(mesh, cell, nodes!, basisSize, points);
    forEachNode(space, cell, (dof, node) => {
      for (let a = 0; a < d; a++) all[dof * d + a] = points[node * d + a];
    });
  });
  return all;
}

export function notNodal({ elements }: DofMap): never {
  const { name } = elements.find(({ nodes }) => !nodes)!;
  throw new InputError(
    `Not all degrees of freedom of the element "${name}" are values at nodes. To approximate a function by it, use project.`,
  );
}
