import { dot } from "@kantor/base";
import { facetsPerCell, mapRule } from "@kantor/fem";
import { entities, neighbours, type Mesh } from "@kantor/mesh";
import type { Side } from "../equation/sides.ts";

/** A corner in the plane or a straight edge in space, near which the solution may go as distance^exponent. */
export interface Singularity {
  readonly vertices: number[];
  readonly exponent: number;
}

/** A facet that meets a ridge, as seen from there. */
interface Face {
  readonly condition: Side | undefined;
  readonly normal: Float64Array;
  /** From the ridge toward the middle of the facet. */
  readonly inward: number[];
}

function faceAt(mesh: Mesh, code: number, ridge: readonly number[], condition: Side | undefined): Face {
  const { dimension, cell } = mesh;
  const facet = code % facetsPerCell(mesh);
  const middle = (corners: readonly number[]): number[] =>
    mesh.axes.map((_, a) => corners.reduce((sum, v) => sum + cell.vertices[v][a], 0) / corners.length);
  const rule = {
    dimension,
    points: Float64Array.of(...middle(ridge), ...middle(cell.entities[dimension - 1][facet])),
    weights: new Float64Array(2),
  };
  const { points, normals } = mapRule(mesh, Math.floor(code / facetsPerCell(mesh)), rule, facet);
  return {
    condition,
    normal: normals!.subarray(0, dimension),
    inward: mesh.axes.map((_, a) => points[dimension + a] - points[a]),
  };
}

/** π/ω for the inner angle ω, or half that where a held side meets a free one. Infinity if nothing changes at the ridge. */
function exponentOf(faces: readonly Face[]): number {
  if (faces.length !== 2) return 0.5;
  const [first, second] = faces;
  const bend = Math.acos(Math.max(-1, Math.min(1, dot(first.normal, second.normal))));
  const hasData = faces.some(
    ({ condition }) => condition && (condition.value.length > 0 || condition.form || condition.load),
  );
  const mixed = Boolean(first.condition?.fixedOrders) !== Boolean(second.condition?.fixedOrders);
  if (bend < 1e-5 && !mixed) return hasData && first.condition !== second.condition ? 1 : Infinity;
  if (!first.condition || !second.condition) return 0.75;
  const angle = Math.PI + (dot(first.normal, second.inward) >= 0 ? bend : -bend);
  const exponent = Math.PI / angle / (mixed ? 2 : 1);
  // A whole exponent is no singularity by itself, but a source or a coefficient adds a logarithm to it.
  return Math.abs(exponent - Math.round(exponent)) < 1e-6 ? Math.max(2, exponent) : exponent;
}

/** Where the boundary or the border of a region bends, branches, ends or changes its condition. */
export function singularities(mesh: Mesh, conditions: Map<number, Side>): Singularity[] {
  const { dimension: d, cell: reference } = mesh;
  const perCell = facetsPerCell(mesh);
  const regions = new Int32Array(mesh.cellCount);
  [...mesh.regions.values()].forEach((cells, index) =>
    cells.forEach((cell) => (regions[cell] = Math.imul(regions[cell], 31) + index + 1)),
  );
  const ridges = reference.entities[d - 2];
  const { ofCell } = entities(mesh, d - 2);
  const meetings = new Map<number, { vertices: number[]; faces: Face[] }>();
  neighbours(mesh).forEach((other, code) => {
    const cell = Math.floor(code / perCell);
    if (other >= 0 && !conditions.has(code) && regions[cell] <= regions[Math.floor(other / perCell)]) return;
    ridges.forEach((corners, local) => {
      if (!corners.every((v) => reference.entities[d - 1][code % perCell].includes(v))) return;
      const ridge = ofCell[cell * ridges.length + local];
      if (!meetings.has(ridge))
        meetings.set(ridge, {
          vertices: corners.map((v) => mesh.cells[cell * reference.vertices.length + v]),
          faces: [],
        });
      meetings.get(ridge)!.faces.push(faceAt(mesh, code, corners, conditions.get(code)));
    });
  });

  const found = new Map<string, { vertices: Set<number>; exponent: number }>();
  for (const { vertices, faces } of meetings.values()) {
    const exponent = exponentOf(faces);
    if (exponent === Infinity) continue;
    // Ridges that lie in the same planes make up one edge.
    const start = mesh.coordinates.subarray(vertices[0] * d);
    const plane = ({ normal }: Face): string =>
      [...normal, dot(normal, start)].map((x) => (x + 1e-3 * Math.PI).toPrecision(6)).join();
    const key = String(d === 2 ? vertices : [...new Set(faces.map(plane))].sort());
    if (!found.has(key)) found.set(key, { vertices: new Set(), exponent });
    for (const vertex of vertices) found.get(key)!.vertices.add(vertex);
  }
  return [...found.values()].map(({ vertices, exponent }) => ({
    vertices: [...vertices].sort((a, b) => a - b),
    exponent,
  }));
}
