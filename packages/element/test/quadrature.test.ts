import { InputError, LimitError, range, sum } from "@kantor/base";
import { referenceCell } from "@kantor/mesh";
import { gaussJacobi, gaussLegendre, gaussLobatto, tensorRule, type Rule } from "@kantor/numerics";
import { describe, expect, test } from "vitest";
import { collapsedRule, quadratureRule, symmetricRule } from "../src/index.ts";
import { compositionsUpTo } from "../src/indices.ts";
import { orbitTable } from "../src/quadrature/orbits.ts";

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const pointsOf = ({ points, weights, dimension: d }: Rule) =>
  range(weights.length).map((q) => [...points.subarray(q * d, q * d + d)]);

/** Compensated, so that the error seen is the rule's own. */
function moment({ points, weights, dimension }: Rule, powers: number[]) {
  let [total, lost] = [0, 0];
  weights.forEach((weight, q) => {
    const term = powers.reduce((t, n, a) => t * points[q * dimension + a] ** n, weight) - lost;
    lost = total + term - total - term;
    total += term;
  });
  return total;
}

/** The largest relative error over the monomials; ∫ x^α = α! / (|α| + d)! on the simplex. */
function simplexError(rule: Rule, degree: number) {
  const exact = (powers: number[]) =>
    powers.reduce((t, n) => t * factorial(n), 1) / factorial(sum(powers) + rule.dimension);
  return Math.max(
    ...compositionsUpTo(degree, rule.dimension).map((powers) => Math.abs(moment(rule, powers) / exact(powers) - 1)),
  );
}

describe("rules on a line", () => {
  // Rounding a point moves x^k by k half-ulps.
  const roundOff = (k: number) => (k + 8) * Number.EPSILON;

  test.each([1, 2, 3, 10, 41, 300])("%i Gauss points are exact to degree 2n - 1", (n) => {
    for (const k of range(2 * n))
      expect(Math.abs(moment(gaussLegendre(n), [k]) * (k + 1) - 1)).toBeLessThan(roundOff(k));
  });

  test.each([2, 3, 4, 11, 41, 300])("%i Lobatto points hold both ends and are exact to degree 2n - 3", (n) => {
    const rule = gaussLobatto(n);
    expect([rule.points[0], rule.points[n - 1]]).toEqual([0, 1]);
    for (const k of range(2 * n - 2)) expect(Math.abs(moment(rule, [k]) * (k + 1) - 1)).toBeLessThan(roundOff(k));
  });

  test.each([
    [0, 1.3, 1 / 2.3],
    [2, 0, 1 / 3],
    [0, -0.9, 10],
    [0.5, 0.5, Math.PI / 8],
    [7, 3, 1 / 1320],
  ])("Jacobi rules for the exponents %f and %f give the beta function", (alpha, beta, total) => {
    for (const n of [1, 5, 40]) {
      for (let k = 0, exact = total; k < 2 * n; k++, exact *= (beta + k) / (alpha + beta + k + 1)) {
        expect(Math.abs(moment(gaussJacobi(n, alpha, beta), [k]) / exact - 1)).toBeLessThan(2 * roundOff(k));
      }
    }
  });

  test("Chebyshev points keep their relative accuracy near 0", () => {
    const n = 200;
    const { points, weights } = gaussJacobi(n, -0.5, -0.5);
    for (const i of range(n)) {
      expect(Math.abs(points[i] / Math.sin(((2 * i + 1) * Math.PI) / (4 * n)) ** 2 - 1)).toBeLessThan(roundOff(n / 4));
      expect(Math.abs((weights[i] * n) / Math.PI - 1)).toBeLessThan(roundOff(n));
    }
  });

  test("rules are made once", () => expect(gaussLegendre(17)).toBe(gaussLegendre(17)));
});

describe("rules on cells", () => {
  test("a tensor rule runs through axis 0 fastest", () => {
    const rule = tensorRule([gaussLobatto(2), gaussLobatto(3)]);
    expect([...rule.points]).toEqual([0, 0, 1, 0, 0, 0.5, 1, 0.5, 0, 1, 1, 1]);
    expect(moment(quadratureRule(referenceCell("cube", 4), 7), [7, 0, 6, 7]) * 8 * 7 * 8).toBeCloseTo(1, 14);
  });

  test.each([
    [1, 9],
    [2, 30],
    [3, 13],
    [4, 8],
    [6, 4],
  ])("the collapsed rule in %i dimensions is exact to degree %i", (d, degree) => {
    expect(simplexError(collapsedRule(d, degree), degree)).toBeLessThan(1e-14);
  });

  test.each(orbitTable)("the symmetric rule of dimension $dimension and degree $degree", ({ dimension, degree }) => {
    const rule = symmetricRule(dimension, degree);
    expect(simplexError(rule, degree)).toBeLessThan(1e-14);
    const points = pointsOf(rule).map((point) => [1 - sum(point), ...point]);
    expect(Math.min(...rule.weights)).toBeGreaterThan(0);
    expect(Math.min(...points.flat())).toBeGreaterThan(1e-4);
    // A swap and a rotation generate all permutations.
    for (const [q, [a, b, ...rest]] of points.entries()) {
      for (const image of [
        [b, a, ...rest],
        [b, ...rest, a],
      ]) {
        const twin = points.findIndex((point) => point.every((x, i) => Math.abs(x - image[i]) < 1e-14));
        expect(rule.weights[twin]).toBe(rule.weights[q]);
      }
    }
  });

  test("the fifth-degree triangle rule is Radon's", () => {
    const { weights } = symmetricRule(2, 5);
    expect(weights.length).toBe(7);
    expect(Math.min(...weights)).toBeCloseTo((155 - Math.sqrt(15)) / 2400, 15);
  });

  test.each([2, 3, 4, 5])("quadratureRule is exact, and no larger than the collapsed rule, in %i dimensions", (d) => {
    for (const degree of range([24, 15, 10, 6][d - 2])) {
      const rule = quadratureRule(referenceCell("simplex", d), degree);
      expect(simplexError(rule, degree)).toBeLessThan(1e-14);
      expect(rule.weights.length).toBeLessThanOrEqual(collapsedRule(d, degree).weights.length);
    }
  });
});

test("bad requests are refused", () => {
  expect(() => gaussLegendre(0)).toThrow(InputError);
  expect(() => gaussLegendre(1e9)).toThrow(/from 1 to 2000/);
  expect(() => gaussLobatto(1)).toThrow(InputError);
  expect(() => gaussJacobi(3, -1, 0)).toThrow(/above -1/);
  expect(() => gaussJacobi(3, 0, NaN)).toThrow(InputError);
  expect(() => symmetricRule(5, 2)).toThrow(InputError);
  expect(() => symmetricRule(3, 50)).toThrow(/collapsedRule/);
  expect(() => quadratureRule(referenceCell("cube", 8), 60)).toThrow(LimitError);
});
