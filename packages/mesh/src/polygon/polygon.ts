import { Argument, range, remember, sum } from "@kantor/base";
import { createMesh } from "../generate/create.ts";
import { checkCellCount, type Mesh } from "../mesh.ts";
import { referenceCell } from "../reference.ts";
import { distance, readOutline, type Point } from "./outline.ts";
import { QualityMesher } from "./quality.ts";
import { FRAME } from "./triangulation.ts";

/** An outline to be filled with triangles. */
export interface PolygonOptions {
  /** The corners [x, y] in order, clockwise or anticlockwise. */
  readonly points: readonly Point[];
  readonly holes?: readonly (readonly Point[])[];
  /** The greatest length of an edge. Without it the mesh is as coarse as good angles allow. */
  readonly size?: number;
}

/** Vertices that may be spent on good angles, beyond those that the size asks for. */
const SPARE_POINTS = 100_000;

/**
 * Well-shaped triangles on a polygon. Its corners are the first vertices, followed by those of the holes.
 * The boundaries are `outer` and `hole-1`, `hole-2`, ..., and for single sides `side-1`, ... and `hole-1-side-1`, ...
 */
export function polygon({ points: outer, holes = [], size = Infinity }: PolygonOptions): Mesh {
  if (size !== Infinity) new Argument(size, ["size"]).positive();
  const { points, sides, extent, area } = readOutline(outer, holes);
  const perimeter = sum(sides.map(({ from, to }) => distance(points[from], points[to])));
  // Delaunay refinement makes about 4.5 triangles for each square of the size.
  const expected = Math.ceil((4.5 * area) / size ** 2 + perimeter / size);
  checkCellCount(referenceCell("simplex", 2), expected);

  // A power of two scales exactly.
  const unit = 2 ** Math.ceil(Math.log2(extent));
  const scaled = points.map(([x, y]) => [x / unit, y / unit]);
  const mesher = new QualityMesher(scaled, sides, size / unit);
  const { inside, starts } = mesher.run(expected + SPARE_POINTS);
  const boundaries = new Map<string, number[][]>();
  for (const { from, to, side } of mesher.segments) {
    const { ring, number } = sides[side];
    const names = ring === 0 ? ["outer", `side-${number}`] : [`hole-${ring}`, `hole-${ring}-side-${number}`];
    for (const name of names) remember(boundaries, name, () => []).push([from - FRAME, to - FRAME]);
  }
  return createMesh({
    coordinates: mesher.points.slice(FRAME).map(([x, y]) => [x * unit, y * unit]),
    cells: inside.map((triangle) => range(3).map((i) => starts[3 * triangle + i] - FRAME)),
    boundaries,
  });
}
