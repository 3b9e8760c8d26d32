// A solution's values at points, and the loads of their dual problems.
import { seededRandom } from "@kantor/base";
import { cellCoefficients, scatterRows, zeroVector, type DofMap, type Point, type Vector } from "@kantor/fem";
import { mapPoints, type Location, type Mesh } from "@kantor/mesh";

/** More values than this share their dual solutions, and with them their relative errors. */
export const MOST_DUALS = 8;

/** Points spread over a mesh's cells, which stand in for probes when there are none. */
export function scatteredPoints(mesh: Mesh): Point[] {
  const random = seededRandom(1);
  return Array.from({ length: MOST_DUALS }, (_, k) => {
    const point = new Float64Array(mesh.dimension);
    const cell = Math.floor(((k + 0.5) / MOST_DUALS) * mesh.cellCount);
    mapPoints(
      mesh,
      cell,
      point.map(() => (0.2 + 0.6 * random()) / (mesh.cell.shape === "cube" ? 1 : mesh.dimension)),
      1,
      point,
    );
    return [...point];
  });
}

/** A function at a place, for each channel: its real part, then any imaginary part. */
export function valuesAt(space: DofMap, place: Location | undefined, vector: Vector): number[][] {
  const { channels, parts } = space;
  const values = Array.from({ length: channels }, () => new Array<number>(parts).fill(0));
  if (!place) return values;
  const basis = space.elements[place.cell].tabulate(place.reference);
  cellCoefficients(space, place.cell, [vector]).forEach((coefficient, k) => {
    values[k % channels][Math.floor(k / channels) % parts] += coefficient * basis[Math.floor(k / (channels * parts))];
  });
  return values;
}

/** For each group of values, the load whose product with u is their sum, each over the error it is allowed. */
export function dualLoads(
  space: DofMap,
  places: readonly (Location | undefined)[],
  allowed: readonly number[],
): Vector[] {
  const { channels } = space;
  const loads = allowed.slice(0, MOST_DUALS).map(() => zeroVector(space));
  places.forEach((place, p) => {
    const basis = place && space.elements[place.cell].tabulate(place.reference);
    for (let c = 0; basis && c < channels; c++) {
      const rows = new Float64Array(basis.length * channels);
      basis.forEach((value, i) => (rows[i * channels + c] = value / allowed[p * channels + c]));
      scatterRows(space, place.cell, loads[(p * channels + c) % MOST_DUALS].parts[0], channels, rows, 0, channels);
    }
  });
  return loads;
}

/** The largest value at a node, or for elements with derivatives at the vertices. */
export function largestValue(space: DofMap, vector: Vector): number {
  const corners = Float64Array.from(space.mesh.cell.vertices.flat());
  const middle = new Float64Array(space.mesh.dimension).fill(1 / (space.mesh.dimension + 1));
  return space.elements.reduce((most, element, cell) => {
    const sampled = (): number[] =>
      [middle, corners.subarray(0, middle.length)].flatMap((reference) =>
        valuesAt(space, { cell, reference }, vector).flat(),
      );
    return [...(element.nodes ? cellCoefficients(space, cell, [vector]) : sampled())].reduce(
      (a, b) => Math.max(a, Math.abs(b)),
      most,
    );
  }, 0);
}
