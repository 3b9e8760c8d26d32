import { quadratureRule } from "@kantor/element";
import {
  embedPoints,
  facetNormal,
  invertJacobian,
  isAffine,
  mapPoints,
  referenceCell,
  type Mesh,
  type ReferenceCell,
} from "@kantor/mesh";
import { gaussLegendre, tensorRule, type Rule } from "@kantor/numerics";
import { allocateAnew, type Allocate } from "./scratch.ts";

/** A quadrature rule laid on one cell, or on one of its facets. */
export interface MappedRule {
  readonly mesh: Mesh;
  readonly cell: number;
  readonly dimension: number;
  /** Its points are in the cell's reference coordinates. */
  readonly rule: Rule;
  readonly count: number;
  readonly points: Float64Array;
  readonly affine: boolean;
  /** Physical over reference measure: at each point, or once if the cell is affine. */
  readonly stretch: Float64Array;
  /** ∂ξ_r/∂x_a as [r][a]: at each point, or once if the cell is affine. */
  readonly inverse: Float64Array;
  /** On a facet, the outward unit normal at each point. */
  readonly normals?: Float64Array;
  /** The source of arrays that need not outlive this rule. */
  readonly allocate: Allocate;
}

export function mapRule(
  mesh: Mesh,
  cell: number,
  rule: Rule,
  facet?: number,
  allocate: Allocate = allocateAnew,
): MappedRule {
  const d = mesh.dimension;
  const count = rule.weights.length;
  const affine = isAffine(mesh, cell);
  const distinct = affine ? 1 : count;
  const points = allocate(count * d);
  const jacobians = allocate(distinct * d * d);
  mapPoints(mesh, cell, rule.points, distinct, points, jacobians);
  if (distinct < count) mapPoints(mesh, cell, rule.points, count, points);
  const inverse = allocate(distinct * d * d);
  const stretch = allocate(distinct);
  for (let q = 0; q < distinct; q++) {
    stretch[q] = Math.abs(invertJacobian(d, jacobians, q * d * d, affine ? inverse : inverse.subarray(q * d * d)));
  }
  if (facet === undefined) return { mesh, cell, dimension: d, rule, count, points, affine, stretch, inverse, allocate };

  // n ds = |det J| J^-T N ds_ref
  const reference = facetNormal(mesh.cell, facet);
  const normals = new Float64Array(count * d);
  for (let q = 0; q < count; q++) {
    const normal = normals.subarray(q * d, (q + 1) * d);
    const at = affine ? 0 : q * d * d;
    for (let r = 0; r < d; r++) for (let a = 0; a < d; a++) normal[a] += reference[r] * inverse[at + r * d + a];
    const length = Math.hypot(...normal);
    for (let a = 0; a < d; a++) normal[a] /= length;
    if (q < distinct) stretch[q] *= length;
  }
  return { mesh, cell, dimension: d, rule, count, points, affine, stretch, inverse, allocate, normals };
}

const facetRules = new Map<string, Rule>();

/** A rule on a facet, in the cell's coordinates. On a cube it is still a product, with one point across the facet. */
export function facetRule(cell: ReferenceCell, facet: number, degree: number): Rule {
  const { shape, dimension } = cell;
  const key = `${shape} ${dimension} ${facet} ${degree}`;
  let rule = facetRules.get(key);
  if (rule) return rule;
  if (shape === "cube") {
    const across = (sign: number): Rule => ({
      dimension: 1,
      points: Float64Array.of(sign > 0 ? 1 : 0),
      weights: Float64Array.of(1),
    });
    rule = tensorRule(
      Array.from(facetNormal(cell, facet), (sign) => (sign === 0 ? gaussLegendre((degree >> 1) + 1) : across(sign))),
    );
  } else {
    const { points, weights } = quadratureRule(referenceCell(dimension === 2 ? "cube" : shape, dimension - 1), degree);
    rule = { dimension, points: embedPoints(cell, dimension - 1, facet, points, weights.length), weights };
  }
  facetRules.set(key, rule);
  return rule;
}

/** Facets of each cell; a facet's code is cell · this + its local number. */
export const facetsPerCell = ({ cell }: Mesh): number => cell.entities[cell.dimension - 1].length;

/** The middle of a facet, its outward normal, and the distance from there to the middle of its cell. */
export function facetFrame(mesh: Mesh, code: number): { point: Float64Array; normal: Float64Array; depth: number } {
  const perCell = facetsPerCell(mesh);
  const cell = Math.floor(code / perCell);
  const { points, normals } = mapRule(mesh, cell, facetRule(mesh.cell, code % perCell, 1), code % perCell);
  const d = mesh.dimension;
  const centre = new Float64Array(d);
  mapPoints(mesh, cell, new Float64Array(d).fill(mesh.cell.shape === "cube" ? 1 / 2 : 1 / (d + 1)), 1, centre);
  const depth = Math.abs(centre.reduce((sum, x, a) => sum + (points[a] - x) * normals![a], 0));
  return { point: points.subarray(0, d), normal: normals!.subarray(0, d), depth };
}

/** The longest distance between two vertices of a cell. */
export function cellDiameter({ cell: reference, cells, coordinates, dimension: d }: Mesh, cell: number): number {
  const vertices = cells.subarray(cell * reference.vertices.length, (cell + 1) * reference.vertices.length);
  let longest = 0;
  for (const i of vertices) {
    for (const j of vertices) {
      let squared = 0;
      for (let a = 0; a < d; a++) squared += (coordinates[i * d + a] - coordinates[j * d + a]) ** 2;
      longest = Math.max(longest, squared);
    }
  }
  return Math.sqrt(longest);
}
