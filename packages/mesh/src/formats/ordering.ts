import { range } from "@kantor/base";
import { tuples } from "../arrays.ts";
import { referenceCell, type CellShape } from "../reference.ts";

/** How a file format orders the nodes of a Lagrange cell: vertices, then the insides of edges, faces and the cell. */
export interface NodeConvention {
  /** The edges and faces of the cells of two and three dimensions, each as a word of vertex digits. */
  readonly parts: Readonly<Record<CellShape, readonly [plane: string, solid: string]>>;
  /** Whether the inside of a square or cube is ordered as a smaller one, or else row by row. Simplices always nest. */
  readonly nested: boolean;
}

/** Files number a square's vertices round it, and the reference cube by bits. The exchange is its own inverse. */
export const fileVertex = (shape: CellShape, v: number): number => (shape === "cube" ? v ^ ((v >> 1) & 1) : v);

function innerNodes(convention: NodeConvention, shape: CellShape, d: number, degree: number): number[][] {
  const inRows = d === 1 || (shape === "cube" && !convention.nested);
  const nodes = inRows
    ? tuples(range(d).map(() => degree - 1))
    : orderedNodes(convention, shape, d, degree - (shape === "cube" ? 2 : d + 1));
  return nodes.map((node) => node.map((i) => i + 1));
}

/** The reference coordinates of the nodes, times the degree, in the order of the file. */
export function orderedNodes(convention: NodeConvention, shape: CellShape, d: number, degree: number): number[][] {
  if (degree <= 0) return degree < 0 ? [] : [range(d).map(() => 0)];
  const { vertices } = referenceCell(shape, d);
  const corners = vertices.map((_, v) => vertices[fileVertex(shape, v)]);
  const onParts = (convention.parts[shape][d - 2]?.split(" ") ?? []).flatMap((word) => {
    // A face's axes lead from its first vertex to its second and to its last.
    const [origin, ...others] = Array.from(word, (digit) => corners[Number(digit)]);
    const ends = others.length === 1 ? others : [others[0], others.at(-1)!];
    return innerNodes(convention, shape, ends.length, degree).map((node) =>
      origin.map((x, a) => ends.reduce((total, end, m) => total + node[m] * (end[a] - x), degree * x)),
    );
  });
  const onVertices = corners.map((corner) => corner.map((x) => degree * x));
  return [...onVertices, ...onParts, ...innerNodes(convention, shape, d, degree)];
}
