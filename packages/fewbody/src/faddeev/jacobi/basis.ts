// Orthonormal Lagrange functions on Gauss points: a coefficient is a value at a point, times the root of its weight.
import { gaussJacobi } from "@kantor/numerics/public";
import { panelMesh, type Quadrature } from "../../momentum/mesh.ts";

export interface Basis {
  readonly points: Float64Array;
  /** Writes the value of each function into `target`, from `offset` on. */
  at(x: number, target: Float64Array, offset?: number, factor?: number): void;
}

/** The polynomials that are orthonormal under (1 - u)^alpha u^beta on [0, 1], and vanish at all Gauss points but one. */
export function cardinalBasis(count: number, alpha: number, beta: number): Basis {
  const { points, weights } = gaussJacobi(count, alpha, beta);
  // The factor 4 keeps the products near 1.
  const scales = points.map(
    (own, j) =>
      1 / points.reduce((total, other, i) => (i === j ? total : 4 * total * (own - other)), weights[j] ** 0.5),
  );
  return {
    points,
    at(u, target, offset = 0, factor = 1) {
      for (let j = 0, before = factor; j < count; before *= 4 * (u - points[j++]))
        target[offset + j] = before * scales[j];
      for (let j = count - 1, after = 1; j >= 0; after *= 4 * (u - points[j--])) target[offset + j] *= after;
    },
  };
}

/** The weights of the rule that goes with an orthonormal basis. */
export function weightsOf({ points, at }: Basis): Float64Array {
  const values = new Float64Array(points.length);
  return points.map((x, j) => (at(x, values), values[j] ** -2));
}

export interface RadialBasis extends Basis {
  /** The functions are 0 beyond it. */
  readonly end: number;
}

/** Orthonormal under p² dp: polynomials in u, times (1 - βu)², with p = scale u / (1 - βu). */
export function radialBasis(count: number, scale: number, end: number): RadialBasis {
  const cardinal = cardinalBasis(count, 0, 2);
  const beta = 1 - scale / end;
  return {
    end,
    points: cardinal.points.map((u) => (scale * u) / (1 - beta * u)),
    at(p, target, offset = 0, factor = 1) {
      const below = scale + beta * p;
      if (p > end) target.fill(0, offset, offset + count);
      else cardinal.at(p / below, target, offset, (factor * Math.sqrt(scale)) / (below * below));
    },
  };
}

/** One scalar function of a state. It is sin^|order| θ times an even or an odd polynomial in x = cos θ. */
export interface Component {
  /** It gains the factor exp(i order φ) when p turns about q. */
  readonly order: number;
  readonly odd: boolean;
}

export const shapeName = ({ order, odd }: Component): string => `${Math.abs(order)} ${odd}`;

export interface AngularBasis extends Basis {
  /** Like `at`, without the power of the sine. */
  polynomials: Basis["at"];
}

/** Orthonormal on -1 < x < 1. The points are the positive ones. */
export function angularBasis(count: number, { order, odd }: Component): AngularBasis {
  const power = Math.abs(order);
  const cardinal = cardinalBasis(count, power, odd ? 0.5 : -0.5);
  const polynomials: Basis["at"] = (x, target, offset, factor = 1) =>
    cardinal.at(x * x, target, offset, odd ? x * factor : factor);
  return {
    points: cardinal.points.map(Math.sqrt),
    polynomials,
    at(x, target, offset, factor = 1) {
      const squared = Math.max(0, 1 - x * x);
      polynomials(x, target, offset, power === 0 ? factor : factor * (power === 1 ? Math.sqrt(squared) : squared));
    },
  };
}

// Rules for an integral over a vector k whose integrand has a peak of a given width at a vector of length `center`.
const GROWTH = 3;

/** For ∫ dk, with panels that also resolve the functions of a basis. */
export function lengthRule(basis: RadialBasis, center: number, width: number, order: number): Quadrature {
  const { points, end } = basis;
  const edges = [0, end, center, ...points.filter((_, j) => j % 3 === 2)];
  for (let step = width; step < end; step *= GROWTH) edges.push(center - step, center + step);
  const inside = [...new Set(edges)].filter((edge) => edge >= 0 && edge <= end).sort((a, b) => a - b);
  return panelMesh(inside, order);
}

/** For ∫ dγ over the angle from the peak, up to `last`. It resolves polynomials of the cosine up to `degree`. */
export function angleRule(
  center: number,
  k: number,
  width: number,
  { order, degree, last = Math.PI }: { order: number; degree: number; last?: number },
): Quadrature {
  const edges = [0];
  for (let edge = Math.hypot(k - center, width) / Math.sqrt(k * center); edge < last / 1.5; edge *= GROWTH)
    edges.push(edge);
  return panelMesh([...edges, last], (length) => order + Math.ceil(length * (degree / 4 + order / 3)));
}
