import type { Element } from "@kantor/element";
import { entities, type Mesh } from "@kantor/mesh";

/** Global numbers of each cell's unknowns, before any constraint. */
export interface Numbering {
  readonly size: number;
  /** Cell c has `unknowns[starts[c]]` up to `unknowns[starts[c + 1]]`. */
  readonly starts: Int32Array;
  readonly unknowns: Int32Array;
  /** Of two unknowns in one constraint, the one of higher rank is better expressed through the other. */
  readonly ranks: number[];
}

/**
 * Cells share the unknowns of an entity if they lie in one patch and, except at vertices, have one degree.
 * Otherwise each has its own, and constraints join them.
 */
export function numberDofs(mesh: Mesh, elements: readonly Element[], patches?: Int32Array): Numbering {
  const starts = new Int32Array(mesh.cellCount + 1);
  elements.forEach((element, cell) => (starts[cell + 1] = starts[cell] + element.size));
  const unknowns = new Int32Array(starts[mesh.cellCount]);
  const ranks: number[] = [];
  const kinds = [...new Set(elements)];
  for (let k = 0; k <= mesh.dimension; k++) {
    if (kinds.every((element) => element.entityUnknowns[k].every((list) => list.length === 0))) continue;
    const { count, ofCell } = entities(mesh, k);
    const firsts = new Int32Array(count).fill(-1);
    const owners = new Int32Array(count);
    const others = new Map<string, number>();
    elements.forEach((element, cell) => {
      const lists = element.entityUnknowns[k];
      for (let local = 0; local < lists.length; local++) {
        const list = lists[local];
        const entity = ofCell[cell * lists.length + local];
        const owner = (patches?.[cell] ?? 0) * 128 + (k === 0 ? list.length : element.degree);
        let first = firsts[entity];
        if (first < 0) {
          first = firsts[entity] = ranks.length;
          owners[entity] = owner;
        } else if (owners[entity] !== owner) {
          first = others.get(`${entity} ${owner}`) ?? ranks.length;
          others.set(`${entity} ${owner}`, first);
        }
        if (first === ranks.length) for (let i = 0; i < list.length; i++) ranks.push(k * 64 + element.degree);
        for (let i = 0; i < list.length; i++) unknowns[starts[cell] + list[i]] = first + i;
      }
    });
  }
  return { size: ranks.length, starts, unknowns, ranks };
}
