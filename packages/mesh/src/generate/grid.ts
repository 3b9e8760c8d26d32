import { InputError, limits, permutations, range, sum, wholeNumber } from "@kantor/base";
import { isList } from "../arrays.ts";
import { axisNames, checkCellCount, meshFrom, type Mesh } from "../mesh.ts";
import { facetsOf, referenceCell, type CellShape, type ReferenceCell } from "../reference.ts";
import { gridNodes, spacedNodes } from "./nodes.ts";

/** How the cells of a grid are cut and its axes named. */
export interface GridOptions {
  /** Default `"cube"`. With `"simplex"` each cube is cut into d! simplices round its main diagonal (Kuhn 1960). */
  readonly cell?: CellShape;
  /** Names of the coordinates; by default x, y, z, x4, x5 and so on. */
  readonly axes?: readonly string[];
}

/** Opposite corners, and equal cells between them. */
export interface BoxOptions extends GridOptions {
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** The number of cells along each axis, or one number for all axes. */
  readonly cells: number | readonly number[];
}

/** The two sides of a box across an axis. */
export const sideNames = (axis: string): [lower: string, upper: string] => [`${axis}-min`, `${axis}-max`];

function checkNodes(nodes: ArrayLike<number>, axis: string): void {
  if (!isList(nodes) || nodes.length < 2)
    throw new InputError(`The grid needs a list of at least two nodes along ${axis}.`);
  for (let i = 0; i < nodes.length; i++) {
    const [node, before] = [nodes[i], nodes[i - 1]];
    if (!Number.isFinite(node))
      throw new InputError(`Node ${i + 1} along ${axis} is ${String(node)}, but a mesh needs finite numbers.`);
    if (i > 0 && node <= before)
      throw new InputError(`The nodes along ${axis} must increase, but node ${i + 1} is ${node}, after ${before}.`);
  }
}

/** The cells of one cube, as lists of its corners. Each Kuhn simplex climbs along the axes in some order. */
function piecesOfCube(cell: ReferenceCell): number[][] {
  if (cell.shape === "cube") return cell.entities[cell.dimension];
  return permutations(range(cell.dimension)).map((order) =>
    order.reduce((path, a, k) => [...path, path[k] | (1 << a)], [0]),
  );
}

/** For each side of the cube, the facet codes that lie on it, counted within the cube. */
function facetsOnSides(cell: ReferenceCell, pieces: number[][]): number[][] {
  if (cell.shape === "cube") return range(2 * cell.dimension).map((side) => [side]);
  const facets = pieces.flatMap((piece) => facetsOf(cell).map((facet) => facet.map((v) => piece[v])));
  return range(2 * cell.dimension).map((side) =>
    range(facets.length).filter((code) => facets[code].every((corner) => ((corner >> (side >> 1)) & 1) === (side & 1))),
  );
}

/**
 * The product of one list of increasing nodes for each axis, with sides `x-min`, `x-max` and so on.
 * Axis 0 runs fastest through vertices and cubes, and the simplices of one cube are consecutive.
 */
export function tensorGrid(nodes: readonly ArrayLike<number>[], options: GridOptions = {}): Mesh {
  const d = wholeNumber(nodes?.length, "The number of axes", 1, limits.dimensions);
  const cell = referenceCell(options.cell ?? "cube", d);
  const axes = axisNames(d, options.axes);
  const strides = [1];
  let cubeCount = 1;
  for (let a = 0; a < d; a++) {
    checkNodes(nodes[a], axes[a]);
    strides.push(strides[a] * nodes[a].length);
    cubeCount *= nodes[a].length - 1;
  }
  const pieces = piecesOfCube(cell);
  checkCellCount(cell, cubeCount * pieces.length);

  const coordinates = new Float64Array(strides[d] * d);
  for (let a = 0; a < d; a++) {
    for (let v = 0; v < strides[d]; v++)
      coordinates[v * d + a] = nodes[a][Math.floor(v / strides[a]) % nodes[a].length];
  }
  const offsets = pieces.flat().map((corner) => sum(axes.map((_, a) => ((corner >> a) & 1) * strides[a])));
  const onSides = facetsOnSides(cell, pieces);
  const facetsPerCube = pieces.length * facetsOf(cell).length;
  const sides = onSides.map((): number[] => []);
  const cells = new Int32Array(cubeCount * offsets.length);
  for (let cube = 0; cube < cubeCount; cube++) {
    let origin = 0;
    for (let a = 0, rest = cube; a < d; a++) {
      const count = nodes[a].length - 1;
      const i = rest % count;
      rest = (rest - i) / count;
      origin += i * strides[a];
      if (i === 0) for (const code of onSides[2 * a]) sides[2 * a].push(cube * facetsPerCube + code);
      if (i === count - 1) for (const code of onSides[2 * a + 1]) sides[2 * a + 1].push(cube * facetsPerCube + code);
    }
    for (let n = 0; n < offsets.length; n++) cells[cube * offsets.length + n] = origin + offsets[n];
  }
  const boundaries = new Map(sides.map((codes, side) => [sideNames(axes[side >> 1])[side & 1], new Int32Array(codes)]));
  return meshFrom({ cell, axes, coordinates, cells, boundaries });
}

/** A box cut into equal cells, with sides `x-min`, `x-max` and so on. */
export function box({ from, to, cells, ...options }: BoxOptions): Mesh {
  const counts =
    isList(from) && typeof cells === "number" ? Array.from(from, () => cells) : (cells as readonly number[]);
  if (![from, to, counts].every((list) => isList(list) && list.length === from.length)) {
    throw new InputError(
      `A box needs from, to and cells with one entry for each axis, but they are [${String(from)}], [${String(to)}] and [${String(cells)}].`,
    );
  }
  const nodes = Array.from(from, (start, a) => spacedNodes(start, to[a], counts[a]));
  return tensorGrid(nodes, options);
}

/** Cells between two ends. */
export interface IntervalOptions {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
  /** Each cell's length over that of the one before it; default 1. */
  readonly growth?: number;
}

/** A mesh of a line: uniform or graded, from a notation such as `"0 (10) 1 (5) 4"`, or from a list of nodes. */
export function interval(
  grid: IntervalOptions | string | ArrayLike<number>,
  { axis = "x" }: { readonly axis?: string } = {},
): Mesh {
  if (typeof grid !== "object" || grid === null) return interval(gridNodes(grid), { axis });
  if (isList(grid)) return tensorGrid([grid as ArrayLike<number>], { axes: [axis] });
  const { from, to, cells, growth } = grid as IntervalOptions;
  return interval(spacedNodes(from, to, cells, growth), { axis });
}
