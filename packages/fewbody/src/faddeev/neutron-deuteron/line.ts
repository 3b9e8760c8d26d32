import { lagrange } from "@kantor/element/public";
import { multiply } from "@kantor/linalg";
import { referenceCell } from "@kantor/mesh/public";
import { gaussLegendre, gaussLobatto } from "@kantor/numerics/public";

/** The angle at which the outer cells of each axis turn into the complex plane. */
export const TURN = Math.PI / 4;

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
  readonly cells: number;
  readonly nodes: Float64Array;
  /** The number of nodes in the strip. */
  readonly stripSize: number;
  /** Basis functions at points of [0, 1], as [point][function]. */
  readonly tabulate: (points: Float64Array, derivative?: readonly number[]) => Float64Array;
  private readonly tables: readonly Float64Array[];

  constructor({ edges, strip, real }: Cells, degree: number) {
    [this.edges, this.strip, this.real, this.degree] = [edges, strip, real, degree];
    this.cells = edges.length - 1;
    this.stripSize = strip * degree + 1;
    this.tabulate = lagrange().on(referenceCell("cube", 1), degree).tabulate;
    this.tables = [0, 1].map((order) => this.tabulate(this.rule.points, [order]));
    this.nodes = new Float64Array(this.cells * degree + 1);
    for (let cell = 0; cell < this.cells; cell++)
      this.nodes.set(this.place(cell, gaussLobatto(degree + 1).points), cell * degree);
  }

  get rule(): ReturnType<typeof gaussLegendre> {
    return gaussLegendre(this.degree + 6);
  }

  length(cell: number): number {
    return this.edges[cell + 1] - this.edges[cell];
  }

  place(cell: number, points: Float64Array): Float64Array {
    return points.map((t) => this.edges[cell] + t * this.length(cell));
  }

  /** ∫ f u v over a cell, or with `order` 1, ∫ f u' v', as if the cell were real. */
  matrix(cell: number, order: 0 | 1, f: (x: number) => number = () => 1): Float64Array {
    const [n, table, { points, weights }] = [this.degree + 1, this.tables[order], this.rule];
    const factors = this.place(cell, points).map((x, q) => f(x) * weights[q] * this.length(cell) ** (1 - 2 * order));
    const weighted = table.map((entry, at) => entry * factors[Math.floor(at / n)]);
    const matrix = new Float64Array(n * n);
    multiply(n, n, weights.length, table, weighted, matrix, { transposeA: true });
    return matrix;
  }

  /** The sum of the matrices of the strip's cells, as a dense matrix. */
  assemble(matrixOf: (cell: number) => Float64Array): Float64Array {
    const { degree, stripSize } = this;
    const whole = new Float64Array(stripSize ** 2);
    for (let cell = 0; cell < this.strip; cell++) {
      matrixOf(cell).forEach((entry, at) => {
        const [i, j] = [Math.floor(at / (degree + 1)), at % (degree + 1)];
        whole[(cell * degree + i) * stripSize + cell * degree + j] += entry;
      });
    }
    return whole;
  }

  /** The points and weights of the rule on each cell of the strip. */
  stripRule(): { points: Float64Array; weights: Float64Array } {
    const count = this.rule.weights.length;
    const [points, weights] = [0, 1].map(() => new Float64Array(this.strip * count));
    for (let cell = 0; cell < this.strip; cell++) {
      points.set(this.place(cell, this.rule.points), cell * count);
      this.rule.weights.forEach((weight, q) => (weights[cell * count + q] = weight * this.length(cell)));
    }
    return { points, weights };
  }

  /** From values at the strip's nodes to those at the points of `stripRule`. */
  interpolate(nodal: Float64Array): Float64Array {
    const [count, { degree }] = [this.rule.weights.length, this];
    const values = new Float64Array(this.strip * count);
    for (let cell = 0; cell < this.strip; cell++)
      multiply(count, 1, degree + 1, this.tables[0], nodal.subarray(cell * degree), values.subarray(cell * count));
    return values;
  }
}
