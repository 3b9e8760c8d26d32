import { range } from "@kantor/base/public";
import { lagrange } from "@kantor/element/public";
import {
  assembleMatrix,
  dot,
  grad,
  space,
  test,
  times,
  trial,
  type FormExpression,
  type Space,
} from "@kantor/fem/public";
import type { SparseEntry } from "@kantor/linalg/public";
import { interval } from "@kantor/mesh/public";
import { gaussLegendre, gaussLobatto, type Rule } from "@kantor/numerics/public";
import { matrixOf, product } from "../../dense.ts";
import { lineElement } from "../../line-element.ts";
import { panelMesh, type Quadrature } from "../../momentum/mesh.ts";

/** Gauss points in a cell besides its degree. The force is far from a polynomial. */
const EXTRA_POINTS = 6;

/** The integrand of a bilinear form, from the trial and the test function. */
export type Form = (u: FormExpression, v: FormExpression) => FormExpression;

/** ∫ f u v */
export const weighted =
  (f: (x: number) => number): Form =>
  (u, v) =>
    times(([x]) => f(x), u, v);
export const mass: Form = (u, v) => times(u, v);
export const stiffness: Form = (u, v) => dot(grad(u), grad(v));

/** The degrees of freedom of a space on a line, from left to right. */
export function dofsInOrder(own: Space): number[] {
  const places = own.nodes();
  return range(own.size).sort((a, b) => places[a] - places[b]);
}

/** Cells along one Jacobi coordinate, from 0. */
export interface Cells {
  /** Lengths along the path. */
  readonly edges: readonly number[];
  /** The first cells, in which the exchange term acts. */
  readonly strip: number;
  /** The first cells, which lie on the real axis. */
  readonly real: number;
}

/** Lagrange elements on those cells. Node i of cell c has the number c · degree + i; the first and last nodes hold 0. */
export class Line implements Cells {
  readonly edges: readonly number[];
  readonly strip: number;
  readonly real: number;
  readonly degree: number;
  readonly rule: Rule;
  readonly nodes: Float64Array;
  /** The number of nodes in the strip. */
  readonly stripSize: number;
  /** Basis functions at points of [0, 1], as [point][function]. */
  readonly tabulate: (points: Float64Array) => Float64Array;
  private readonly table: Float64Array;

  constructor({ edges, strip, real }: Cells, degree: number) {
    [this.edges, this.strip, this.real, this.degree] = [edges, strip, real, degree];
    this.rule = gaussLegendre(degree + EXTRA_POINTS);
    this.stripSize = strip * degree + 1;
    this.tabulate = lineElement(degree).tabulate;
    this.table = this.tabulate(this.rule.points);
    this.nodes = new Float64Array((edges.length - 1) * degree + 1);
    const { points } = gaussLobatto(degree + 1);
    for (let cell = 0; cell < edges.length - 1; cell++)
      points.forEach((t, i) => (this.nodes[cell * degree + i] = edges[cell] + t * this.length(cell)));
  }

  length(cell: number): number {
    return this.edges[cell + 1] - this.edges[cell];
  }

  /** The entries of a form's matrix between the nodes of the first cells, by default those of the strip. */
  entries(form: Form, cells = this.strip): SparseEntry[] {
    const own = space(interval(this.edges.slice(0, cells + 1)), lagrange({ degree: this.degree }));
    const { starts, indices, real } = assembleMatrix(form(trial(own), test(own)), { rule: this.rule });
    const dofs = dofsInOrder(own);
    const nodeOf = new Int32Array(dofs.length);
    dofs.forEach((dof, node) => (nodeOf[dof] = node));
    const entries: SparseEntry[] = [];
    dofs.forEach((dof, node) => {
      for (let at = starts[dof]; at < starts[dof + 1]; at++) entries.push([node, nodeOf[indices[at]], real[at]]);
    });
    return entries;
  }

  /** The matrix of a form on the strip, dense and row by row. */
  matrix(form: Form): Float64Array {
    const dense = new Float64Array(this.stripSize ** 2);
    for (const [i, j, value] of this.entries(form)) dense[i * this.stripSize + j] = value;
    return dense;
  }

  /** The points and weights of the rule on each cell of the strip. */
  stripRule(): Quadrature {
    return panelMesh(this.edges.slice(0, this.strip + 1), this.rule.weights.length);
  }

  /** From values at the strip's nodes to those at the points of `stripRule`. */
  interpolate(nodal: Float64Array): Float64Array {
    const { table, degree, strip } = this;
    const cells = matrixOf(strip, degree + 1, (cell, i) => nodal[cell * degree + i]);
    return product(strip, this.rule.weights.length, degree + 1, cells, table, { transposeB: true });
  }
}
