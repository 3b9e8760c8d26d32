import { dot, InputError, largest, limits, range, sum, wholeNumber } from "@kantor/base";
import { multiply } from "@kantor/linalg";
import type { ReferenceCell } from "@kantor/mesh";
import { orthogonalPolynomials } from "../polynomials/orthogonal.ts";
import { quadratureRule } from "../quadrature/rules.ts";

/** A space of polynomials on the reference cell, made by `polynomials`, `tensorPolynomials` or `span`. */
export interface PolynomialSpace {
  /** The highest degree: total on simplices, along each axis on cubes. */
  readonly degree: number;
  /**
   * An orthonormal basis, in terms of the cell's orthogonal polynomials of `degree`, which is at least the space's own.
   * Each function is one of them, by number, or a combination.
   */
  basis(cell: ReferenceCell, degree: number): (number | Float64Array)[];
}

type PointFunction = (point: number[]) => number;

const checkDegree = (degree: number): number => wholeNumber(degree, "The degree of a space", 0, limits.degree);

function selection(cell: ReferenceCell, degree: number, keep: (degrees: number[]) => boolean): number[] {
  const { size, degrees } = orthogonalPolynomials(cell, degree);
  return range(size).filter((i) => keep([...degrees[i]]));
}

/** Polynomials of total degree at most `degree`. */
export function polynomials(degree: number): PolynomialSpace {
  return {
    degree: checkDegree(degree),
    basis: (cell, top) => selection(cell, top, (degrees) => sum(degrees) <= degree),
  };
}

/**
 * Polynomials of degree at most `degree` along each axis of a cube. With `keep`, the span of the monomials whose
 * exponents it accepts; it must then accept all lower exponents too.
 */
export function tensorPolynomials(
  degree: number,
  keep: (exponents: number[]) => boolean = () => true,
): PolynomialSpace {
  const accepts = (exponents: number[]): boolean => {
    if (exponents.some((n) => n > degree) || !keep([...exponents])) return false;
    const gap = exponents
      .map((n, a) => exponents.with(a, n - 1))
      .find((lower) => !lower.includes(-1) && !keep([...lower]));
    if (gap)
      throw new InputError(
        `The space keeps the exponents [${String(exponents)}] but not [${String(gap)}]. Use span for it.`,
      );
    return true;
  };
  return {
    degree: checkDegree(degree),
    basis(cell, top) {
      if (cell.shape === "cube") return selection(cell, top, accepts);
      throw new InputError("tensorPolynomials lives on cubes. On a simplex use polynomials or span.");
    },
  };
}

/** The span of spaces and of functions of the reference point, all polynomials of at most `degree`. */
export function span(
  degree: number,
  parts: readonly (PolynomialSpace | ((point: number[]) => number))[],
): PolynomialSpace {
  return {
    degree: checkDegree(degree),
    basis(cell, top) {
      const { size } = orthogonalPolynomials(cell, top);
      const vectors = parts.flatMap((part, i) => {
        const basis =
          typeof part === "function"
            ? project(cell, degree, top, part)
            : part.degree <= degree && part.basis(cell, top);
        if (basis) return basis.map((item) => asVector(item, size));
        throw new InputError(
          `Part ${i} of the span is not a polynomial of degree ${degree} or less. Raise the span's degree.`,
        );
      });
      const basis: Float64Array[] = [];
      for (const vector of vectors) {
        const before = Math.sqrt(dot(vector, vector));
        for (const unit of [...basis, ...basis]) {
          const part = dot(vector, unit);
          for (let j = 0; j < size; j++) vector[j] -= part * unit[j];
        }
        const after = Math.sqrt(dot(vector, vector));
        if (after > 1e-11 * before) basis.push(vector.map((x) => x / after));
      }
      return basis;
    },
  };
}

function asVector(item: number | Float64Array, size: number): Float64Array {
  return typeof item === "number" ? new Float64Array(size).fill(1, item, item + 1) : item;
}

/** The coefficients of `f`, or undefined if the polynomials of `degree` leave a remainder. */
function project(cell: ReferenceCell, degree: number, top: number, f: PointFunction): [Float64Array] | undefined {
  const { size, degrees, tabulate } = orthogonalPolynomials(cell, top);
  const { points, weights, dimension: d } = quadratureRule(cell, 2 * top + 4);
  const table = tabulate(points);
  const values = weights.map((_, q) => f([...points.subarray(q * d, q * d + d)]));
  const coefficients = new Float64Array(size);
  const weighted = values.map((value, q) => value * weights[q]);
  multiply(1, size, weights.length, weighted, table, coefficients);
  degrees.forEach((own, j) => own.some((n) => n > degree) && (coefficients[j] = 0));
  const remainders = values.map((value, q) => value - dot(coefficients, table.subarray(q * size)));
  return largest(remainders) <= 1e-10 * largest(values) ? [coefficients] : undefined;
}
