import type { CliquePattern } from "../sparse/cliques.ts";
import { invertLists, range, type Lists } from "../sparse/lists.ts";

/** Supervariables: a group is all the unknowns that lie in the same cliques, such as those of one face. */
export interface Groups {
  count: number;
  sizes: Int32Array;
  unknowns: Lists;
  ofClique: Lists;
  cliques: Lists;
}

export function findGroups({ size, starts, indices }: CliquePattern): Groups {
  const cliques = starts.length - 1;
  // Each clique splits every group that it covers in part.
  const groupOf = new Int32Array(size);
  const sizes = new Int32Array(size + 1);
  const inside = new Int32Array(size + 1);
  const target = new Int32Array(size + 1);
  let count = size > 0 ? 1 : 0;
  sizes[0] = size;
  for (let c = 0; c < cliques; c++) {
    for (let at = starts[c]; at < starts[c + 1]; at++) inside[groupOf[indices[at]]]++;
    for (let at = starts[c]; at < starts[c + 1]; at++) {
      const group = groupOf[indices[at]];
      const covered = inside[group];
      if (covered > 0) {
        target[group] = covered < sizes[group] ? count++ : group;
        sizes[group] -= covered;
        sizes[target[group]] += covered;
        inside[group] = 0;
      }
      groupOf[indices[at]] = target[group];
    }
  }
  const ofClique = { starts: new Int32Array(cliques + 1), items: new Int32Array(indices.length) };
  const seenIn = target.fill(-1);
  let length = 0;
  for (let c = 0; c < cliques; c++) {
    for (let at = starts[c]; at < starts[c + 1]; at++) {
      const group = groupOf[indices[at]];
      if (seenIn[group] !== c) ofClique.items[length++] = group;
      seenIn[group] = c;
    }
    ofClique.starts[c + 1] = length;
  }
  const unknowns = invertLists({ starts: range(size + 1), items: groupOf }, count);
  return { count, sizes, unknowns, ofClique, cliques: invertLists(ofClique, count) };
}
