import { limits } from "@kantor/base";
import type { Mesh } from "../mesh.ts";
import { axisEnd } from "../reference.ts";
import { addInterpolant, lattice } from "./lattice.ts";

const edges = new Float64Array(limits.dimensions ** 2);
const work = new Float64Array(2 ** limits.dimensions * (limits.dimensions + 1));

/** A departure from flatness below this share of a cell's extent is the noise of a mesher's coordinates. */
export const FLAT = 1e-11;

/** Whether a cube is a parallelepiped to within `share` of its extent and `noise` of its coordinates, on every axis. */
function isParallelepiped(mesh: Mesh, cell: number, share: number, noise: number): boolean {
  const { dimension: d, coordinates, cells } = mesh;
  const first = cell << d;
  for (let i = 0; i < d; i++) {
    const origin = coordinates[cells[first] * d + i];
    let extent = 0;
    let twist = 0;
    for (let v = 1; v < 1 << d; v++) {
      const offset = (work[v] = coordinates[cells[first + v] * d + i] - origin);
      const low = v & -v;
      extent = Math.max(extent, Math.abs(offset));
      if (low !== v) twist = Math.max(twist, Math.abs(offset - work[low] - work[v - low]));
    }
    if (twist > share * extent + noise * Math.abs(origin)) return false;
  }
  return true;
}

/** Whether the cell's Jacobian is constant. */
export function isAffine(mesh: Mesh, cell: number): boolean {
  if (mesh.curvature?.displacements[cell]) return false;
  return mesh.cell.shape === "simplex" || isParallelepiped(mesh, cell, FLAT, 4 * Number.EPSILON);
}

type CellMap = (
  mesh: Mesh,
  cell: number,
  reference: ArrayLike<number>,
  count: number,
  points: Float64Array,
  jacobians?: Float64Array,
) => void;

// All maps add offsets to the nearest vertex. Points then keep their relative distance from a vertex at the origin,
// and those on a facet in a plane x_i = c get exactly c.

/** Sets `edges` to the Jacobian of an affine cell, and repeats it `count` times in `jacobians`. */
function fillEdges(mesh: Mesh, cell: number, count: number, jacobians?: Float64Array): void {
  const { dimension: d, coordinates, cells } = mesh;
  const first = cell * mesh.cell.vertices.length;
  for (let j = 0; j < d; j++) {
    const end = cells[first + axisEnd(mesh.cell, j)];
    for (let i = 0; i < d; i++) edges[i * d + j] = coordinates[end * d + i] - coordinates[cells[first] * d + i];
  }
  if (jacobians) for (let q = 0; q < count; q++) for (let n = 0; n < d * d; n++) jacobians[q * d * d + n] = edges[n];
}

const mapSimplex: CellMap = (mesh, cell, reference, count, points, jacobians) => {
  const { dimension: d, coordinates, cells } = mesh;
  const first = cell * (d + 1);
  fillEdges(mesh, cell, count, jacobians);
  for (let q = 0; q < count; q++) {
    let rest = 1;
    for (let j = 0; j < d; j++) rest -= work[j + 1] = reference[q * d + j];
    work[0] = Math.abs(rest) < 2 * Number.EPSILON ? 0 : rest;
    let nearest = 0;
    for (let v = 1; v <= d; v++) if (work[v] > work[nearest]) nearest = v;
    for (let i = 0; i < d; i++) {
      const anchor = coordinates[cells[first + nearest] * d + i];
      let offset = 0;
      for (let v = 0; v <= d; v++) offset += work[v] * (coordinates[cells[first + v] * d + i] - anchor);
      points[q * d + i] = anchor + offset;
    }
  }
};

const mapParallelepiped: CellMap = (mesh, cell, reference, count, points, jacobians) => {
  const { dimension: d, coordinates, cells } = mesh;
  fillEdges(mesh, cell, count, jacobians);
  for (let q = 0; q < count; q++) {
    let nearest = 0;
    for (let j = 0; j < d; j++) {
      const side = Number(reference[q * d + j] > 0.5);
      nearest |= side << j;
      work[j] = reference[q * d + j] - side;
    }
    const anchor = cells[(cell << d) + nearest] * d;
    for (let i = 0; i < d; i++) {
      let offset = 0;
      for (let j = 0; j < d; j++) offset += edges[i * d + j] * work[j];
      points[q * d + i] = coordinates[anchor + i] + offset;
    }
  }
};

/** Interpolates the offsets from the nearest vertex along one axis after another, carrying the derivatives along. */
const mapMultilinear: CellMap = (mesh, cell, reference, count, points, jacobians) => {
  const { dimension: d, coordinates, cells } = mesh;
  const size = 1 << d;
  for (let q = 0; q < count; q++) {
    let nearest = 0;
    for (let j = 0; j < d; j++) if (reference[q * d + j] > 0.5) nearest |= 1 << j;
    for (let i = 0; i < d; i++) {
      const anchor = coordinates[cells[cell * size + nearest] * d + i];
      for (let v = 0; v < size; v++) work[v] = coordinates[cells[cell * size + (v ^ nearest)] * d + i] - anchor;
      for (let j = 0; j < d; j++) {
        const flipped = (nearest >> j) & 1;
        const t = flipped ? 1 - reference[q * d + j] : reference[q * d + j];
        for (let v = 0; v < size >> (j + 1); v++) {
          work[(j + 1) * size + v] = (1 - 2 * flipped) * (work[2 * v + 1] - work[2 * v]);
          for (let row = 0; row <= j * size; row += size) {
            work[row + v] = work[row + 2 * v] + t * (work[row + 2 * v + 1] - work[row + 2 * v]);
          }
        }
      }
      points[q * d + i] = anchor + work[0];
      if (jacobians) for (let j = 0; j < d; j++) jacobians[(q * d + i) * d + j] = work[(j + 1) * size];
    }
  }
};

/** As `mapPoints`, but for the straight cell with the same vertices. */
export const mapStraight: CellMap = (mesh, cell, reference, count, points, jacobians) => {
  if (mesh.cell.shape === "simplex") return mapSimplex(mesh, cell, reference, count, points, jacobians);
  const map = isParallelepiped(mesh, cell, 0, 0) ? mapParallelepiped : mapMultilinear;
  map(mesh, cell, reference, count, points, jacobians);
};

/** Writes the images of `count` reference points to `points`, and J[q][i][j] = dx_i/dxi_j to `jacobians`. */
export const mapPoints: CellMap = (mesh, cell, reference, count, points, jacobians) => {
  mapStraight(mesh, cell, reference, count, points, jacobians);
  const displacement = mesh.curvature?.displacements[cell];
  if (!displacement) return;
  const nodes = lattice(mesh.cell, mesh.curvature.degree);
  for (let q = 0; q < count; q++) addInterpolant(nodes, displacement, reference, q, points, jacobians);
};
