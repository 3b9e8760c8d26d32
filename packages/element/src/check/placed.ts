import { dot, range, sum } from "@kantor/base";
import type { Mesh } from "@kantor/mesh";
import type { Element } from "../definition/element.ts";
import { differentiate, repeated, type Vector } from "../definition/functionals.ts";
import { combine, edgesFrom, entityCorners, type Site } from "../definition/sites.ts";
import { inverseOf } from "../transform/general.ts";
import { physicalFrame, physicalVertices, placedPoint } from "../transform/geometry.ts";
import { cellTransform } from "../transform/transform.ts";

/** A derivative along physical directions, at a reference point. */
export interface Probe {
  point: Vector;
  directions: Vector[];
}

/** An element on one affine cell of a mesh. */
export interface PlacedElement {
  vertices: number[][];
  centre: number[];
  /** The length of the longest axis. */
  width: number;
  position(point: Vector): number[];
  /** What a site measures on this cell. */
  probe(site: Site): Probe;
  /** The reference coefficients of the function with these unknowns. */
  coefficients(unknowns: Vector): number[];
  /** A probe of each reference basis function. */
  measure(probe: Probe): Float64Array;
}

export function placeElement(element: Element, mesh: Mesh, cell: number): PlacedElement {
  const transform = cellTransform(element, mesh, cell);
  const vertices = physicalVertices(mesh, cell, range(mesh.cell.vertices.length));
  const corners = entityCorners(mesh.cell, mesh.dimension, 0).map((v) => vertices[v]);
  const axes = edgesFrom(corners);
  const inverse = inverseOf(element, cell, axes);
  const gradients = axes.map((_, a) => inverse.map((row) => row[a]));
  return {
    vertices,
    centre: axes.map((_, a) => sum(vertices.map((vertex) => vertex[a])) / vertices.length),
    width: Math.max(...axes.map((axis) => Math.hypot(...axis))),
    position: (point) => combine(corners, point),
    probe: (site) => ({
      point: placedPoint(mesh, cell, site),
      directions: repeated(physicalFrame(mesh, cell, site), site.orders),
    }),
    coefficients(unknowns) {
      if (!transform) return [...unknowns];
      const { starts, columns, values } = transform;
      return range(element.basisSize).map((i) => {
        let total = 0;
        for (let k = starts[i]; k < starts[i + 1]; k++) total += values[k] * unknowns[columns[k]];
        return total;
      });
    },
    measure({ point, directions }) {
      const pulledBack = directions.map((v) => gradients.map((gradient) => dot(gradient, v)));
      return differentiate(element.tabulate, point, pulledBack);
    },
  };
}

/** A random mean of points. Its weights are short binary fractions, so a mean of reference vertices is exact. */
export function randomWeights(count: number, random: () => number): number[] {
  const cuts = range(count - 1)
    .map(() => Math.floor(random() * 2 ** 20) / 2 ** 20)
    .sort((a, b) => a - b);
  return [...cuts, 1].map((cut, i) => cut - (cuts[i - 1] ?? 0));
}

export const weightedMean = (points: readonly Vector[], weights: Vector): number[] =>
  points[0].map((_, a) => sum(points.map((point, i) => weights[i] * point[a])));

/** The size of the terms of a sum of products, to which its round-off is proportional. */
export const termSize = (coefficients: Vector, row: Float64Array): number =>
  coefficients.reduce((total, x, i) => total + Math.abs(x * row[i]), 0);
