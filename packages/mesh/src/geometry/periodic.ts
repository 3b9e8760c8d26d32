import { InputError, range, suggestName } from "@kantor/base";
import { sortedSet } from "../arrays.ts";
import { cellVertices, meshFrom, showPoint, vertexPoint, type Mesh, type PeriodicJoin } from "../mesh.ts";
import { carryPoint, embedPoints, facetsOf, referenceCell } from "../reference.ts";
import { neighbours } from "../topology/entities.ts";
import { VertexSets } from "../topology/table.ts";
import { buildBoxTree, someBox } from "./boxes.ts";
import { lattice } from "./lattice.ts";
import { mapPoints } from "./map.ts";

/** Share of a facet's shortest edge by which its image may be off. */
const MISMATCH = 1e-7;

function facetVertices(mesh: Mesh, code: number): number[] {
  const facets = facetsOf(mesh.cell);
  const first = Math.floor(code / facets.length) * mesh.cell.vertices.length;
  return facets[code % facets.length].map((v) => mesh.cells[first + v]);
}

/** The image of each vertex on the `from` side. */
export function vertexImages({ vertices }: Pick<PeriodicJoin, "vertices">): Map<number, number> {
  return new Map(range(vertices.length / 2).map((i) => [vertices[2 * i], vertices[2 * i + 1]]));
}

/** Takes reference points on the facet `from` to the reference points of their images on the facet `to`. */
export function acrossJoin(
  mesh: Mesh,
  images: Map<number, number>,
  from: number,
  to: number,
): (point: readonly number[]) => number[] {
  const [here, there] = [from, to].map((code) => cellVertices(mesh, Math.floor(code / facetsOf(mesh.cell).length)));
  const corners = here.map((vertex) => mesh.cell.vertices[Math.max(0, there.indexOf(images.get(vertex) ?? -1))]);
  return (point) => carryPoint(mesh.cell, point, corners);
}

/** The distance from b to a + translation, less the round-off on each axis, which would hide the finest layers. */
function gap(a: ArrayLike<number>, translation: number[], b: ArrayLike<number>): number {
  const noise = (i: number): number => 8 * Number.EPSILON * (Math.abs(a[i]) + Math.abs(b[i]));
  return Math.max(0, ...translation.map((shift, i) => Math.abs(a[i] + shift - b[i]) - noise(i)));
}

/** The vertices of a side, each with the distance to the nearest vertex that shares a facet with it. */
function spacings(mesh: Mesh, codes: Int32Array): Map<number, number> {
  const nearest = new Map<number, number>();
  for (const code of codes) {
    const vertices = facetVertices(mesh, code);
    const points = vertices.map((vertex) => vertexPoint(mesh, vertex));
    vertices.forEach((vertex, i) => {
      const distances = points.toSpliced(i, 1).map((other) => Math.hypot(...other.map((x, a) => x - points[i][a])));
      nearest.set(vertex, Math.min(nearest.get(vertex) ?? Number.MAX_VALUE, ...distances));
    });
  }
  return nearest;
}

function matchVertices(
  mesh: Mesh,
  sides: Int32Array[],
  fail: (reason: string) => never,
): Pick<PeriodicJoin, "translation" | "vertices"> {
  const d = mesh.dimension;
  const [sources, targets] = sides.map((codes) => spacings(mesh, codes));
  const lowest = (side: Map<number, number>, a: number): number =>
    [...side.keys()].reduce((least, vertex) => Math.min(least, mesh.coordinates[vertex * d + a]), Infinity);
  const translation = range(d).map((a) => lowest(targets, a) - lowest(sources, a));
  const candidates = [...targets.keys()];
  const points = candidates.map((vertex) => vertexPoint(mesh, vertex));
  const boxes = Float64Array.from(points.flatMap((point) => [...point, ...point]));
  const tree = buildBoxTree(d, boxes);
  const vertices = [...sources].flatMap(([vertex, spacing]) => {
    const point = vertexPoint(mesh, vertex);
    const moved = point.map((x, a) => x + translation[a]);
    const slack = moved.map((x, a) => MISMATCH * spacing + 8 * Number.EPSILON * (Math.abs(x) + Math.abs(point[a])));
    let image = -1;
    someBox(tree, boxes, moved, slack, (i) => (image = candidates[i]) >= 0);
    if (image < 0) fail(`the vertex at ${showPoint(point)} has no partner at ${showPoint(moved)}`);
    return [vertex, image];
  });
  return { translation, vertices: Int32Array.from(vertices) };
}

/** Whether two curved facets with matching vertices also match in between. */
function bendAlike(mesh: Mesh, images: Map<number, number>, translation: number[], from: number, to: number): boolean {
  if (!mesh.curvature || mesh.dimension === 1) return true;
  const d = mesh.dimension;
  const perCell = facetsOf(mesh.cell).length;
  const across = acrossJoin(mesh, images, from, to);
  const tolerance = MISMATCH * Math.max(...spacings(mesh, Int32Array.of(from)).values());
  const [here, there] = [new Float64Array(d), new Float64Array(d)];
  return lattice(referenceCell(mesh.cell.shape, d - 1), mesh.curvature.degree).nodes.every((node) => {
    const reference = [...embedPoints(mesh.cell, d - 1, from % perCell, node, 1)];
    mapPoints(mesh, Math.floor(from / perCell), reference, 1, here);
    mapPoints(mesh, Math.floor(to / perCell), across(reference), 1, there);
    return gap(here, translation, there) <= tolerance;
  });
}

/** The mesh with two named sides made periodic. One must be a translated copy of the other, facet for facet. */
export function joinFaces(mesh: Mesh, from: string, to: string): Mesh {
  const sides = [from, to].map((name) => {
    const codes = mesh.boundaries.get(name);
    if (codes) return codes;
    throw new InputError(`The mesh has no side "${name}". ${suggestName(String(name), mesh.boundaries.keys())}`);
  });
  if (mesh.periodic.some((join) => (join.from === from && join.to === to) || (join.from === to && join.to === from)))
    return mesh;
  const fail = (reason: string): never => {
    throw new InputError(
      `The sides "${from}" and "${to}" cannot be joined: ${reason}. ` +
        "Periodic sides must be outer sides, meshed alike, and differ only by a translation.",
    );
  };
  const all = sides.flatMap((codes) => [...codes]);
  const joined = new Set(mesh.periodic.flatMap((join) => [...join.pairs]));
  if (sides[0].length !== sides[1].length) fail(`they have ${sides[0].length} and ${sides[1].length} facets`);
  if (all.length === 0) fail("they have no facets");
  if (sortedSet(all).length < all.length) fail("they overlap");
  if (all.some((code) => joined.has(code))) fail("one of them is already joined to another side");
  if (all.some((code) => neighbours(mesh)[code] >= 0)) fail("one of them lies inside the mesh");

  const { translation, vertices } = matchVertices(mesh, sides, fail);
  const images = vertexImages({ vertices });
  const targets = new VertexSets(facetsOf(mesh.cell)[0].length);
  for (const code of sides[1]) targets.add(facetVertices(mesh, code));
  const pairs = [...sides[0]].flatMap((code) => {
    const corners = facetVertices(mesh, code);
    const partner = sides[1][targets.find(corners.map((vertex) => images.get(vertex)!))];
    if (partner !== undefined && bendAlike(mesh, images, translation, code, partner)) return [code, partner];
    const places = corners.map((vertex) => showPoint(vertexPoint(mesh, vertex)));
    return fail(`the facet through ${places.join(", ")} has no partner`);
  });
  const join = { from, to, translation, pairs: Int32Array.from(pairs), vertices };
  return meshFrom({ ...mesh, periodic: [...mesh.periodic, join] });
}
