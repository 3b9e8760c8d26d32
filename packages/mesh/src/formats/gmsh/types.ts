import { cached } from "../../arrays.ts";
import { referenceCell, type CellShape, type ReferenceCell } from "../../reference.ts";
import { orderedNodes, type NodeConvention } from "../ordering.ts";

export interface ElementType {
  readonly name: string;
  readonly cell: ReferenceCell;
  readonly degree: number;
  /** True when there are nodes only on vertices and edges. */
  readonly serendipity: boolean;
}

const GMSH: NodeConvention = {
  parts: {
    simplex: ["01 12 20", "01 12 20 30 32 31 021 013 032 312"],
    cube: ["01 12 23 30", "01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567"],
  },
  nested: true,
};

/** Name, shape, dimension, Gmsh's type numbers from degree 1 up, and that of the quadratic serendipity type. */
const FAMILIES: [string, CellShape, number, number[], number?][] = [
  ["point", "cube", 0, [15]],
  ["line", "cube", 1, [1, 8, 26, 27, 28, 62, 63, 64, 65, 66]],
  ["triangle", "simplex", 2, [2, 9, 21, 23, 25, 42, 43, 44, 45, 46]],
  ["quadrangle", "cube", 2, [3, 10, 36, 37, 38, 47, 48, 49, 50, 51], 16],
  ["tetrahedron", "simplex", 3, [4, 11, 29, 30, 31, 71, 72, 73, 74, 75]],
  ["hexahedron", "cube", 3, [5, 12, 92, 93, 94, 95, 96, 97, 98], 17],
];

const REMESH = "Mesh with tetrahedra alone, or with hexahedra alone.";
const LACKING: [string, number[], string][] = [
  ["a prism", [6, 13, 18, 90, 91, 106, 107, 108, 109, 110], REMESH],
  ["a pyramid", [7, 14, 19, 118, 119, 120, 121, 122, 123, 124], REMESH],
  [
    "an incomplete element of order 3 or more",
    [20, 22, 24, 32, 33, 39, 40, 41, 99, 100, 101, 137],
    "Set Mesh.SecondOrderIncomplete = 0.",
  ],
];

const known = new Map<number, ElementType>();

export function elementType(number: number): ElementType | undefined {
  if (known.has(number)) return known.get(number);
  for (const [name, shape, dimension, complete, incomplete] of FAMILIES) {
    const degree = number === incomplete ? 2 : complete.indexOf(number) + 1;
    if (degree > 0)
      known.set(number, { name, cell: referenceCell(shape, dimension), degree, serendipity: number === incomplete });
  }
  return known.get(number);
}

/** Says what a type is that `elementType` does not know, and what to do. */
export function describeLacking(number: number): string {
  const [name = "of an unknown kind", , mend = "Use lines, triangles, quadrangles, tetrahedra or hexahedra."] =
    LACKING.find(([, numbers]) => numbers.includes(number)) ?? [];
  return `is ${name} (Gmsh type ${number}), which is not supported. ${mend}`;
}

/** The reference coordinates of a type's nodes, times its degree. */
export const nodesOfType: (type: ElementType) => number[][] = cached(({ cell, degree, serendipity }: ElementType) => {
  if (cell.dimension === 0) return [[]];
  const nodes = orderedNodes(GMSH, cell.shape, cell.dimension, degree);
  return serendipity ? nodes.slice(0, cell.vertices.length + cell.entities[1].length) : nodes;
});
