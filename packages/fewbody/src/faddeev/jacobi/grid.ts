/*
 * Three equal masses with momenta k₁ + k₂ + k₃ = 0 have the Jacobi momenta p = (k₂ - k₃)/2 and q = k₁, and x is the cosine
 * between these. A state is a few scalar functions of (p, q, x), and the scalar product is Σ ∫ p² dp q² dq dx.
 */
import { product } from "../../dense.ts";
import {
  angularBasis,
  shapeName,
  weightsOf,
  type AngularBasis,
  type Basis,
  type Component,
  type RadialBasis,
} from "./basis.ts";

/** The coefficients of a state are ordered by q, p, component and x, the last running fastest. */
export class JacobiGrid {
  readonly p: RadialBasis;
  readonly q: RadialBasis;
  readonly components: readonly Component[];
  /** Positive points in x. */
  readonly cosines: number;
  /** The distinct bases in x, and which of them each component has. */
  readonly shapes: readonly AngularBasis[];
  readonly shapeOf: readonly number[];
  /** Coefficients at one p and q. */
  readonly width: number;
  readonly size: number;

  constructor(p: RadialBasis, q: RadialBasis, cosines: number, components: readonly Component[]) {
    [this.p, this.q, this.cosines, this.components] = [p, q, cosines, components];
    const distinct = new Map(components.map((component) => [shapeName(component), component]));
    this.shapes = [...distinct.values()].map((component) => angularBasis(cosines, component));
    this.shapeOf = components.map((component) => [...distinct.keys()].indexOf(shapeName(component)));
    this.width = components.length * cosines;
    this.size = q.points.length * p.points.length * this.width;
  }

  /** Writes the functions of all shapes at x. */
  shapesAt(x: number, target: Float64Array, offset: number): void {
    for (let s = 0; s < this.shapes.length; s++) this.shapes[s].at(x, target, offset + s * this.cosines);
  }
}

/** The matrix from the coefficients in one basis to those of the interpolant in another. */
function interpolation(from: Basis, to: Basis): Float64Array {
  const matrix = new Float64Array(to.points.length * from.points.length);
  weightsOf(to).forEach((weight, i) => from.at(to.points[i], matrix, i * from.points.length, Math.sqrt(weight)));
  return matrix;
}

/** Functions of p and x, one after the other, on another grid. */
export function transferPairs(state: Float64Array, from: JacobiGrid, to: JacobiGrid): Float64Array {
  const [before, after] = [from.p.points.length, to.p.points.length];
  const batches = state.length / (before * from.width);
  const moved = product(after, from.width, before, interpolation(from.p, to.p), state, { batches });
  const angular = new Float64Array(to.width * from.width);
  from.shapeOf.forEach((shape, c) =>
    interpolation(from.shapes[shape], to.shapes[shape]).forEach((entry, at) => {
      const [row, column] = [c * to.cosines + Math.floor(at / from.cosines), c * from.cosines + (at % from.cosines)];
      angular[row * from.width + column] = entry;
    }),
  );
  return product(batches * after, to.width, from.width, moved, angular, { transposeB: true });
}

/** A state on another grid with the same components. */
export function transfer(state: Float64Array, from: JacobiGrid, to: JacobiGrid): Float64Array {
  const [before, after] = [from.q.points.length, to.q.points.length];
  return product(after, to.size / after, before, interpolation(from.q, to.q), transferPairs(state, from, to));
}
