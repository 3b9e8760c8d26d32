import { seededRandom } from "@kantor/base";
import { expect, test } from "vitest";
import { alongAxis } from "../src/compile.ts";
import { differentiate } from "../src/differentiate.ts";
import { apply, constant, variable } from "../src/expression.ts";
import { operations } from "../src/operations.ts";
import { erf, gamma, lgamma } from "../src/special.ts";

const slopeOf = (tree) => alongAxis(differentiate([tree], () => constant(1))[0], 0);

/** The central difference of fourth order. */
const difference = (f, x, h = 1e-4) => (8 * (f(x + h) - f(x - h)) - (f(x + 2 * h) - f(x - 2 * h))) / (12 * h);

const names = Object.keys(operations).filter((name) => !["gamma", "lgamma", "real"].includes(name));

test.each(names)("the derivative of %s agrees with differences", (name) => {
  const random = seededRandom(name.length);
  const x = variable(0);
  // Each operand is a different smooth function with values in (0, 1), or above 1 for acosh.
  const operand = (k) =>
    apply("add", name === "acosh" ? 1.5 : 0.2 * k + 0.1, apply("multiply", 0.1 + 0.1 * random(), apply("sin", x)));
  const tree = apply(name, ...[0, 1, 2].slice(0, operations[name].apply.length).map(operand));
  for (const at of [0.3, 1, 2])
    expect(Math.abs(slopeOf(tree)(at) - difference(alongAxis(tree, 0), at))).toBeLessThan(1e-10);
});

test("a whole power has a derivative where its base is zero or negative", () => {
  expect([-2, 0].map(slopeOf(apply("power", variable(0), 3)))).toEqual([12, 0]);
});

test("a derivative that is not known is refused, unless it is not needed", () => {
  const tree = apply("gamma", variable(0));
  expect(() => slopeOf(tree)).toThrow("The derivative of gamma is not known.");
  expect(differentiate([tree], () => undefined)[0].value).toBe(0);
});

test("gamma obeys Legendre's duplication formula, and has its values at half-integers", () => {
  const random = seededRandom(1);
  for (let k = 0; k < 200; k++) {
    // The sums below are exact for these arguments.
    const x = Math.round(2 ** 20 * (80 * random() - 20)) / 2 ** 20;
    const ratio = (gamma(x) * gamma(x + 0.5)) / (2 ** (1 - 2 * x) * Math.sqrt(Math.PI) * gamma(2 * x));
    expect(Math.abs(ratio - 1)).toBeLessThan(1e-14);
  }
  expect(gamma(-1.5) / Math.sqrt(Math.PI)).toBeCloseTo(4 / 3, 14);
  expect([gamma(1), gamma(19), gamma(0), gamma(172)]).toEqual([1, 6402373705728000, Infinity, Infinity]);
});

test("lgamma is the sum of logarithms", () => {
  for (let n = 0, sum = Math.log(Math.PI) / 2; n < 300; sum += Math.log(n++ + 0.5))
    expect(Math.abs(lgamma(n + 0.5) - sum)).toBeLessThan(1e-14 * Math.max(1, sum));
});

test("erf has the values of Abramowitz and Stegun's table 7.1", () => {
  const table = [
    [0.5, 0.5204998778],
    [-1, -0.8427007929],
    [2, 0.995322265],
  ];
  for (const [x, value] of table) expect(erf(x)).toBeCloseTo(value, 9);
  // The series and the continued fraction meet at 2.
  expect(Math.abs(erf(2 + 1e-15) - erf(2))).toBeLessThan(1e-15);
});
