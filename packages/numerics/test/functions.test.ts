import { InputError, LimitError, range, sum } from "@kantor/base";
import { expect, test } from "vitest";
import {
  barycentricFactors,
  barycentricGrid,
  clebschGordan,
  complex,
  complexLegendreQs,
  gaussLegendre,
  jacobiMatrixFactor,
  legendreP,
  legendreQ,
  sphericalBessel,
  sphericalBessels,
  sphericalHarmonics,
  type Complex,
} from "../src/public.ts";

const { distance, minus, modulus, over, plus, scaled, sqrt } = complex;

test("the square root is the principal one, and its small part keeps its digits", () => {
  expect([sqrt([3, 4]), sqrt([-3, -4]), sqrt([-4, 0]), sqrt([0, 0])]).toEqual([
    [2, 1],
    [1, -2],
    [0, 2],
    [0, 0],
  ]);
  expect(sqrt([-1, 2e-30])).toEqual([1e-30, 1]);
});

test.each<[Complex]>([[[0.3, 0.2]], [[-1.2, -0.05]], [[1.01, 0]], [[0, 3]]])("Q_n at %j is Neumann's integral", (z) => {
  const { points, weights } = gaussLegendre(400);
  const xs = Array.from(points, (t) => 2 * t - 1);
  complexLegendreQs(12, z).forEach((q, n) => {
    const integral = xs.map((x, j) => over([weights[j] * legendreP(n, x), 0], minus(z, [x, 0]))).reduce(plus);
    expect(distance(q, integral)).toBeLessThan(1e-13);
  });
});

test("Q_n keeps its digits far from the cut, and next to an end of it", () => {
  const z: Complex = [-3e9, 4e9];
  expect(distance(complexLegendreQs(0, z)[0], over([1, 0], z)) * modulus(z)).toBeLessThan(1e-15);
  const q2 = scaled(complexLegendreQs(2, 1e-30, [-2, 0])[2], 1 / (Math.log(2e30) / 2 - 3 / 2));
  expect(distance(q2, [1, 0])).toBeLessThan(1e-14);
  expect(legendreQ(2, 1e-30)).toBeCloseTo(Math.log(2e30) / 2 - 3 / 2, 13);
});

test("Clebsch-Gordan coefficients have their closed forms, and unit norm unless they are refused", () => {
  expect(clebschGordan(0.5, -0.5, 0.5, 0.5, 0)).toBeCloseTo(-Math.SQRT1_2, 15);
  expect(clebschGordan(1, 0, 1, 0, 2)).toBeCloseTo(Math.sqrt(2 / 3), 15);
  expect(clebschGordan(1, 0, 1, 0, 3)).toBe(0);
  const norm = (j: number): number => sum(range(2 * j + 1).map((k) => clebschGordan(j, k - j, j, j - k, j) ** 2));
  expect(norm(20)).toBeCloseTo(1, 9);
  expect(() => norm(150)).toThrow(LimitError);
});

test("spherical harmonics have the phases of Condon and Shortley, and obey the addition theorem", () => {
  expect(sphericalHarmonics(1, 1, 0.7)[1]).toBeCloseTo(-Math.sqrt(3 / (8 * Math.PI)) * Math.sin(0.7), 15);
  expect(sum(range(81).map((k) => sphericalHarmonics(40, k - 40, 0.7)[40] ** 2))).toBeCloseTo(81 / (4 * Math.PI), 12);
});

test("spherical Bessel functions have their closed forms", () => {
  expect([...sphericalBessels(2, 0)]).toEqual([1, 0, 0]);
  expect(sphericalBessels(1, 2)[1]).toBeCloseTo(Math.sin(2) / 4 - Math.cos(2) / 2, 15);
});

test("interpolation on any points reproduces a polynomial, at any scale", () => {
  for (const unit of [1e-100, 1, 1e100]) {
    const nodes = [3, 0, 1, 4.5, 5];
    const factors = barycentricFactors(barycentricGrid(nodes.map((x) => x * unit)), 2 * unit);
    expect(sum(nodes.map((x, k) => factors[k] * x ** 4))).toBeCloseTo(16, 12);
  }
  expect([...barycentricFactors(barycentricGrid([7]), 2)]).toEqual([1]);
});

test.each<[() => unknown, RegExp]>([
  [() => legendreP(1.5, 0), /order of legendreP must be a whole number/],
  [() => legendreP(1, NaN), /argument of legendreP must be a finite number, but it is NaN/],
  [() => legendreQ(1, 0), /above 0/],
  [() => complexLegendreQs(3, 0.5), /on the cut/],
  [() => sphericalBessel(1, -1), /at least 0/],
  [() => sphericalBessels(4, 1, new Float64Array(4)), /room for 5 values/],
  [() => sphericalHarmonics(4, 0.5, 1), /whole number/],
  [() => clebschGordan(1, 0.5, 1, 0, 1), /no coefficient/],
  [() => jacobiMatrixFactor(3, -1, 0), /above -1/],
  [() => barycentricGrid([0, 1, 1]), /Point 2, 1, is too near/],
  [() => barycentricFactors(barycentricGrid([0, 1]), NaN), /finite/],
])("wrong input %# is refused", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
