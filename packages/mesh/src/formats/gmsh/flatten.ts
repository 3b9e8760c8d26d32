import { dot, InputError, range } from "@kantor/base";
import { axisNames, showPoint } from "../../mesh.ts";

/** Share of the mesh's extent by which a node may leave the mesh's line or plane. */
const OFF = 1e-9;

/**
 * Gmsh gives every node three coordinates, and a mesh of dimension d keeps the d that vary among the nodes `used`.
 * A slanted straight line gets the distance s from its lower end.
 */
export function flatten(
  d: number,
  coordinates: number[],
  used: readonly number[],
): { axes: string[]; points: number[] } {
  const pointOf = (node: number): number[] => coordinates.slice(3 * node, 3 * node + 3);
  const farthest = (a: number, sign: number): number =>
    used.reduce((best, node) => (sign * (coordinates[3 * node + a] - coordinates[3 * best + a]) > 0 ? node : best));
  const ends = range(3).map((a) => [-1, 1].map((sign) => pointOf(farthest(a, sign))));
  const extents = ends.map(([low, high], a) => high[a] - low[a]);
  const widest = range(3).sort((a, b) => extents[b] - extents[a]);
  const slack = OFF * extents[widest[0]] + 8 * Number.EPSILON * Math.max(...ends.flat(2).map(Math.abs));
  if (widest.slice(d).every((a) => extents[a] <= slack)) {
    const kept = widest.slice(0, d).sort();
    return { axes: kept.map((a) => axisNames(3)[a]), points: coordinates.filter((_, at) => kept.includes(at % 3)) };
  }
  if (d === 2) {
    throw new InputError(
      `The Gmsh file holds a surface that is not parallel to a coordinate plane: it spans ${showPoint(extents)} in x, y and z. ` +
        "Lay it in the plane z = 0. If it bounds a solid, mesh with gmsh -3 and put the solid in a Physical Volume.",
    );
  }
  const [start, end] = ends[extents.findIndex((extent) => extent > slack)];
  const chord = end.map((x, a) => x - start[a]);
  const direction = chord.map((x) => x / Math.hypot(...chord));
  const offsetOf = (node: number): number[] => pointOf(node).map((x, a) => x - start[a]);
  const points = range(coordinates.length / 3).map((node) => dot(offsetOf(node), direction));
  const astray = used.find((node) => offsetOf(node).some((x, a) => Math.abs(x - points[node] * direction[a]) > slack));
  if (astray === undefined) return { axes: ["s"], points };
  throw new InputError(
    `The Gmsh file holds only lines, and the node at ${showPoint(pointOf(astray))} is not in a straight line with the others. ` +
      "If they bound a surface, mesh with gmsh -2 and put the surface in a Physical Surface: Gmsh saves only what is in a group.",
  );
}
