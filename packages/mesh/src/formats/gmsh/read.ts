import { InputError, remember } from "@kantor/base";
import { mapValues, sortedSet } from "../../arrays.ts";
import { admit, dropUnused, facetFinder } from "../../generate/create.ts";
import { collectCurvature, subtractStraight } from "../../geometry/curved.ts";
import { lattice } from "../../geometry/lattice.ts";
import { FLAT } from "../../geometry/map.ts";
import { checkCellCount, meshFrom, type Connectivity, type Curvature, type Mesh } from "../../mesh.ts";
import { facetsOf } from "../../reference.ts";
import { VertexSets } from "../../topology/table.ts";
import { fileVertex } from "../ordering.ts";
import { tagKey, type Contents, type GmshElement } from "./contents.ts";
import { flatten } from "./flatten.ts";
import { readSections } from "./sections.ts";
import { nodesOfType, type ElementType } from "./types.ts";

/** The places of an element's nodes in the list of all nodes. */
function nodesOf({ nodes, reader }: Contents, { tag, mark, nodes: tags }: GmshElement): number[] {
  const lacking = (node: number): never =>
    reader.fail(`element ${tag} uses node ${node}, which the file does not define.`, mark);
  return tags.map((node) => nodes.get(node) ?? lacking(node));
}

function cornersOf(contents: Contents, element: GmshElement): number[] {
  const { shape, vertices } = element.type.cell;
  const nodes = nodesOf(contents, element);
  return vertices.map((_, v) => nodes[fileVertex(shape, v)]);
}

/** A group without a name goes by its tag. */
const namesOf = ({ groupNames }: Contents, { type, groups }: GmshElement): string[] =>
  groups.map((tag) => groupNames.get(tagKey(type.cell.dimension, tag)) || String(tag));

/** Version 2.2 repeats an element for each group it is in; here it becomes one cell. */
function gatherCells(contents: Contents, d: number): { elements: GmshElement[]; regions: Map<string, Int32Array> } {
  const all = contents.elements.filter(({ type }) => type.cell.dimension === d);
  const odd = all.find(({ type }) => type !== all[0].type);
  if (odd) {
    const [first, second] = [all[0], odd].map(
      (element) => `${contents.label(element)} is a ${element.type.name} of ${element.nodes.length} nodes`,
    );
    throw new InputError(
      `The Gmsh file mixes kinds of cell: ${first}, and ${second}. Mesh with one kind: turn recombination off, or set ` +
        "Mesh.SubdivisionAlgorithm to 1 for quadrangles alone or 2 for hexahedra alone.",
    );
  }
  const seen = new VertexSets(all[0].type.cell.vertices.length);
  const elements: GmshElement[] = [];
  const regions = new Map<string, number[]>();
  for (const element of all) {
    const cell = seen.add(cornersOf(contents, element));
    elements[cell] ??= element;
    for (const name of namesOf(contents, element)) remember(regions, name, () => []).push(cell);
  }
  return { elements, regions: mapValues(regions, sortedSet) };
}

function gatherBoundaries(contents: Contents, parts: Connectivity, numbers: Int32Array): Map<string, Int32Array> {
  const findFacet = facetFinder(parts);
  const boundaries = new Map<string, number[]>();
  for (const element of contents.elements) {
    if (element.type.cell.dimension !== parts.cell.dimension - 1) continue;
    for (const name of namesOf(contents, element)) {
      const vertices = cornersOf(contents, element).map((node) => numbers[node]);
      const code = vertices.length === facetsOf(parts.cell)[0].length ? findFacet(vertices) : undefined;
      const reason = `element ${element.tag} of the group "${name}" is not a side of any cell. Embed its entity in the domain, put all of the domain in a physical group, or remove it from "${name}".`;
      remember(boundaries, name, () => []).push(code ?? contents.reader.fail(reason, element.mark));
    }
  }
  return mapValues(boundaries, sortedSet);
}

/**
 * Displacements from the nodes of each cell. A serendipity cell lacks the centres of its faces and of itself; there the
 * displacement is the sum of those at the surrounding edges' midpoints, over 2 on a face and over 4 in a solid.
 */
function curvatureOf(mesh: Mesh, type: ElementType, points: number[], nodes: number[][]): Curvature | undefined {
  const d = mesh.dimension;
  const { indices } = lattice(type.cell, type.degree);
  const inFile = new Map(nodesOfType(type).map((index, n) => [String(index), n]));
  const sources = indices.map((index) => inFile.get(String(index)));
  const middles = (index: number[]): number => index.filter((i) => i === 1).length;
  const blends = indices.flatMap((centre, node) => {
    if (sources[node] !== undefined) return [];
    const edges = [...indices.keys()].filter(
      (n) => middles(indices[n]) === 1 && indices[n].every((i, a) => centre[a] === 1 || centre[a] === i),
    );
    return [{ node, edges, weight: 2 / 2 ** middles(centre) }];
  });
  const displacementOf = (cell: number): Float64Array => {
    const positions = new Float64Array(indices.length * d).map(
      (_, at) => points[nodes[cell][sources[Math.floor(at / d)] ?? 0] * d + (at % d)],
    );
    const displacement = subtractStraight(mesh, cell, type.degree, positions);
    for (const { node, edges, weight } of blends) {
      for (let a = 0; a < d; a++)
        displacement[node * d + a] = weight * edges.reduce((total, n) => total + displacement[n * d + a], 0);
    }
    return displacement;
  };
  return collectCurvature(mesh, type.degree, displacementOf, FLAT);
}

/**
 * The mesh in a Gmsh file of version 2.2 or 4.1, text or binary. The elements of the highest dimension are its cells,
 * their physical groups its regions, and the groups one dimension lower its boundaries.
 */
export function readGmsh(source: Uint8Array | string): Mesh {
  const contents = readSections(source);
  const d = contents.elements.reduce((most, { type }) => Math.max(most, type.cell.dimension), 0);
  if (d === 0) {
    throw new InputError(
      "The Gmsh file holds no cells. Mesh the model before saving it, and put the domain in a physical group.",
    );
  }
  const { elements, regions } = gatherCells(contents, d);
  const { type } = elements[0];
  checkCellCount(type.cell, elements.length);
  const nodes = elements.map((element) => nodesOf(contents, element));
  const { axes, points } = flatten(d, contents.coordinates, nodes.flat());
  const corners = elements.flatMap((element) => cornersOf(contents, element));
  const { coordinates, cells, numbers } = dropUnused(d, points, corners);
  const parts = { cell: type.cell, axes, coordinates, cells, regions };
  const curvature = type.degree > 1 ? curvatureOf(meshFrom(parts), type, points, nodes) : undefined;
  const mesh = meshFrom({ ...parts, curvature, boundaries: gatherBoundaries(contents, parts, numbers) });
  return admit(mesh, (cell) => contents.label(elements[cell]));
}
