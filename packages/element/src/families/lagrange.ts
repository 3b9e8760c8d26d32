import { LimitError, remember, sum } from "@kantor/base";
import { referenceCell, type ReferenceCell } from "@kantor/mesh";
import { gaussLobatto } from "@kantor/numerics";
import { checkSize, defineElement } from "../definition/define.ts";
import type { Element, ElementFamily } from "../definition/element.ts";
import { elementFamily } from "../definition/family.ts";
import { valueAt } from "../definition/functionals.ts";
import { tensorProduct } from "../definition/product.ts";
import { entityPoint } from "../definition/sites.ts";
import { polynomials } from "../definition/spaces.ts";
import { compositions } from "../indices.ts";

/** Beyond this, interpolation at the recursive nodes loses more than a few digits. */
const HIGHEST_SIMPLEX_DEGREE = 30;

/** Continuous elements whose unknowns are values: at Lobatto points on cubes, at recursive nodes on simplices. */
export function lagrange({ degree }: { degree?: number } = {}): ElementFamily {
  return elementFamily("lagrange", build, { degree });
}

function build(cell: ReferenceCell, degree: number): Element {
  if (cell.shape === "cube" && cell.dimension > 1) {
    return tensorProduct(lagrange().on(referenceCell("cube", 1), degree), cell.dimension);
  }
  checkSize("lagrange", cell, degree);
  const nodes =
    cell.dimension === 1 ? Array.from(gaussLobatto(degree + 1).points, (x) => [x]) : simplexNodes(cell, degree);
  return defineElement({ name: "lagrange", cell, space: polynomials(degree), unknowns: nodes.map(valueAt) });
}

function simplexNodes(cell: ReferenceCell, degree: number): number[][] {
  if (degree > HIGHEST_SIMPLEX_DEGREE) {
    throw new LimitError(
      `Lagrange simplices reach degree ${HIGHEST_SIMPLEX_DEGREE}; at ${degree}, round-off would spoil the basis. Lower the degree and refine the mesh, or use cubes.`,
      ["degree"],
    );
  }
  return cell.entities.flatMap((entities, k) => {
    const inner = compositions(degree - k - 1, k + 1).map((index) => recursiveNode(index.map((i) => i + 1)).slice(1));
    return entities.flatMap((_, entity) => inner.map((local) => entityPoint(cell, k, entity, local)));
  });
}

const known = new Map<string, number[]>();

/**
 * Barycentric coordinates of the node with positive lattice index α, by the recursion of Isaac (2020): the mean of the
 * nodes on the facets, facet i weighted by Lobatto point |α| - α_i. On an edge they are the Lobatto points.
 */
function recursiveNode(index: readonly number[]): number[] {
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
