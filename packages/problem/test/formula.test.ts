import { InputError, LimitError, seededRandom } from "@kantor/base";
import { describe, expect, test } from "vitest";
import { coefficient, valueAt, valuesAt } from "./formulas.ts";

const { PI, E, exp, sin, cos, sinh, cosh, sqrt, log, abs } = Math;
const lets = { D: "3", l: "2", gamma: "0.25", µ: "7", U: "x^2 + 1" };

describe("real formulas", () => {
  const x = 0.7;
  test.each([
    ["2 D exp(-x)", 6 * exp(-x)],
    ["D (1 - exp(-x))^2", 3 * (1 - exp(-x)) ** 2],
    ["l(l + 1)/x^2", 6 / x ** 2],
    ["2x(1 - x)^2", 2 * x * (1 - x) ** 2],
    ["gamma (x + 1)", 0.25 * (x + 1)],
    ["U (1 - x)", (x * x + 1) * (1 - x)],
    ["1/2 x", x / 2],
    ["1/l x", 1 / (2 * x)],
    ["-x^2", -(x * x)],
    ["2^3^x", 2 ** (3 ** x)],
    ["x**2 + 1.5D-3", x * x + 0.0015],
    ["sech(x)^2 + cot(x)", 1 / cosh(x) ** 2 + cos(x) / sin(x)],
    ["(abs(x) < 1) * 5", 5],
    ["0 < x <= 0.5", 0],
    ["x > 0 and not (x == 1) or 0", 1],
    ["x < 1 ? 2 : sqrt(x - 1)", 2],
    ["l < 0 ? sqrt(-l) : x", x],
    ["mod(-x, 1) + ceil(x) + round(-2.5) + fix(-x)", 0.3 + 1 - 3],
    ["max(1, x, 3) + min(x, 2) + hypot(3, 4)", 8 + x],
    ["log(8, 2) + ln(e) + 4!", 28],
    ["π² × x² − 1", PI * PI * x * x - 1],
    ["2πx⁻¹ + ½·μ", (2 * PI) / x + 3.5],
    ["√(𝑥)\u00a0\u200b– 1", sqrt(x) - 1],
    ["x\n  + e", x + E],
    // Abramowitz and Stegun, table 7.1
    ["erf(x / 0.7)", 0.8427007929497149],
  ])("%s", (text, expected) => expect(valueAt(text, x, { lets })).toBeCloseTo(expected, 13));

  test("erfc keeps its digits in the tail, and gamma(1/2) is the root of pi", () => {
    // mpmath
    expect(valueAt("erfc(x)", 2.01) / 0.004475150644751763).toBeCloseTo(1, 13);
    expect(valueAt("erfc(x)", 10) / 2.088487583762545e-45).toBeCloseTo(1, 13);
    expect(valueAt("gamma(x)", 0.5)).toBeCloseTo(sqrt(PI), 14);
  });

  test("constant is set exactly when no coordinate is left", () => {
    expect(["2 pi", "0 * x", "x", "x > 1"].map((text) => coefficient(text).constant)).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test("overflow is passed on, not refused", () => {
    expect(valuesAt(coefficient("exp(-2 x) - 2 exp(-x)"), -1e300, 1e300)).toEqual([NaN, 0]);
    for (const name of ["sqrt", "log", "erf", "erfc", "gamma", "lgamma"]) {
      expect(valueAt(`${name}(exp(x) - exp(x / 2))`, 1e300)).toBeNaN();
    }
  });

  test.each(["sqrt(x - 1)", "log(x - 1) > 0", "(x - 1)^0.5", "asin(4 x)", "x < 1 ? sqrt(-x) : 0", "x + sqrt(-1)"])(
    "%s is refused with the point",
    (text) => expect(() => valuesAt(coefficient(text), 0.5)).toThrow(`potential "${text}" is not real at x = 0.5`),
  );

  test("names that double at each step stay cheap", () => {
    const chain = Object.fromEntries(Array.from({ length: 60 }, (_, k) => [`a${k + 1}`, `a${k} + a${k}`]));
    const batch = coefficient("abs(a60)", { lets: { a0: "x", ...chain } });
    expect(valuesAt(batch, 3)).toEqual([3 * 2 ** 60]);
    expect(batch.landmarks(0, -1, 1)).toEqual([0]);
  });
});

describe("complex formulas", () => {
  const x = 0.6;
  test.each([
    ["exp(I x)", cos(x), sin(x)],
    ["(x + I)^3", x ** 3 - 3 * x, 3 * x * x - 1],
    ["1 / (x + I)", x / (x * x + 1), -1 / (x * x + 1)],
    ["sqrt(x - 1) + 0 I", 0, sqrt(1 - x)],
    ["log(-x) + I", log(x), PI + 1],
    ["sin(x + 2 I)", sin(x) * cosh(2), cos(x) * sinh(2)],
    ["tan(I x)", 0, Math.tanh(x)],
    ["I^I", exp(-PI / 2), 0],
    ["abs(3 + 4 I) + conj(I x)", 5, -x],
    ["sqrt(x) < 1 ? I : 2", 0, 1],
  ])("%s", (text, real, imaginary) => {
    expect(valueAt(text, x)).toBeCloseTo(real, 14);
    expect(valueAt(text, x, { part: 1 })).toBeCloseTo(imaginary, 14);
  });

  test("complex numbers have no order", () => expect(() => valueAt("I x < 1", 2)).toThrow(/complex number/));
});

describe("matrices in i and j", () => {
  test("every entry at every point", () => {
    const text =
      "(i == j) * (x^2 + i - 1) + exp(-x^2) / (1 + abs(i - j)) + sin(i x) cos(j x) + (i > j ? sqrt(i - j) : j)";
    const entry = (x, i, j) =>
      (i === j) * (x * x + i - 1) +
      exp(-x * x) / (1 + abs(i - j)) +
      sin(i * x) * cos(j * x) +
      (i > j ? sqrt(i - j) : j);
    const points = [-1.5, 0.25];
    valuesAt(coefficient(text, { shape: [50, 50] }), ...points).forEach((value, k) => {
      expect(
        abs(value - entry(points[Math.floor(k / 2500)], (Math.floor(k / 50) % 50) + 1, (k % 50) + 1)),
      ).toBeLessThan(1e-13);
    });
  });

  test("a fault names its channels, and counts only where it is reached", () => {
    const batch = coefficient("x > 0 ? sqrt(i - j) : 0", { shape: [2, 2] });
    expect(valuesAt(batch, -1)).toEqual([0, 0, 0, 0]);
    expect(() => valuesAt(batch, -1, 1)).toThrow("x = 1, i = 1, j = 2");
  });
});

describe("refusals", () => {
  test.each([
    ['evaluate("x").constructor', /not allowed/],
    ["x.constructor", /allowed/],
    ["constructor(1)", /not an allowed function/],
    ["__proto__", /not defined/],
    ["ones(9, 9)", /not an allowed function/],
    ["f(x) = x", /"=" is not allowed/],
    ["1:5", /allowed/],
    ["x; 2", /not allowed/],
    ["2 to x", /converts units by dividing/],
    ["null", /not allowed/],
    ["sinn(x)", /Did you mean "sin"/],
    ["sin^2(x)", /sin\(x\)\^2/],
    ["Dx", /"D x"/],
    ["U(x)", /takes no arguments/],
    ["|x|", /abs\(x\)/],
    ["1,5 x", /point/],
    ["1 000 x", /side by side/],
    ["х + 1", /U\+0445/],
    ["exp(x", /parentheses/],
    ["x +", /operator/],
    ["atan2(x)", /takes 2 arguments/],
  ])("%s", (text, message) => expect(() => coefficient(text, { lets })).toThrow(message));

  test.each([
    "x+".repeat(6000) + "1",
    "x+".repeat(2000) + "1",
    "(".repeat(100) + "x" + ")".repeat(100),
    "-".repeat(9000) + "x",
  ])("past a limit %#", (text) => expect(() => coefficient(text)).toThrow(LimitError));

  test("random text gives a value or an InputError", () => {
    const random = seededRandom(1);
    const words =
      "x 2 0 .5 I inf + - * / ^ ( ) ( ) , ? : < == ! . e sqrt( gamma( floor( max( lgamma( tan( mod and not ² D".split(
        " ",
      );
    for (let trial = 0; trial < 4000; trial++) {
      const text = Array.from({ length: 1 + random() * 7 }, () => words[Math.floor(random() * words.length)]).join(" ");
      try {
        const batch = coefficient(text, { lets: { D: "3" } });
        expect(batch.landmarks(0, -2, 2).every((x) => abs(x) <= 2)).toBe(true);
        valuesAt(batch, 0.3, -1e300, 1e300);
      } catch (error) {
        expect(error, text).toBeInstanceOf(InputError);
        expect(error.message, text).not.toMatch(/undefined|Cannot read/);
      }
    }
  });
});
