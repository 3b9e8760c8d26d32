import { remember } from "@kantor/base";
import type { Element } from "@kantor/element";
import { entities, type Mesh } from "@kantor/mesh";

/** Of two degrees of freedom in one constraint, that of higher rank is expressed through the other. */
export interface Rank {
  /** That of its vertex, edge, face or cell. It counts before the degree. */
  readonly dimension: number;
  readonly degree: number;
}

/** The global numbers of each cell's degrees of freedom, before any constraint. */
export interface Numbering {
  readonly size: number;
  /** Cell c has `dofs[starts[c]]` up to `dofs[starts[c + 1]]`. */
  readonly starts: Int32Array;
  readonly dofs: Int32Array;
  readonly ranks: readonly Rank[];
}

/**
 * Cells share the degrees of freedom of an entity if they lie in one patch and have one degree, or at a vertex as many
 * of them. Otherwise each has its own, and constraints join them.
 */
export function numberDofs(mesh: Mesh, elements: readonly Element[], patches?: Int32Array): Numbering {
  const starts = new Int32Array(mesh.cellCount + 1);
  elements.forEach((element, cell) => (starts[cell + 1] = starts[cell] + element.size));
  const dofs = new Int32Array(starts[mesh.cellCount]);
  const ranks: Rank[] = [];
  const kinds = [...new Set(elements)];
  for (let dimension = 0; dimension <= mesh.dimension; dimension++) {
    if (kinds.every((element) => element.entityUnknowns[dimension].every((list) => list.length === 0))) continue;
    const { count, ofCell } = entities(mesh, dimension);
    const rankOf = new Map(kinds.map((element) => [element, { dimension, degree: element.degree }]));
    // Most entities have one set of degrees of freedom, kept here with its patch and order. Further sets go in a map.
    const firsts = new Int32Array(count).fill(-1);
    const [firstPatches, firstOrders] = [new Int32Array(count), new Int32Array(count)];
    const further = new Map<string, number>();
    const firstDofOf = (entity: number, patch: number, order: number): number => {
      if (firsts[entity] < 0) {
        firsts[entity] = ranks.length;
        firstPatches[entity] = patch;
        firstOrders[entity] = order;
      }
      if (firstPatches[entity] === patch && firstOrders[entity] === order) return firsts[entity];
      return remember(further, `${entity} ${patch} ${order}`, () => ranks.length);
    };
    elements.forEach((element, cell) => {
      const [lists, rank] = [element.entityUnknowns[dimension], rankOf.get(element)!];
      for (let local = 0; local < lists.length; local++) {
        const list = lists[local];
        const order = dimension === 0 ? list.length : element.degree;
        const first = firstDofOf(ofCell[cell * lists.length + local], patches?.[cell] ?? 0, order);
        const isNew = first === ranks.length;
        for (let i = 0; i < list.length; i++) {
          dofs[starts[cell] + list[i]] = first + i;
          if (isNew) ranks.push(rank);
        }
      }
    });
  }
  return { size: ranks.length, starts, dofs, ranks };
}
