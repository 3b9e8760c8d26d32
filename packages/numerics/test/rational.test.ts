import { range, seededRandom } from "@kantor/base";
import { complex, continuedFraction, fitRational, padeApproximant } from "@kantor/numerics";
import { describe, expect, test } from "vitest";

const { distance, minus, over, polar, power } = complex;

function expectPoints(found, known, error) {
  expect(found).toHaveLength(known.length);
  for (const point of known) expect(Math.min(...found.map((own) => distance(own, point)))).toBeLessThan(error);
}

describe("the point method", () => {
  test("recovers a rational function and its poles from more points than it needs", () => {
    const random = seededRandom(3);
    for (let draw = 0; draw < 20; draw++) {
      const poles = range(2).map((j) => polar(2 + j + random(), 6 * random()));
      const f = (z) => complex.plus(over([1, 1], minus(z, poles[0])), over(z, minus(z, poles[1])));
      const points = range(9).map((j) => polar(1, 0.7 * j));
      const fraction = continuedFraction(points, points.map(f));
      expect(distance(fraction.at([0.3, 1.2]), f([0.3, 1.2]))).toBeLessThan(1e-11);
      expectPoints(continuedFraction(points.slice(4), points.slice(4).map(f)).poles(), poles, 1e-9);
    }
  });

  test.each([
    ["zero", () => 0],
    ["a constant", () => 3],
    ["a line through the origin", (x) => 2 * x],
    ["an even function", (x) => 1 / (1 + x * x)],
    ["a parabola", (x) => x * x],
  ])("divides by no zero for %s", (_, f) => {
    const points = [0, 1, -1, 2, -2, 3, -3];
    expect(distance(continuedFraction(points, points.map(f)).at(0.4), [f(0.4), 0])).toBeLessThan(1e-13);
  });
});

describe.each(["moment", "norm"] as const)("the %s fit", (method) => {
  test("is exact for a rational function", () => {
    const fit = fitRational((x) => (x + 3) / (x * x + 4), { interval: [0, 5], degrees: [1, 2], method });
    expectPoints(
      fit.poles(),
      [
        [0, 2],
        [0, -2],
      ],
      1e-11,
    );
    expect(fit.residual).toBeLessThan(1e-13);
  });

  test("continues a root off its interval", () => {
    const fit = fitRational(Math.sqrt, { interval: [1, 4], degrees: [5, 5], method });
    expect(distance(fit.at([2, 2]), power([2, 2], 0.5))).toBeLessThan(1e-6);
    expect(fit.poles().every(([re]) => re < 0)).toBe(true);
  });
});

describe("Padé by the matrix pencil (Tylavsky, Li and Shi)", () => {
  test("keeps just the three poles of a rational function", () => {
    const pade = padeApproximant(
      range(20).map((i) => 2 * 0.5 ** i + (-0.8) ** i + 3 * 0.9 ** i),
      { digits: 12 },
    );
    expectPoints(
      pade.poles(),
      [
        [2, 0],
        [-1.25, 0],
        [10 / 9, 0],
      ],
      1e-11,
    );
    expectPoints(
      pade.residues,
      [
        [-4, 0],
        [1.25, 0],
        [-10 / 3, 0],
      ],
      1e-10,
    );
  });

  test("finds one pole under noise, where the ordinary approximant has ten", () => {
    const random = seededRandom(1);
    const noisy = () => range(20).map(() => 1 + 1e-6 * (2 * random() - 1));
    for (let draw = 0; draw < 200; draw++)
      expectPoints(padeApproximant(noisy(), { digits: 6 }).poles(), [[1, 0]], 2e-7);
    expect(padeApproximant(noisy(), { filter: false }).poles()).toHaveLength(10);
  });

  test("puts the poles of a logarithm on its cut", () => {
    const pade = padeApproximant(range(41).map((i) => (i ? -(1.2 ** -i) / i : Math.log(1.2))));
    expect(pade.poles()).toHaveLength(11);
    expect(pade.poles().every(([re, im]) => re > 1.2 && Math.abs(im) < 1e-6)).toBe(true);
    for (const z of range(60).map((j) => polar(1, (j * Math.PI) / 30))) {
      const w = minus([1.2, 0], z);
      expect(distance(pade.at(z), [Math.log(complex.modulus(w)), complex.argument(w)])).toBeLessThan(1e-9);
    }
  });

  test("takes complex coefficients, polynomials and other degrees", () => {
    const poles = [
      [1, 1],
      [0, -1.5],
    ] as const;
    const series = range(12).map((i) => complex.plus(power(poles[0], -i), power(poles[1], -i)));
    expectPoints(padeApproximant(series).poles(), poles, 1e-12);
    expect(padeApproximant([1, 1, 1 / 2, 1 / 6, 1 / 24]).at(1)[0]).toBeCloseTo(19 / 7, 12);
    expect(padeApproximant([1, 1, 1 / 2], { excess: -2 }).at(1)[0]).toBeCloseTo(2, 12);
    expect(padeApproximant([0, 0, 0]).at(1)).toEqual([0, 0]);
    for (const c of [
      [1, 2, 3, 0, 0, 0, 0, 0, 0],
      [1, 2, 3, 0, 0, 0, 0, 0],
    ])
      expect(padeApproximant(c).at(2)[0]).toBeCloseTo(17, 10);
    const shifted = range(21).map((i) => 0.5 ** i + (i === 3 ? 1 : 0));
    expect(padeApproximant(shifted).at(3)[0]).toBeCloseTo(25, 8);
  });
});

test.each([
  [() => continuedFraction([1, 1], [2, 3]), /repeats/],
  [() => continuedFraction([1, 2], [2]), /one value for each/],
  [() => continuedFraction([1], [NaN]), /values\[1\]/],
  [() => fitRational(Math.log, { interval: [-1, 1], degrees: [2, 2] }), /f\(-0.*finite/],
  [() => fitRational(Math.exp, { interval: [1, 0], degrees: [2, 2] }), /interval/],
  [() => padeApproximant([]), /coefficients/],
  [() => padeApproximant([1, 2], { digit: 3 } as never), /"digits"/],
])("bad input %# is refused", (call, message) => expect(call).toThrow(message));
