import { InputError, LimitError, wholeNumber } from "@kantor/base";
import { isList } from "../arrays.ts";
import { axisNames, meshFrom, showPoint, type Mesh } from "../mesh.ts";
import { collectCurvature, HIGHEST_DEGREE, subtractStraight } from "./curved.ts";
import { lattice, latticeSize } from "./lattice.ts";
import { mapPoints } from "./map.ts";
import { joinFaces } from "./periodic.ts";
import { checkGeometry } from "./validity.ts";

/** How closely a transformed mesh follows its map. */
export interface TransformOptions {
  /** The degree of each cell's map, from 1 (straight cells) to 10; by default that of the given mesh. */
  readonly degree?: number;
  /** New names for the coordinates. The names of sides stay. */
  readonly axes?: readonly string[];
}

const MOST_NODES = { inCell: 20_000, inMesh: 50_000_000 };

/** The image of a mesh under `map`, which each cell follows by polynomial interpolation. Periodic sides must stay translates. */
export function transformMesh(
  mesh: Mesh,
  map: (point: readonly number[]) => ArrayLike<number>,
  options: TransformOptions = {},
): Mesh {
  const d = mesh.dimension;
  const asked = options.degree ?? mesh.curvature?.degree ?? 1;
  const degree = wholeNumber(asked, "The degree of the cells", 1, HIGHEST_DEGREE, ["degree"]);
  const nodeCount = latticeSize(mesh.cell, degree);
  if (degree > 1 && (nodeCount > MOST_NODES.inCell || nodeCount * mesh.cellCount > MOST_NODES.inMesh)) {
    throw new LimitError(
      `${mesh.cellCount} curved cells of ${nodeCount} nodes each are too large to keep. Lower the degree or use fewer cells.`,
    );
  }
  const moveAll = (points: Float64Array): Float64Array => {
    for (let at = 0; at < points.length; at += d) {
      const point = Array.from(points.subarray(at, at + d));
      const image = map(point);
      if (!isList(image) || image.length !== d || !Array.from(image).every(Number.isFinite)) {
        throw new InputError(
          `The map takes ${showPoint(point)} to [${String(image)}], but it must give a list of ${d} finite numbers.`,
        );
      }
      points.set(image, at);
    }
    return points;
  };
  const axes = axisNames(d, options.axes ?? mesh.axes);
  const coordinates = moveAll(mesh.coordinates.slice());
  const straight = meshFrom({ ...mesh, axes, coordinates, periodic: [], curvature: undefined });
  const displacementOf = (cell: number): Float64Array => {
    const positions = new Float64Array(nodeCount * d);
    mapPoints(mesh, cell, lattice(mesh.cell, degree).points, nodeCount, positions);
    return subtractStraight(straight, cell, degree, moveAll(positions));
  };
  const curvature = degree > 1 ? collectCurvature(straight, degree, displacementOf) : undefined;
  const moved = meshFrom({ ...straight, curvature });
  checkGeometry(moved);
  return mesh.periodic.reduce((joined, { from, to }) => joinFaces(joined, from, to), moved);
}
