import { remember, sum } from "@kantor/base";
import { gaussLobatto } from "@kantor/numerics";

const known = new Map<string, number[]>();

/**
 * Barycentric coordinates of the node with positive lattice index α, by the recursion of Isaac (2020): the mean of the
 * nodes on the facets, facet i weighted by Lobatto point |α| - α_i. On an edge they are the Lobatto points.
 */
export function recursiveNode(index: readonly number[]): number[] {
  if (index.length === 1) return [1];
  const total = sum(index);
  const { points } = gaussLobatto(total + 1);
  if (index.length === 2) return index.map((i) => points[i]);
  return remember(known, index.join(), () => {
    const weights = index.map((i) => points[total - i]);
    const facets = index.map((_, i) => recursiveNode(index.toSpliced(i, 1)).toSpliced(i, 0, 0));
    return index.map((_, j) => sum(facets.map((node, i) => weights[i] * node[j])) / sum(weights));
  });
}
